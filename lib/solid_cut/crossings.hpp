#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/solid_cut/fanned_cell.hpp>

namespace vorotide::detail {

/// Finds the closed curves in which a solid's surface meets the surface of a cell. Also finds the
/// stretches of the cell's edges that lie within the solid, and of the solid's edges that lie
/// within the cell.
class Crossings {
 public:
  using Index = Mesh::Index;

  struct Node {
    CutName name;
    /// Whether the node is a vertex of the result. Nodes on the diagonals of the cell's faces or
    /// within facets of the solid are not, and their positions are not used.
    bool shows = true;
    Point position = Point::Zero();
    /// The node's position on the inset surface. Distinct nodes stay apart there, even if their
    /// true positions coincide.
    Point inset = Point::Zero();
  };
  /// A directed segment of the outline of a face or a facet. The part that is kept lies on its
  /// left.
  struct Link {
    Index from, to;
    /// A link of a curve has both a face and a facet. It has the part of the face that is inside
    /// the solid on its left.
    Index face = -1;
    int facet = -1;
  };

  /// The cell must have candidate triangles. Returns false if the surface neither meets the cell
  /// nor lies in it.
  bool find(const FannedCell& cell, const InsetSurface& surface);

  /// The cell's points come first.
  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<Link>& curves() const { return curves_; }
  /// The stretches of the solid's creases that lie within the cell. Each is listed once for each of
  /// its two facets.
  const std::vector<Link>& creases() const { return creases_; }
  bool is_inside(Index point) const { return depths_[point] > 0; }
  /// Appends the stretches of an edge of a face that lie inside the solid, or outside.
  void add_stretches(Index edge, Index from, Index face, bool inside,
                     std::vector<Link>& links) const;

 private:
  /// A node on an edge of the cell or of the solid. `line` numbers the cell's edges first and then
  /// the solid's, and `share` is the node's position along that edge.
  struct Stop {
    Index line;
    double share;
    Index node;
    /// Whether the edge, followed from its end with the lower point number, enters the other body
    /// here.
    bool enters;
  };
  /// Where an edge of the cell crosses the plane of the solid's current triangle.
  struct Passage {
    int triangle = -1;
    /// Bit k is set if the crossing lies beyond edge k of the triangle.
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
  /// For each triangle of the cell's fans, a linked list in pierced_ of the solid's edges that pass
  /// through it.
  std::vector<Index> last_pierced_;
  std::vector<Pierced> pierced_;
  /// For each point of the solid: its node, -1 if it is outside the cell, or unseen_vertex if it
  /// has not been tested.
  std::vector<Index> vertex_nodes_;
  std::vector<int> seen_vertices_;
  std::vector<Index> open_;
};

}  // namespace vorotide::detail
