#include <algorithm>
#include <set>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/complex/edits.hpp>
#include <vorotide/lib/complex/face_finder.hpp>
#include <vorotide/lib/complex/seam.hpp>

namespace vorotide::detail {
namespace {

/// Divides two sets of faces of one dimension until those that overlap are the same shape.
class Overlay {
 public:
  Overlay(IncidenceGraph& graph, int k, std::vector<NodeId> first, std::vector<NodeId> second,
          double tolerance)
      : graph_(graph),
        k_(k),
        tolerance_(tolerance),
        waiting_(std::move(first)),
        others_(graph, k, std::move(second)) {
    // Faces that overlap their own neighbours could go on dividing each other for ever.
    const std::size_t limit =
        graph.bound(k) + 200 * (waiting_.size() + others_.find(graph, others_.bounds()).size());
    while (!waiting_.empty() && graph.bound(k) <= limit) {
      const NodeId face = waiting_.back();
      waiting_.pop_back();
      find_partner(face);
    }
  }

  bool is_complete() const { return waiting_.empty(); }

  /// The matches: each is a face of the first set and the face of the second that coincides with
  /// it.
  std::vector<std::pair<NodeId, NodeId>> pairs;

 private:
  void find_partner(NodeId face) {
    const Bounds box = bounds_of(graph_, k_, face);
    for (const NodeId other :
         others_.find(graph_, {box.low.array() - tolerance_, box.high.array() + tolerance_})) {
      if (taken_.contains(other) || !share_a_hull(face, other)) continue;
      if (divide_if_concave(face, true) || divide_if_concave(other, false))
        return waiting_.push_back(face);
      const Knife own_outline = outline(face);
      const Knife other_outline = outline(other);
      IncidenceGraph trial = extract(graph_, k_, std::array{Link(face, false)});
      if (trim_faces(trial, k_, {0}, other_outline).empty()) continue;
      const NodeId partner = clip(other, own_outline, false);
      if (partner == no_node) continue;
      const NodeId part = clip(face, other_outline, true);
      if (part == no_node) return;
      pairs.emplace_back(part, partner);
      taken_.insert(partner);
      if (part != face) {
        std::erase(waiting_, part);
        waiting_.push_back(face);
      }
      return;
    }
  }

  bool share_a_hull(NodeId a, NodeId b) const {
    const AffineHull first(graph_, k_, a);
    const AffineHull second(graph_, k_, b);
    // The affine hull of the wider face is less affected by rounding.
    const bool is_first = first.thickness() >= second.thickness();
    const AffineHull& hull = is_first ? first : second;
    return std::ranges::all_of(incident(graph_, k_, is_first ? b : a, 0), [&](NodeId vertex) {
      return hull.reject(position(graph_, vertex) - hull.origin()).norm() <=
             tolerance_ + rounding_near(graph_, vertex);
    });
  }

  Knife outline(NodeId face) const {
    Knife knife = {.tolerance = tolerance_};
    for (const Link facet : graph_.facets(k_, face)) {
      knife.bounds.push_back(facet_bound(graph_, k_, face, facet.id(), tolerance_).plane);
    }
    return knife;
  }

  /// Splits a face and returns a part inside the plane, or no_node. The new pieces join the set,
  /// first or second, that the face is in.
  NodeId divide(NodeId face, const UnitPlane& plane, bool is_first) {
    const Splitter splitter(graph_, k_, {&face, 1}, heights_over(graph_, plane, tolerance_));
    if (!is_first) others_.update(graph_, splitter.divisions());
    for (const Division& division : splitter.divisions()) {
      if (is_first) waiting_.push_back(division.piece);
    }
    const auto parts = splitter.members(k_);
    const auto found =
        std::ranges::find(parts, inside, [&](NodeId id) { return splitter.side(k_, id); });
    return found == parts.end() ? no_node : *found;
  }

  NodeId clip(NodeId face, const Knife& knife, bool is_first) {
    for (const UnitPlane& bound : knife.bounds) {
      if (face != no_node) face = divide(face, bound, is_first);
    }
    return face;
  }

  bool divide_if_concave(NodeId face, bool is_first) {
    const NodeId count = graph_.bound(k_);
    for (std::size_t i = 0;
         k_ > 1 && graph_.bound(k_) == count && i < graph_.facets(k_, face).size(); ++i) {
      const FacetBound bound =
          facet_bound(graph_, k_, face, graph_.facets(k_, face)[i].id(), tolerance_);
      if (bound.crosses) divide(face, bound.plane, is_first);
    }
    return graph_.bound(k_) > count;
  }

  IncidenceGraph& graph_;
  int k_;
  double tolerance_;
  std::vector<NodeId> waiting_;
  FaceFinder others_;
  std::set<NodeId> taken_;
};

}  // namespace

FacetBound facet_bound(const IncidenceGraph& graph, int k, NodeId id, NodeId facet,
                       double tolerance) {
  const AffineHull hull(graph, k - 1, facet);
  const std::vector<NodeId> vertices = incident(graph, k, id, 0);
  const NodeId farthest = std::ranges::max(vertices, {}, [&](NodeId vertex) {
    return hull.reject(position(graph, vertex) - hull.origin()).squaredNorm();
  });
  const UnitPlane plane =
      UnitPlane::through(hull.origin(), hull.normal_from(position(graph, farthest)));
  return {plane, std::ranges::any_of(vertices, [&](NodeId vertex) {
            return plane.height(graph.values(vertex), tolerance).side() == outside;
          })};
}

// The facets are matched first, then the ridges around the matched ones, and so on down to the
// vertices. The pairs are merged in the opposite order, which proves that they fit.
bool sew(IncidenceGraph& graph, std::vector<NodeId> first, std::vector<NodeId> second,
         double tolerance) {
  std::vector<std::vector<std::pair<NodeId, NodeId>>> pairs(graph.dimension());
  for (int k = graph.dimension() - 1; k >= 0; --k) {
    const Overlay overlay(graph, k, first, second, tolerance);
    if (!overlay.is_complete()) return false;
    pairs[k] = overlay.pairs;
    first.clear();
    second.clear();
    for (const auto& [kept, gone] : pairs[k]) {
      for (const Link facet : graph.facets(k, kept)) first.push_back(facet.id());
      for (const Link facet : graph.facets(k, gone)) second.push_back(facet.id());
    }
    sort_without_repeats(first);
    sort_without_repeats(second);
  }
  for (int k = 0; k < graph.dimension(); ++k) {
    for (const auto& [kept, gone] : pairs[k]) {
      if (!replace_by_double(graph, k, gone, kept)) return false;
    }
  }
  return true;
}

}  // namespace vorotide::detail
