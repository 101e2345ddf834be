#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/voronoi/cell/cell_planes.hpp>

namespace vorotide::detail {

/// The vertices and edges of all cells of some sites at once, in the box of their space but without
/// its periodic images and added walls.
///
/// Sites are inserted one by one, in a biased randomised order: in random rounds, each in spatial
/// order. A site removes the vertices that it cuts off, which are connected, and puts a new vertex
/// on each edge that leads out of that set. This is the method of Bowyer and Watson, with walls as
/// further sites. It never searches the tree, so its cost follows the size of the diagram however
/// the sites lie. It uses the same predicates as CellBuilder.
class VertexGraph {
 public:
  /// `members` must be sorted and not empty.
  VertexGraph(const Sites& sites, std::span<const Slot> members);

  /// The cell of members[member], or null if it has none. Thread-safe.
  Record::Ptr record_of(std::size_t member) const;

 private:
  using Index = Skeleton::Index;
  using Four = std::array<Index, 4>;

  struct Vertex {
    /// Relative to the first maker, which is a site.
    Corner corner;
    /// The four sites and walls that meet in the vertex, as numbers in refs_. Seen from the cell of
    /// makers[k], the planes of makers[k ^ 1], makers[k ^ 2] and makers[k ^ 3] run
    /// counter-clockwise.
    Four makers;
    /// next[k] is the other end of the edge that leaves makers[k] and runs along the other three
    /// makers. It is Skeleton::none if those three are all walls.
    Four next;
  };
  /// An entry of the hash table in close_cell(): an edge between two planes of the new cell, with
  /// the lower plane first. `vertex` is 4 times the end that was met first plus the edge's position
  /// there.
  struct Link {
    Index from, to, vertex = Skeleton::none;
  };

  static Index place_in(const Four& four, Index value) {
    return Index{four[1] == value} + 2 * Index{four[2] == value} + 3 * Index{four[3] == value};
  }

  void start(Index member);
  void insert(Index member);
  /// A vertex that the site cuts off, or none if it has no cell.
  Index locate(Index member);
  /// An edge of the vertex along which the site comes closer to cutting, or Skeleton::none.
  Index rising_edge(const Vertex& vertex, Index member, Index came_from);
  /// Loads asked_ with the cell of the vertex's maker k. Planes 0 to 2 are those of the vertex, and
  /// plane 3 is the bisector with `member`.
  void ask(const Vertex& vertex, Index k, Index member);
  /// Whether the site cuts the vertex off, if rounding leaves no doubt.
  std::optional<bool> plainly_cuts(const Vertex& vertex, Index member) const;
  bool cuts(const Vertex& vertex, Index member);
  /// Starting from one vertex that the site cuts off, lists all such vertices in gone_, and the
  /// edges that lead out of that set in rim_.
  void find_rim(Index first, Index member);
  void make_vertices(Index member);
  /// Links the new vertices to each other, and computes their corners.
  void close_cell();
  void list_stars();

  const Sites& sites_;
  /// The members, then the six sides of the box.
  std::vector<Ref> refs_;
  std::vector<Vertex> vertices_;
  std::vector<Index> free_;
  Index latest_ = 0;

  /// By vertex: twice the number of the insertion that last tested it, plus 1 if it was cut off.
  std::vector<Index> verdicts_;
  Index insertion_ = 0;
  CellPlanes asked_;

  /// The state of the current insertion. An edge of the rim is given by the vertex that is cut off
  /// and the position of the maker that the edge leaves.
  std::vector<Index> gone_;
  std::vector<std::pair<Index, Index>> rim_;
  CellPlanes planes_;
  /// By number in refs_: the last insertion that added that site or wall to planes_, and the number
  /// of its plane there.
  std::vector<std::pair<Index, Index>> plane_of_;
  std::vector<Skeleton::Vertex> cell_;
  std::vector<Index> made_, numbers_;
  std::vector<Corner> corners_;
  std::vector<Link> links_;

  /// The vertices of each member's cell, and for each vertex its number in each maker's cell.
  std::vector<std::size_t> first_in_star_;
  std::vector<Index> stars_;
  std::vector<Four> places_;
};

}  // namespace vorotide::detail
