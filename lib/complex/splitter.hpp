#pragma once

#include <functional>
#include <set>
#include <span>
#include <vector>
#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// The sides of a hyperplane on which a face has vertices, as bits. The first three values are the
/// classes =, - and + of Bajaj and Pascucci.
enum Side : std::uint8_t { on_plane = 0, inside = 1, outside = 2, both_sides = 3 };

/// A vertex's height over the hyperplane, and the distance within which it counts as lying on it.
struct Height {
  double value;
  double tolerance;

  Side side() const { return value > tolerance ? outside : value < -tolerance ? inside : on_plane; }
};
using HeightField = std::function<Height(NodeId vertex)>;

/// The share of the way along an edge at which the height is zero, given the heights a and b at its
/// ends. Whatever those are, it lies between 0 and 1 (Bajaj and Pascucci, appendix A).
double crossing_share(double a, double b);

/// A face, a piece that was taken from it, and the new facet between them if there is just one.
struct Division {
  NodeId rest, piece, wall = no_node;
};

/// Divides a face of dimension 2 or more by moving some of its facets to a new piece. A new facet
/// spans the rim of the moved ones, and points out of the piece. The face's periodic images are
/// divided in the same way, and their divisions follow the face's own in the result.
std::vector<Division> divide_with_images(IncidenceGraph& graph, int k, NodeId id,
                                         std::span<const Link> moved);

/// Splits the given faces where a height is zero, by the three phases of Bajaj and Pascucci,
/// "Splitting a complex of convex polytopes in any dimension". Other faces that share a split facet
/// stay whole, and get both of its pieces as facets. The result is a valid complex whatever the
/// heights are. Concave polygons and polyhedra fall into their connected parts on each side.
///
/// The constructor does the work. The queries hold until another Splitter runs on the graph.
class Splitter {
 public:
  /// With `flattens`, a face that has a facet and one more vertex on the hyperplane is taken to lie
  /// in it. That suits a tolerance which is only meant for rounding.
  Splitter(IncidenceGraph& graph, int k, std::span<const NodeId> faces, const HeightField& height,
           bool flattens = true);

  /// The given faces and their pieces, or for a lower dimension the faces of those.
  std::span<const NodeId> members(int k) const { return members_[k]; }
  bool has(int k, NodeId id) const {
    const std::uint32_t slot = graph_.slot(k, id);
    return slot < members_[k].size() && members_[k][slot] == id;
  }
  /// The side on which one of the members() lies, which is never both_sides.
  Side side(int k, NodeId id) const { return sides_[k][graph_.slot(k, id)]; }

  /// How the given faces were divided, in order.
  std::span<const Division> divisions() const { return divisions_; }

 private:
  bool enrol(int k, NodeId id, Side side);
  void gather(int k, NodeId id);
  Side side_of_facets(int k, NodeId id) const;
  void classify_faces();

  void reclassify();
  bool flatten_if_spanned(int k, NodeId id);
  bool flatten_loose_chain(NodeId polygon);

  void settle(int k, NodeId id);
  void split_edge(NodeId edge, std::span<const FaceImage> images);
  NodeId insert_vertex(NodeId edge, NodeId from, double share, bool is_crossing);
  void split_face(int k, NodeId id);
  bool choose_plain_part(int k, NodeId id);
  bool choose_chord(NodeId polygon, bool seems_convex);
  void choose_inner_facets(int k, NodeId id);
  void split_concave_polyhedron(NodeId id);

  IncidenceGraph& graph_;
  int top_;
  std::vector<std::vector<NodeId>> members_;
  std::vector<std::vector<Side>> sides_;
  std::vector<Height> heights_;
  std::vector<Division> divisions_;
  std::set<NodeId> convex_cells_;
  std::vector<Link> moved_, rim_;
  /// Scratch space of choose_inner_facets(), which numbers the facets by their position in the
  /// face.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> hinges_;
  std::vector<std::uint32_t> first_facets_;
  std::vector<Side> facet_sides_;
  std::vector<std::uint32_t> groups_;
};

}  // namespace vorotide::detail
