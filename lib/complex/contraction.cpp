#include <algorithm>
#include <vorotide/lib/complex/contraction.hpp>

namespace vorotide::detail {
namespace {

std::vector<Link> sorted_facets(const IncidenceGraph& graph, int k, Link face) {
  std::vector<Link> facets(graph.facets(k, face.id()).begin(), graph.facets(k, face.id()).end());
  for (Link& facet : facets) facet = facet.flipped(face.negative());
  std::ranges::sort(facets);
  return facets;
}

/// Hands the cofaces of a face over to another, and notes them in `changed`.
void replace_face(IncidenceGraph& graph, int k, NodeId id, Link by, std::vector<NodeId>& changed) {
  while (!graph.cofaces(k, id).empty()) {
    const Link coface = graph.cofaces(k, id).back();
    graph.unlink(k + 1, coface.id(), {id, coface.negative()});
    graph.link(k + 1, coface.id(), by.flipped(coface.negative()));
    changed.push_back(coface.id());
  }
  graph.remove(k, id);
}

/// Another face with the same boundary, negative if it is the reverse; or the face itself.
Link find_double(const IncidenceGraph& graph, int k, NodeId id, const std::vector<Link>& facets) {
  const Link rare = std::ranges::min(
      facets, {}, [&](Link facet) { return graph.cofaces(k - 1, facet.id()).size(); });
  for (const Link coface : graph.cofaces(k - 1, rare.id())) {
    const Link other = coface.flipped(rare.negative());
    if (other.id() != id && graph.facets(k, other.id()).size() == facets.size() &&
        sorted_facets(graph, k, other) == facets) {
      return other;
    }
  }
  return {id, false};
}

bool share_a_cell(const IncidenceGraph& graph, int k, NodeId a, NodeId b) {
  const std::vector<NodeId> of_a = incident(graph, k, a, graph.dimension());
  return std::ranges::find_first_of(of_a, incident(graph, k, b, graph.dimension())) != of_a.end();
}

}  // namespace

bool merge_vertices(IncidenceGraph& graph, NodeId kept, NodeId gone, bool keep_cells) {
  // At a periodic boundary the triangle between two edges may be stored a period away.
  const bool is_periodic = graph.images.has_images(kept) || graph.images.has_images(gone);
  std::vector<NodeId> changed;
  std::vector<std::pair<int, NodeId>> released;
  replace_face(graph, 0, gone, {kept, false}, changed);
  for (int k = 1; k <= graph.dimension(); ++k) {
    const std::vector<NodeId> level = incident(graph, k, changed, k);
    changed.clear();
    for (const NodeId id : level) {
      const std::vector<Link> facets = sorted_facets(graph, k, {id, false});
      for (std::size_t i = 0; i + 1 < facets.size(); ++i) {
        if (facets[i + 1] != facets[i].flipped()) continue;
        graph.unlink(k, id, facets[i]);
        graph.unlink(k, id, facets[++i]);
        released.emplace_back(k - 1, facets[i].id());
      }
      if (graph.facets(k, id).empty()) {
        if (k == graph.dimension() && keep_cells) return false;
        for (const Link coface : graph.cofaces(k, id)) changed.push_back(coface.id());
        graph.remove(k, id);
        continue;
      }
      const Link same = find_double(graph, k, id, sorted_facets(graph, k, {id, false}));
      if (same.id() == id) continue;
      if (!share_a_cell(graph, k, id, same.id()) && !(is_periodic && k == 1)) return false;
      replace_face(graph, k, id, same, changed);
      int& tag = graph.label(k, same.id()).tag;
      if (tag < 0) tag = graph.label(k, id).tag;
    }
  }
  for (const auto& [k, id] : released) {
    if (graph.alive(k, id) && graph.cofaces(k, id).empty()) graph.prune(k, id);
  }
  return true;
}

bool is_sound_around(const IncidenceGraph& graph, NodeId vertex) {
  std::vector<NodeId> level = {vertex};
  for (int k = 1; k <= graph.dimension(); ++k) {
    level = incident(graph, k - 1, level, k);
    if (!std::ranges::all_of(level, [&](NodeId id) { return is_ball(graph, k, id); })) return false;
  }
  return true;
}

}  // namespace vorotide::detail
