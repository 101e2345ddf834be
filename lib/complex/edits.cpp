#include <algorithm>
#include <map>
#include <set>
#include <vorotide/lib/complex/edits.hpp>

namespace vorotide::detail {
namespace {

std::vector<Link> sorted_facets(const IncidenceGraph& graph, int k, Link face) {
  std::vector<Link> facets(graph.facets(k, face.id()).begin(), graph.facets(k, face.id()).end());
  for (Link& facet : facets) facet = facet.flipped(face.negative());
  std::ranges::sort(facets);
  return facets;
}

/// Replaces a face by another in all its cofaces, appends those cofaces to `changed`, and removes
/// the face.
void replace_face(IncidenceGraph& graph, int k, NodeId id, Link by, std::vector<NodeId>& changed) {
  while (!graph.cofaces(k, id).empty()) {
    const Link coface = graph.cofaces(k, id).back();
    graph.unlink(k + 1, coface.id(), {id, coface.negative()});
    graph.link(k + 1, coface.id(), by.flipped(coface.negative()));
    changed.push_back(coface.id());
  }
  graph.remove(k, id);
}

/// Finds another face with the same boundary. The link is negative if that face has the opposite
/// orientation. Returns the face itself if there is no other.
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

bool merge_pair(IncidenceGraph& graph, NodeId kept, NodeId gone, bool keep_cells) {
  // Two faces that become identical may be merged only if they share a cell. Edges at a periodic
  // boundary are exempt, because the triangle between them may be stored a period away.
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
      // The two sides of a baffle had the same boundary before the merge too, and stay separate.
      // They are recognised by both having changed.
      if (k + 1 == graph.dimension() && std::ranges::binary_search(level, same.id()) &&
          graph.cofaces(k, id).size() == 1 && !share_a_cell(graph, k, id, same.id())) {
        continue;
      }
      if (!share_a_cell(graph, k, id, same.id()) && !(is_periodic && k == 1)) return false;
      replace_face(graph, k, id, same, changed);
      if (graph.label(k, same.id()).tag < 0) graph.set_tag(k, same.id(), graph.label(k, id).tag);
    }
  }
  for (const auto& [k, id] : released) {
    if (graph.alive(k, id) && graph.cofaces(k, id).empty()) graph.prune(k, id);
  }
  return true;
}

/// The first face takes over the facets of the other, apart from those that they share.
void absorb_face(IncidenceGraph& graph, int k, NodeId kept, Link gone) {
  const std::vector<Link> facets = sorted_facets(graph, k, gone);
  graph.remove(k, gone.id());
  for (const Link facet : facets) {
    const Link opposite(kept, !facet.negative());
    if (!std::ranges::contains(graph.cofaces(k - 1, facet.id()), opposite)) {
      graph.link(k, kept, facet);
      continue;
    }
    graph.unlink(k, kept, facet.flipped());
    if (graph.cofaces(k - 1, facet.id()).empty()) graph.prune(k - 1, facet.id());
  }
}

}  // namespace

void move_vertex(IncidenceGraph& graph, NodeId vertex, const SpaceVector& place) {
  std::copy_n(place.data(), graph.space(), graph.edit_values(vertex));
  for (const FaceImage& image : images_of(graph, 0, vertex)) {
    const Point moved = position3(graph, vertex) + translation(graph.periods, image.shift);
    std::copy_n(moved.data(), graph.space(), graph.edit_values(image.id));
  }
}

bool merge_vertices(IncidenceGraph& graph, std::span<const NodeId> cluster, bool keep_cells) {
  // Groups the vertices to merge by their shift: the cluster itself, and its images. The first
  // vertex of each group survives.
  std::map<Shift, std::vector<NodeId>> groups = {{{0, 0, 0}, {cluster.begin(), cluster.end()}}};
  for (const NodeId vertex : cluster) {
    for (const FaceImage& image : images_of(graph, 0, vertex)) {
      if (std::ranges::contains(cluster, image.id)) return false;
      groups[image.shift].push_back(image.id);
    }
  }
  for (const auto& [shift, group] : groups) {
    for (const NodeId gone : std::span(group).subspan(1)) {
      if (!graph.alive(0, group[0]) || !graph.alive(0, gone)) return false;
      if (!merge_pair(graph, group[0], gone, keep_cells)) return false;
    }
  }
  for (const NodeId gone : cluster.subspan(1)) {
    if (groups.size() > 1) graph.join_images(cluster[0], gone, {0, 0, 0});
  }
  return std::ranges::all_of(groups,
                             [&](const auto& item) { return graph.alive(0, item.second[0]); });
}

bool replace_by_double(IncidenceGraph& graph, int k, NodeId gone, NodeId kept) {
  const std::vector<Link> facets = sorted_facets(graph, k, {gone, false});
  for (const Link same : {Link(kept, false), Link(kept, true)}) {
    if (sorted_facets(graph, k, same) != facets) continue;
    std::vector<NodeId> changed;
    replace_face(graph, k, gone, same, changed);
    return true;
  }
  return false;
}

bool join_polygons(IncidenceGraph& graph, NodeId kept, NodeId gone) {
  if (incident(graph, 2, kept, 3) != incident(graph, 2, gone, 3) ||
      graph.label(2, kept).tag != graph.label(2, gone).tag || !images_of(graph, 2, kept).empty() ||
      !images_of(graph, 2, gone).empty()) {
    return false;
  }
  // If a third polygon uses an edge between the two, that edge lies on a baffle. Joining them would
  // make the two sides of the baffle differ.
  for (const Link edge : graph.facets(2, gone)) {
    const auto users = graph.cofaces(1, edge.id());
    if (users.size() > 2 && std::ranges::contains(users, kept, &Link::id)) return false;
  }
  const bool is_reversed =
      !std::ranges::contains(graph.cofaces(2, gone), graph.cofaces(2, kept)[0]);
  absorb_face(graph, 2, kept, {gone, is_reversed});
  return true;
}

void merge_cells(IncidenceGraph& graph, NodeId kept, NodeId gone) {
  absorb_face(graph, graph.dimension(), kept, {gone, false});
}

bool is_pinned(const IncidenceGraph& graph, NodeId facet, bool tags_pin) {
  const int k = graph.dimension() - 1;
  return (tags_pin && graph.label(k, facet).tag >= 0) ||
         (graph.cofaces(k, facet).size() == 1 && images_of(graph, k, facet).empty());
}

Pins::Pins(const IncidenceGraph& graph, NodeId vertex, bool tags_pin)
    : rounding_(rounding_near(graph, vertex)) {
  const int k = graph.dimension();
  const std::vector<NodeId> copies = with_images(graph, 0, vertex);
  std::vector<NodeId> facets = incident(graph, 0, copies, k - 1);
  std::erase_if(facets, [&](NodeId facet) { return !is_pinned(graph, facet, tags_pin); });
  std::vector<Point> corners;
  for (const NodeId facet : facets) {
    hulls_.emplace_back(graph, k - 1, facet);
    if (k != 3 || graph.space() != 3 || !polygon_corners(graph, {facet, false}, corners) ||
        !needs_fan(corners, 0))
      continue;
    const FaceShape shape = face_shape(corners);
    for (const Point& corner : corners)
      warp_ = std::max(warp_, std::abs(dot(shape.area.normalized(), corner - shape.mean)));
  }
  if (tags_pin && k > 1 && facets.size() > 1) {
    for (const NodeId ridge : incident(graph, 0, copies, k - 2)) {
      std::set<int> tags;
      for (const Link facet : graph.cofaces(k - 2, ridge)) {
        if (std::ranges::binary_search(facets, facet.id()))
          tags.insert(graph.label(k - 1, facet.id()).tag);
      }
      if (tags.size() > 1) hulls_.emplace_back(graph, k - 2, ridge);
    }
  }
  if (k < graph.space()) {
    for (const NodeId cell : incident(graph, 0, copies, k)) hulls_.emplace_back(graph, k, cell);
  }
}

double Pins::departure(const SpaceVector& step) const {
  double farthest = std::min(warp_, step.norm());
  for (const AffineHull& hull : hulls_) {
    const double tilt = 1e-9 + rounding_ / hull.thickness();
    const double distance = hull.reject(step).norm();
    if (distance > rounding_ + tilt * step.norm()) farthest = std::max(farthest, distance);
  }
  return farthest;
}

}  // namespace vorotide::detail
