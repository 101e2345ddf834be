#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {
namespace {

/// Reclassification moves no vertex onto the hyperplane from farther than this many tolerances. The
/// paper assumes that no edge is shorter than the tolerance; one that is would otherwise flatten
/// the large faces around it.
constexpr double reclassify_reach = 100;

Division divide_along_rim(IncidenceGraph& graph, int k, NodeId id, std::span<const Link> moved) {
  thread_local std::vector<Link> rim;
  rim.clear();
  for (const Link facet : moved) {
    for (const Link ridge : graph.facets(k - 1, facet.id())) {
      rim.push_back(ridge.flipped(!facet.negative()));
    }
  }
  cancel_opposites(rim);
  const NodeId wall = graph.add(k - 1, rim, {.tag = graph.label(k, id).tag});
  return {id, graph.divide(k, id, moved, {wall, false}), wall};
}

}  // namespace

double crossing_share(double a, double b) {
  const double share = std::abs(a) / (std::abs(a) + std::abs(b));
  return share >= 0 && share <= 1 ? share : 0.5;
}

std::vector<Division> divide_with_images(IncidenceGraph& graph, int k, NodeId id,
                                         std::span<const Link> moved) {
  const std::vector<FaceImage> images = images_of(graph, k, id);
  std::vector<Division> divisions = {divide_along_rim(graph, k, id, moved)};
  for (const FaceImage& image : images) {
    const auto facets = graph.facets(k, image.id);
    std::vector<Link> mirrored;
    for (const Link facet : moved) {
      const NodeId copy = image_of(graph, k - 1, facet.id(), image.shift);
      mirrored.push_back(*std::ranges::find(facets, copy, &Link::id));
    }
    divisions.push_back(divide_along_rim(graph, k, image.id, mirrored));
  }
  return divisions;
}

Splitter::Splitter(IncidenceGraph& graph, int k, std::span<const NodeId> faces,
                   const HeightField& height)
    : graph_(graph), top_(k), members_(k + 1), sides_(k + 1) {
  for (const NodeId face : faces) gather(k, face);
  for (std::size_t i = 0; i < members_[0].size(); ++i) {
    sides_[0][i] = heights_.emplace_back(height(members_[0][i])).side();
  }
  classify_faces();
  reclassify();
  for (int j = 1; j <= k; ++j) {
    // Pieces join the list as it is walked.
    for (std::size_t i = 0; i < members_[j].size(); ++i) settle(j, members_[j][i]);
  }
  place_vertices();
}

bool Splitter::enrol(int k, NodeId id, Side side) {
  if (has(k, id)) return false;
  graph_.slot(k, id) = members_[k].size();
  members_[k].push_back(id);
  sides_[k].push_back(side);
  return true;
}

void Splitter::gather(int k, NodeId id) {
  if (!enrol(k, id, on_plane)) return;
  for (const Link facet : graph_.facets(k, id)) gather(k - 1, facet.id());
}

Side Splitter::side_of_facets(int k, NodeId id) const {
  unsigned bits = 0;
  for (const Link facet : graph_.facets(k, id)) bits |= side(k - 1, facet.id());
  return static_cast<Side>(bits);
}

void Splitter::classify_faces() {
  for (int k = 1; k <= top_; ++k) {
    for (std::size_t i = 0; i < members_[k].size(); ++i) {
      sides_[k][i] = side_of_facets(k, members_[k][i]);
    }
  }
}

void Splitter::reclassify() {
  for (bool changed = true; changed;) {
    changed = false;
    const bool touches = std::ranges::find(sides_[0], on_plane) != sides_[0].end();
    for (int k = 2; k <= top_; ++k) {
      for (const NodeId id : members_[k]) {
        if (touches ? side(k, id) == on_plane : side(k, id) != both_sides) continue;
        if (touches) changed |= flatten_if_spanned(k, id);
        if (k == 2 && graph_.dimension() > 2) changed |= flatten_loose_chain(id);
      }
    }
    if (changed) classify_faces();
  }
}

// The paper's rule: a face with a facet and one more point on the hyperplane lies in it.
bool Splitter::flatten_if_spanned(int k, NodeId id) {
  const auto facets = graph_.facets(k, id);
  const auto level =
      std::ranges::find_if(facets, [&](Link facet) { return side(k - 1, facet.id()) == on_plane; });
  if (level == facets.end()) return false;
  const std::vector<NodeId> vertices = incident(graph_, k, id, 0);
  std::size_t on_count = 0;
  for (const NodeId vertex : vertices) {
    const Height& height = heights_[graph_.slot(0, vertex)];
    if (std::abs(height.value) > reclassify_reach * height.tolerance) return false;
    on_count += side(0, vertex) == on_plane;
  }
  if (on_count == vertices.size()) return false;
  if (side(k, id) != both_sides && on_count == incident(graph_, k - 1, level->id(), 0).size()) {
    return false;
  }
  for (const NodeId vertex : vertices) sides_[0][graph_.slot(0, vertex)] = on_plane;
  return true;
}

// Two polygons may share a chain of edges, which is straight but for rounding or an edge collapse.
// Cutting off only inner vertices of the chain would leave a piece with two faces and no volume.
bool Splitter::flatten_loose_chain(NodeId polygon) {
  const auto is_border = [&](Link edge) {
    return side(0, graph_.tail(edge)) != side(0, graph_.head(edge));
  };
  const auto shares = [&](Link edge, NodeId other) {
    const auto cofaces = graph_.cofaces(1, edge.id());
    return std::ranges::find(cofaces, other, &Link::id) != cofaces.end();
  };
  moved_.clear();
  for (const Link edge : graph_.facets(2, polygon)) {
    const Side edge_side = side(1, edge.id());
    if (edge_side == on_plane || (edge_side != both_sides && !is_border(edge))) continue;
    for (const Link other : graph_.cofaces(1, edge.id())) {
      if (other.id() != polygon) moved_.emplace_back(other.id(), false);
    }
  }
  std::ranges::sort(moved_);
  if (std::ranges::adjacent_find(moved_) == moved_.end()) return false;
  polygon_loop(graph_, {polygon, false}, moved_);
  const auto edge_at = [&](std::size_t i) { return moved_[i % moved_.size()]; };
  for (std::size_t first = 0; first < moved_.size(); ++first) {
    if (!is_border(moved_[first]) || side(0, graph_.head(moved_[first])) == on_plane) continue;
    for (const Link other : graph_.cofaces(1, moved_[first].id())) {
      if (other.id() == polygon) continue;
      for (std::size_t last = first + 1; shares(edge_at(last), other.id()); ++last) {
        if (!is_border(edge_at(last))) continue;
        for (std::size_t i = first; i < last; ++i) {
          sides_[0][graph_.slot(0, graph_.head(edge_at(i)))] = on_plane;
        }
        return true;
      }
    }
  }
  return false;
}

void Splitter::settle(int k, NodeId id) {
  while (side(k, id) == both_sides) {
    sides_[k][graph_.slot(k, id)] = side_of_facets(k, id);
    if (side(k, id) != both_sides) return;
    k == 1 ? split_edge(id) : split_face(k, id);
  }
}

void Splitter::split_edge(NodeId edge) {
  const auto ends = graph_.facets(1, edge);
  const bool swapped = side(0, ends[0].id()) != inside;
  const NodeId from = ends[swapped ? 1 : 0].id();
  const NodeId to = ends[swapped ? 0 : 1].id();
  const double share =
      crossing_share(heights_[graph_.slot(0, from)].value, heights_[graph_.slot(0, to)].value);
  const std::vector<FaceImage> images = images_of(graph_, 1, edge);
  const NodeId vertex = insert_vertex(edge, from, share, true);
  for (const FaceImage& image : images) {
    const NodeId copy =
        insert_vertex(image.id, image_of(graph_, 0, from, image.shift), share, false);
    graph_.images.join(vertex, copy, image.shift);
  }
}

NodeId Splitter::insert_vertex(NodeId edge, NodeId from, double share, bool is_crossing) {
  const auto ends = graph_.facets(1, edge);
  const Link near = ends[ends[0].id() == from ? 0 : 1];
  const NodeId to = ends[ends[0].id() == from ? 1 : 0].id();
  const NodeId vertex = graph_.add(0, {}, {graph_.label(0, share <= 0.5 ? from : to).origin});
  const NodeId piece = graph_.divide(1, edge, {&near, 1}, {vertex, !near.negative()});
  placements_.push_back({vertex, from, to, share});
  if (!has(1, edge)) return vertex;

  const Height a = heights_[graph_.slot(0, from)];
  const Height b = heights_[graph_.slot(0, to)];
  const Height height = {is_crossing ? 0 : a.value + share * (b.value - a.value),
                         std::max(a.tolerance, b.tolerance)};
  const auto ends_side = static_cast<Side>(side(0, from) | side(0, to));
  enrol(0, vertex, ends_side == both_sides ? height.side() : ends_side);
  heights_.push_back(height);
  enrol(1, piece, side_of_facets(1, piece));
  sides_[1][graph_.slot(1, edge)] = side_of_facets(1, edge);
  if (top_ == 1) divisions_.push_back({edge, piece, vertex});
  return vertex;
}

void Splitter::split_face(int k, NodeId id) {
  choose_inner_facets(k, id);
  for (const Division& division : divide_with_images(graph_, k, id, moved_)) {
    if (!has(k, division.rest)) continue;
    enrol(k - 1, division.wall, side_of_facets(k - 1, division.wall));
    enrol(k, division.piece, side_of_facets(k, division.piece));
    sides_[k][graph_.slot(k, division.rest)] = side_of_facets(k, division.rest);
    if (k == top_) divisions_.push_back(division);
    if (side(k - 1, division.wall) != both_sides) continue;
    // The image of a wall is off the hyperplane, and here it crosses it.
    const std::size_t known = members_[k - 1].size();
    settle(k - 1, division.wall);
    for (std::size_t i = known; i < members_[k - 1].size(); ++i) settle(k - 1, members_[k - 1][i]);
  }
}

// On a convex face with exact signs these are all the inner facets. To be safe from other input,
// take a connected part of the boundary whose complement is connected too: in three dimensions its
// rim is then one simple loop. Pieces that still have both sides are split again.
void Splitter::choose_inner_facets(int k, NodeId id) {
  const auto facets = graph_.facets(k, id);
  const auto ends_on_plane = [&](Link edge) { return side(0, graph_.head(edge)) == on_plane; };
  moved_.clear();
  if (k == 2 && std::ranges::count_if(facets, ends_on_plane) == 2) {
    for (const Link edge : facets) {
      if (side(1, edge.id()) == inside) moved_.push_back(edge);
    }
    return;
  }
  hinges_.clear();
  first_facets_.resize(std::max(first_facets_.size(), members_[k - 2].size()), no_node);
  for (std::uint32_t i = 0; i < facets.size(); ++i) {
    for (const Link ridge : graph_.facets(k - 1, facets[i].id())) {
      std::uint32_t& first = first_facets_[graph_.slot(k - 2, ridge.id())];
      if (first != no_node) hinges_.emplace_back(first, i);
      first = first == no_node ? i : no_node;
    }
  }
  groups_.resize(facets.size());
  std::iota(groups_.begin(), groups_.end(), 0);
  const auto group = [&](std::uint32_t i) { return find_root(groups_, i); };
  facet_sides_.clear();
  for (const Link facet : facets) facet_sides_.push_back(side(k - 1, facet.id()));
  const auto side_at = [&](std::uint32_t i) { return facet_sides_[i]; };
  const auto grow = [&](Side seed, const auto& admits) {
    for (const auto& [a, b] : hinges_) {
      if (admits(a) && admits(b)) groups_[group(a)] = group(b);
    }
    std::uint32_t first = 0;
    while (side_at(first) != seed) ++first;
    return group(first);
  };
  const std::uint32_t outer = grow(outside, [&](std::uint32_t i) { return side_at(i) != inside; });
  const std::uint32_t inner = grow(inside, [&](std::uint32_t i) { return group(i) != outer; });
  for (std::uint32_t i = 0; i < facets.size(); ++i) {
    if (group(i) == inner) moved_.push_back(facets[i]);
  }
}

void Splitter::place_vertices() {
  for (const auto& [vertex, from, to, share] : placements_) {
    for (int i = 0; i < graph_.width(); ++i) {
      // std::lerp stays between its ends, and keeps a coordinate that they share.
      graph_.values(vertex)[i] = std::lerp(graph_.values(from)[i], graph_.values(to)[i], share);
    }
  }
}

}  // namespace vorotide::detail
