#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/solid_cut/fanned_cell.hpp>

namespace vorotide::detail {

/// The closed curves in which a solid's surface meets that of a cell, and the stretches of each
/// one's edges that lie within the other.
class Crossings {
 public:
  using Index = Mesh::Index;

  struct Node {
    CutName name;
    /// Whether it is a vertex of the result. Those on diagonals and within facets are not, and
    /// have no position.
    bool shows = true;
    Point position = Point::Zero();
    /// Where it lies on the inset surface, at which distinct nodes stay apart.
    Point inset = Point::Zero();
  };
  /// A part of the outline of a face or a facet, with the result on its left.
  struct Link {
    Index from, to;
    /// A part of a curve has both, and runs as the part of the face inside the solid does.
    Index face = -1;
    int facet = -1;
  };

  /// For a cell with candidates. False if the surface neither meets the cell nor lies in it.
  bool find(const FannedCell& cell, const InsetSurface& surface);

  /// The cell's points come first.
  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<Link>& curves() const { return curves_; }
  /// The stretches of creases within the cell, once for each facet.
  const std::vector<Link>& creases() const { return creases_; }
  bool is_inside(Index point) const { return depths_[point] > 0; }
  /// Appends the stretches of an edge of a face that lie inside the solid, or outside.
  void add_stretches(Index edge, Index from, Index face, bool inside,
                     std::vector<Link>& links) const;

 private:
  /// A node on a line: an edge of the cell, or after those one of the solid.
  struct Stop {
    Index line;
    double share;
    Index node;
    /// Whether the line, from its lower point on, enters the other body here.
    bool enters;
  };
  /// How an edge of the cell passes the current triangle.
  struct Passage {
    int triangle = -1;
    /// Bit k: beyond its edge k.
    unsigned beyond = 0;
    Index node = -1;
  };
  struct Pierced {
    int edge;
    Index node, next;
  };

  void meet_triangle(int triangle);
  void meet_fan_triangle(Index number, int triangle);
  const Passage& passage(Index edge, int triangle);
  Index node_on_solid_edge(Index number, int triangle, int side, bool enters);
  void place(Node& node, const Arrow& inset_line, double inset_share, const Arrow& line,
             double share) const;
  int edge_number(int triangle, int side) const;
  Index solid_vertex(int point);
  void add_creases(int triangle);
  void classify_points();
  std::span<Stop> stops_on(Index line);
  void alternate(std::span<Stop> stops, bool starts_inside, bool ends_inside) const;

  const FannedCell* cell_ = nullptr;
  const InsetSurface* surface_ = nullptr;
  std::vector<Node> nodes_;
  std::vector<Link> curves_, creases_;
  std::vector<Stop> stops_;
  /// By edge of the cell: its first stop, with one more entry at the end.
  std::vector<Index> first_stops_;
  /// By point of the cell: 1 inside the solid, 0 outside.
  std::vector<int> depths_;
  std::vector<char> is_above_;
  std::vector<Passage> passages_;
  /// Chains of the solid's edges that pass through each triangle of the fans.
  std::vector<Index> last_pierced_;
  std::vector<Pierced> pierced_;
  /// By point of the solid: its node, -1 outside the cell, or unseen.
  std::vector<Index> vertex_nodes_;
  std::vector<int> seen_vertices_;
  std::vector<Index> open_;
};

}  // namespace vorotide::detail
