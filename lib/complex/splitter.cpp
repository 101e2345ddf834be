#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/complex/concave_split.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {
namespace {

/// Reclassification treats a vertex as lying on the hyperplane only if it is within this many
/// tolerances of it. Bajaj and Pascucci assume that no edge is shorter than the tolerance. Without
/// this limit, such an edge would pull the large faces around it into the hyperplane.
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

/// Whether another edge has the same two ends. A Mesh identifies an edge only by its ends, so the
/// new edge of such a pair has to be split by a vertex.
bool has_double(const IncidenceGraph& graph, NodeId edge) {
  const auto leads_to_head = [&](Link other) {
    return graph.tail(other) == graph.head({edge, false});
  };
  return std::ranges::count_if(graph.cofaces(0, graph.tail({edge, false})), leads_to_head) > 1;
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
                   const HeightField& height, bool flattens)
    : graph_(graph), top_(k), members_(k + 1), sides_(k + 1) {
  for (const NodeId face : faces) gather(k, face);
  for (std::size_t i = 0; i < members_[0].size(); ++i) {
    sides_[0][i] = heights_.emplace_back(height(members_[0][i])).side();
  }
  classify_faces();
  if (flattens) reclassify();
  for (int j = 1; j <= k; ++j) {
    // Pieces join the list as it is walked.
    for (std::size_t i = 0; i < members_[j].size(); ++i) settle(j, members_[j][i]);
  }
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
    const bool touches = std::ranges::contains(sides_[0], on_plane);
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

// The rule of Bajaj and Pascucci: a face with a facet and one more vertex on the hyperplane lies in
// the hyperplane.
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

// Two polygons may share a chain of edges that is straight except for rounding. Cutting off only
// inner vertices of the chain would leave a piece with two faces and no volume, so those vertices
// are classed as lying on the hyperplane instead.
bool Splitter::flatten_loose_chain(NodeId polygon) {
  const auto is_border = [&](Link edge) {
    return side(0, graph_.tail(edge)) != side(0, graph_.head(edge));
  };
  const auto shares = [&](Link edge, NodeId other) {
    const auto cofaces = graph_.cofaces(1, edge.id());
    return std::ranges::contains(cofaces, other, &Link::id);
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
        const NodeId start = graph_.tail(edge_at(first));
        const SpaceVector along =
            position(graph_, graph_.head(edge_at(last))) - position(graph_, start);
        bool is_bent = false;
        for (std::size_t i = first; i < last; ++i) {
          const SpaceVector arm =
              position(graph_, graph_.head(edge_at(i))) - position(graph_, start);
          is_bent |= !((arm - arm.dot(along) / along.squaredNorm() * along).norm() <=
                       1e-9 * along.norm() + rounding_near(graph_, start));
        }
        if (is_bent) break;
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
    k == 1 ? split_edge(id, images_of(graph_, 1, id)) : split_face(k, id);
  }
}

void Splitter::split_edge(NodeId edge, std::span<const FaceImage> images) {
  const auto ends = graph_.facets(1, edge);
  const bool swapped = side(0, ends[0].id()) != inside;
  const NodeId from = ends[swapped ? 1 : 0].id();
  const NodeId to = ends[swapped ? 0 : 1].id();
  const double share = side(1, edge) == on_plane
                           ? 0.5
                           : crossing_share(heights_[graph_.slot(0, from)].value,
                                            heights_[graph_.slot(0, to)].value);
  const NodeId vertex = insert_vertex(edge, from, share, true);
  for (const FaceImage& image : images) {
    const NodeId copy =
        insert_vertex(image.id, image_of(graph_, 0, from, image.shift), share, false);
    graph_.join_images(vertex, copy, image.shift);
  }
}

NodeId Splitter::insert_vertex(NodeId edge, NodeId from, double share, bool is_crossing) {
  const auto ends = graph_.facets(1, edge);
  const Link near = ends[ends[0].id() == from ? 0 : 1];
  const NodeId to = ends[ends[0].id() == from ? 1 : 0].id();
  const NodeId vertex = graph_.add(0, {}, {graph_.label(0, share <= 0.5 ? from : to).origin});
  const NodeId piece = graph_.divide(1, edge, {&near, 1}, {vertex, !near.negative()});
  for (int i = 0; i < graph_.width(); ++i) {
    // std::lerp stays between its ends, and keeps a coordinate that they share.
    graph_.values(vertex)[i] = std::lerp(graph_.values(from)[i], graph_.values(to)[i], share);
  }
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
  if (!choose_plain_part(k, id)) {
    // The pieces of a convex polyhedron count as convex, although a curved level set may warp the
    // new faces between them.
    const bool is_ball = k == 3 ? convex_cells_.contains(id) ||
                                      (is_convex(graph_, 3, id) && euler_excess(graph_, 3, id) == 0)
                                : is_convex(graph_, k, id);
    if (!is_ball && k == 3 && graph_.space() == 3) return split_concave_polyhedron(id);
    if (k != 2 || graph_.space() > 3 || !choose_chord(id, is_ball)) choose_inner_facets(k, id);
    if (k == 3) convex_cells_.insert({id, graph_.bound(3)});
  }
  std::vector<FaceImage> walls = images_of(graph_, k, id);
  const std::vector<Division> made = divide_with_images(graph_, k, id, moved_);
  for (const Division& division : made) {
    if (has(k, division.rest)) enrol(k - 1, division.wall, side_of_facets(k - 1, division.wall));
  }
  const std::size_t known = members_[k - 1].size();
  const auto is_double = [&](const Division& division) {
    return has_double(graph_, division.wall);
  };
  if (k == 2 && std::ranges::any_of(made, is_double)) {
    for (std::size_t i = 0; i < walls.size(); ++i) walls[i].id = made[i + 1].wall;
    split_edge(made[0].wall, walls);
  }
  for (const Division& division : made) {
    if (!has(k, division.rest)) continue;
    enrol(k, division.piece, side_of_facets(k, division.piece));
    sides_[k][graph_.slot(k, division.rest)] = side_of_facets(k, division.rest);
    if (k == top_) divisions_.push_back(division);
  }
  // The periodic image of a new facet does not lie in the hyperplane, and may have to be split too.
  for (const Division& division : made) {
    if (has(k, division.rest)) settle(k - 1, division.wall);
  }
  for (std::size_t i = known; i < members_[k - 1].size(); ++i) settle(k - 1, members_[k - 1][i]);
}

// Handles the usual case, for convex and concave faces alike: the inner and the outer facets meet
// in just two vertices of a polygon, or in one loop of edges of a polyhedron. Puts the inner facets
// into moved_, and returns false in any other case.
bool Splitter::choose_plain_part(int k, NodeId id) {
  if (k > 3) return false;
  moved_.clear();
  rim_.clear();
  std::size_t outer_count = 0;
  for (const Link facet : graph_.facets(k, id)) {
    const Side own = side(k - 1, facet.id());
    if (own == on_plane) return false;
    if (own == inside) moved_.push_back(facet);
    for (const Link ridge : graph_.facets(k - 1, facet.id())) {
      if (side(k - 2, ridge.id()) != on_plane) continue;
      if (own == inside) rim_.push_back(ridge.flipped(facet.negative()));
      outer_count += own == outside ? 1 : 0;
    }
  }
  return rim_.size() == outer_count &&
         (k == 2 ? outer_count == 2 : order_simple_loop(graph_, rim_));
}

// Finds a chord of the polygon in the hyperplane, and puts the edges on one side of it into moved_.
// The vertices on the hyperplane are visited in their order along the line of intersection. Each
// inner edge that ends at one toggles whether the polygon lies just inside the line, and each outer
// edge whether it lies just outside. A chord runs where it lies on both sides.
bool Splitter::choose_chord(NodeId polygon, bool seems_convex) {
  polygon_loop(graph_, {polygon, false}, rim_);
  const auto corner = [&](std::size_t i) { return position3(graph_, graph_.head(rim_[i])); };
  std::vector<std::size_t> stops;
  for (std::size_t i = 0; i < rim_.size(); ++i) {
    if (side(0, graph_.head(rim_[i])) == on_plane) stops.push_back(i);
  }
  const Point first = corner(stops[0]);
  const auto distance = [&](std::size_t i) { return (corner(i) - first).squaredNorm(); };
  const Point along = corner(std::ranges::max(stops, {}, distance)) - first;
  // On a curved level set the vertices lie on no line to sort along. Only a concave polygon needs
  // that order, so a convex one is left to choose_inner_facets().
  const auto is_off_line = [&](std::size_t i) {
    return cross(along, corner(i) - first).norm() > 1e-6 * along.squaredNorm();
  };
  if (seems_convex && std::ranges::any_of(stops, is_off_line)) return false;
  std::ranges::stable_sort(stops, {}, [&](std::size_t i) { return dot(along, corner(i) - first); });
  // Where the polygon has no width, rounding may have sorted an exit before its entry. Reorder them
  // so that entries and exits alternate.
  const auto is_inner = [&](std::size_t i) {
    return side(1, rim_[i % rim_.size()].id()) == inside ? 1 : 0;
  };
  const auto turn = [&](std::size_t i) { return is_inner(i) - is_inner(i + 1); };
  double exits_less_entries = 0;
  for (const std::size_t i : stops) exits_less_entries += turn(i) * dot(along, corner(i) - first);
  int due = exits_less_entries > 0 ? -1 : 1;
  for (auto stop = stops.begin(); stop != stops.end(); ++stop) {
    if (turn(*stop) == 0) continue;
    const auto found = std::ranges::find(stop, stops.end(), due, turn);
    std::rotate(stop, found, found + 1);
    due = -due;
  }
  unsigned entered = 0;
  for (std::size_t n = 0; n + 1 < stops.size(); ++n) {
    entered ^= side(1, rim_[stops[n]].id()) ^ side(1, rim_[(stops[n] + 1) % rim_.size()].id());
    const auto [from, to] = std::minmax(stops[n], stops[n + 1]);
    if (entered != both_sides || to - from < 2 || to - from + 2 > rim_.size()) continue;
    moved_.assign(rim_.begin() + from + 1, rim_.begin() + to + 1);
    return true;
  }
  return false;
}

void Splitter::split_concave_polyhedron(NodeId id) {
  const NodeId peak = std::ranges::max(incident(graph_, 3, id, 0), {}, [&](NodeId vertex) {
    return side(0, vertex) == outside ? heights_[graph_.slot(0, vertex)].value : 0;
  });
  std::vector<bool> is_inner;
  for (const Link facet : graph_.facets(3, id)) {
    const FaceShape shape = polygon_shape(graph_, facet);
    // A facet in the hyperplane belongs to the side on which the cell lies behind it.
    is_inner.push_back(side(2, facet.id()) == on_plane
                           ? dot(shape.area, position3(graph_, peak) - shape.mean) > 0
                           : side(2, facet.id()) == inside);
  }
  std::vector<NodeId> level_edges = incident(graph_, 3, id, 1);
  std::erase_if(level_edges, [&](NodeId edge) { return side(1, edge) != on_plane; });
  const NodeId first_bridge = graph_.bound(1);
  const NodeId first_cap = graph_.bound(2);
  const NodeId first_piece = graph_.bound(3);
  divide_polyhedron(graph_, id, is_inner, level_edges);
  for (NodeId bridge = first_bridge; bridge < graph_.bound(1); ++bridge) {
    enrol(1, bridge, on_plane);
    if (has_double(graph_, bridge)) split_edge(bridge, {});
  }
  for (NodeId cap = first_cap; cap < graph_.bound(2); ++cap) enrol(2, cap, on_plane);
  for (NodeId piece = first_piece; piece < graph_.bound(3); ++piece) {
    enrol(3, piece, side_of_facets(3, piece));
    divisions_.push_back({id, piece});
  }
}

// Puts the facets of the new piece into moved_. For a convex face with exact signs these are all
// the inner facets. To be safe with other input, it takes a connected set of facets whose
// complement is connected too, so that in three dimensions their rim is one simple loop. Pieces
// that still reach both sides are split again.
void Splitter::choose_inner_facets(int k, NodeId id) {
  const auto facets = graph_.facets(k, id);
  moved_.clear();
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

}  // namespace vorotide::detail
