#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/predicates/triangle_plane.hpp>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/lib/solid_cut/crossings.hpp>

namespace vorotide::detail {
namespace {

constexpr Mesh::Index unseen_vertex = -2;

Point point_along(const Arrow& line, double share) {
  const Point step = line.to - line.from;
  return share < 0.5 ? Point(line.from + share * step) : Point(line.to - (1 - share) * step);
}

/// Calls `visit(from, to)` for every second stretch of an edge that runs from the node `first`
/// through the stops to `last`. The first stretch is among them if `starts_kept` is set.
template <class Stops, class Visit>
void for_each_stretch(Mesh::Index first, const Stops& stops, Mesh::Index last, bool starts_kept,
                      Visit&& visit) {
  bool kept = starts_kept;
  for (const auto& stop : stops) {
    if (kept) visit(first, stop.node);
    first = stop.node;
    kept = !kept;
  }
  if (kept) visit(first, last);
}

}  // namespace

bool Crossings::find(const FannedCell& cell, const InsetSurface& surface) {
  cell_ = &cell;
  surface_ = &surface;
  const std::vector<Point>& points = cell.cell().points;
  nodes_.clear();
  for (Index k = 0; k < std::ssize(points); ++k) {
    nodes_.push_back({{{k, -1, -1}}, true, points[k], points[k]});
  }
  curves_.clear();
  creases_.clear();
  stops_.clear();
  pierced_.clear();
  is_above_.resize(points.size());
  passages_.assign(cell.edges().size(), {});
  last_pierced_.assign(cell.triangles().size(), -1);
  for (const int point : seen_vertices_) vertex_nodes_[point] = unseen_vertex;
  seen_vertices_.clear();
  vertex_nodes_.resize(std::max(vertex_nodes_.size(), surface.points().size()), unseen_vertex);

  for (const int triangle : cell.candidates()) meet_triangle(triangle);
  std::ranges::sort(stops_, [&](const Stop& a, const Stop& b) {
    return std::tie(a.line, a.share, nodes_[a.node].name) <
           std::tie(b.line, b.share, nodes_[b.node].name);
  });
  first_stops_.assign(cell.edges().size() + 1, 0);
  for (const Stop& stop : stops_) {
    if (stop.line < std::ssize(cell.edges())) ++first_stops_[stop.line + 1];
  }
  std::partial_sum(first_stops_.begin(), first_stops_.end(), first_stops_.begin());
  for (const int triangle : cell.candidates()) add_creases(triangle);
  if (curves_.empty() && creases_.empty()) return false;
  classify_points();
  return true;
}

void Crossings::meet_triangle(int triangle) {
  const Solid::Triangle& corners = surface_->solid().triangles()[triangle];
  const Point& p = surface_->points()[corners[0]];
  const Point& q = surface_->points()[corners[1]];
  const Point& r = surface_->points()[corners[2]];
  const TrianglePlane plane(p, q, r);
  const std::vector<Point>& points = cell_->cell().points;
  std::size_t above = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double height = plane.height(points[k]);
    const bool is_above = plane.decides(points[k], height)
                              ? height > 0
                              : shifted_sign({p, q}, {p, r}, {points[k], p}) < 0;
    is_above_[k] = static_cast<char>(is_above);
    above += is_above;
  }
  if (above == 0 || above == points.size()) return;
  for (Index number = 0; number < std::ssize(cell_->triangles()); ++number) {
    const auto [a, b, c] = cell_->triangles()[number].corners;
    if (((is_above_[a] ^ is_above_[b]) | (is_above_[a] ^ is_above_[c])) != 0) {
      meet_fan_triangle(number, triangle);
    }
  }
}

// Two triangles meet in a segment or not at all, and each end is an edge of one passing through the
// other. The signs alone tell which end is the start.
void Crossings::meet_fan_triangle(Index number, int triangle) {
  const FannedCell::Triangle& fan = cell_->triangles()[number];
  std::array<const Passage*, 2> sides{};
  for (int k = 0; k < 3; ++k) {
    const bool from_above = is_above_[fan.corners[k]] != 0;
    if (from_above == (is_above_[fan.corners[(k + 1) % 3]] != 0)) continue;
    sides[from_above ? 1 : 0] = &passage(fan.edges[k], triangle);
  }
  if ((sides[0]->beyond & sides[1]->beyond) != 0) return;
  Link link = {sides[0]->node, sides[1]->node, fan.face, surface_->facets().of_triangle[triangle]};
  const std::vector<Point>& points = cell_->cell().points;
  const Point& apex = points[fan.corners[0]];
  const auto is_outside = [&](int corner) {
    const Point& point = surface_->points()[surface_->solid().triangles()[triangle][corner % 3]];
    return shifted_sign({apex, points[fan.corners[1]]}, {apex, points[fan.corners[2]]},
                        {apex, point}) > 0;
  };
  for (int side = 0; side < 3; ++side) {
    if ((((sides[0]->beyond | sides[1]->beyond) >> side) & 1) == 0) continue;
    const bool enters = is_outside(side);
    if (enters == is_outside(side + 1)) continue;
    (enters ? link.from : link.to) = node_on_solid_edge(number, triangle, side, enters);
  }
  if ((link.from < 0) != (link.to < 0)) throw InvariantError("a cut has a loose end");
  if (link.from >= 0) curves_.push_back(link);
}

const Crossings::Passage& Crossings::passage(Index edge, int triangle) {
  Passage& result = passages_[edge];
  if (result.triangle == triangle) return result;
  result = {triangle};
  const FannedCell::Edge& own = cell_->edges()[edge];
  const Arrow line = {cell_->cell().points[own.ends[0]], cell_->cell().points[own.ends[1]]};
  const bool enters = is_above_[own.ends[0]] != 0;
  const Solid::Triangle& corners = surface_->solid().triangles()[triangle];
  const std::vector<Point>& inset = surface_->points();
  result.beyond = shifted_turns(line, inset[corners[0]], inset[corners[1]], inset[corners[2]]) ^
                  (enters ? 7U : 0U);
  if (result.beyond != 0) return result;

  result.node = std::ssize(nodes_);
  Node& node = nodes_.emplace_back(Node{{{own.ends[0], own.ends[1], -1}, triangle}, false});
  if (own.is_diagonal) return result;
  const std::span<const Point> given = surface_->solid().points();
  const auto share_in = [&](std::span<const Point> points) {
    return crossing_share(points[corners[0]], points[corners[1]], points[corners[2]], line,
                          surface_->precision());
  };
  const double share = share_in(inset);
  place(node, line, share, line, share_in(given));
  for (int axis = 0; axis < 3; ++axis) {
    const double level = given[corners[0]][axis];
    if (level == given[corners[1]][axis] && level == given[corners[2]][axis]) {
      node.position[axis] = level;
    }
  }
  stops_.push_back({edge, share, result.node, enters});
  return result;
}

int Crossings::edge_number(int triangle, int side) const {
  const Solid& solid = surface_->solid();
  const int other = solid.neighbors()[triangle][side];
  if (triangle < other) return 3 * triangle + side;
  const Solid::Triangle& corners = solid.triangles()[other];
  const int end = solid.triangles()[triangle][(side + 1) % 3];
  return 3 * other + static_cast<int>(std::ranges::find(corners, end) - corners.begin());
}

Crossings::Index Crossings::node_on_solid_edge(Index number, int triangle, int side, bool enters) {
  const int edge = edge_number(triangle, side);
  for (Index k = last_pierced_[number]; k >= 0; k = pierced_[k].next) {
    if (pierced_[k].edge == edge) return pierced_[k].node;
  }
  const Index result = std::ssize(nodes_);
  pierced_.push_back({edge, result, last_pierced_[number]});
  last_pierced_[number] = std::ssize(pierced_) - 1;
  std::array<Index, 3> corners = cell_->triangles()[number].corners;
  if (corners[1] > corners[2]) std::swap(corners[1], corners[2]);
  Node& node = nodes_.emplace_back(Node{{corners, edge}, false});

  const Solid& solid = surface_->solid();
  const std::vector<int>& facet_of = surface_->facets().of_triangle;
  if (facet_of[triangle] == facet_of[solid.neighbors()[triangle][side]]) return result;
  const int from = solid.triangles()[triangle][side];
  const int to = solid.triangles()[triangle][(side + 1) % 3];
  const auto line_in = [&](std::span<const Point> points) {
    return Arrow{points[std::min(from, to)], points[std::max(from, to)]};
  };
  const auto share_of = [&](const Arrow& line) {
    const std::vector<Point>& points = cell_->cell().points;
    return crossing_share(points[corners[0]], points[corners[1]], points[corners[2]], line,
                          surface_->precision());
  };
  const Arrow inset = line_in(surface_->points());
  const Arrow given = line_in(solid.points());
  const double share = share_of(inset);
  place(node, inset, share, given, share_of(given));
  stops_.push_back({std::ssize(cell_->edges()) + edge, share, result, enters == (from < to)});
  return result;
}

void Crossings::place(Node& node, const Arrow& inset_line, double inset_share, const Arrow& line,
                      double share) const {
  node.shows = true;
  node.position = node.inset = point_along(inset_line, std::clamp(inset_share, 0.0, 1.0));
  // The node moves to the crossing with the true surface only if that is close by. A line that
  // grazes the surface may meet it far away, or not at all.
  const double length = (line.to - line.from).lpNorm<Eigen::Infinity>();
  if (std::abs(share - inset_share) * length <= 256 * surface_->depth()) {
    // If only one side is kept, an edge of the cell that ends just short of the true surface is
    // extended to it. The cell thus takes over the thin layer in between.
    const bool may_grow = node.name.is_on_cell_edge() && surface_->keep() != Keep::both;
    node.position = point_along(line, may_grow ? share : std::clamp(share, 0.0, 1.0));
  }
}

Crossings::Index Crossings::solid_vertex(int point) {
  if (vertex_nodes_[point] != unseen_vertex) return vertex_nodes_[point];
  seen_vertices_.push_back(point);
  const Point& inset = surface_->points()[point];
  if (!cell_->contains(inset)) return vertex_nodes_[point] = -1;
  nodes_.push_back({{.element = point},
                    surface_->facets().is_corner[point],
                    surface_->solid().points()[point],
                    inset});
  return vertex_nodes_[point] = std::ssize(nodes_) - 1;
}

std::span<Crossings::Stop> Crossings::stops_on(Index line) {
  const auto [begin, end] = std::ranges::equal_range(stops_, line, {}, &Stop::line);
  return {begin, end};
}

// Reorders the stops of an edge so that entries and exits alternate, since rounding may have sorted
// two of them the wrong way round. Throws LimitError if that is not possible.
void Crossings::alternate(std::span<Stop> stops, bool starts_inside, bool ends_inside) const {
  bool inside = starts_inside;
  auto at = stops.begin();
  for (; at != stops.end(); ++at, inside = !inside) {
    const auto due = std::ranges::find(at, stops.end(), !inside, &Stop::enters);
    if (due == stops.end()) break;
    std::rotate(at, due, due + 1);
  }
  if (at == stops.end() && inside == ends_inside) return;
  const Point& where = nodes_[stops.empty() ? 0 : stops[0].node].position;
  throw LimitError("the solid or a cell is too thin to cut, near " + point_text(where));
}

void Crossings::add_creases(int triangle) {
  const Solid& solid = surface_->solid();
  const std::vector<int>& facet_of = surface_->facets().of_triangle;
  for (int side = 0; side < 3; ++side) {
    const int from = solid.triangles()[triangle][side];
    const int to = solid.triangles()[triangle][(side + 1) % 3];
    const int left = facet_of[triangle];
    const int right = facet_of[solid.neighbors()[triangle][side]];
    // Each crease is handled from only one of its two triangles. That misses none, because both are
    // candidates if any part of the crease is in the cell.
    if (from > to || left == right) continue;
    const Index first = solid_vertex(from);
    const Index last = solid_vertex(to);
    const std::span<Stop> stops =
        stops_on(std::ssize(cell_->edges()) + edge_number(triangle, side));
    alternate(stops, first >= 0, last >= 0);
    for_each_stretch(first, stops, last, first >= 0, [&](Index a, Index b) {
      creases_.push_back({.from = a, .to = b, .facet = left});
      creases_.push_back({.from = b, .to = a, .facet = right});
    });
  }
}

void Crossings::classify_points() {
  constexpr int unknown = 1 << 30;
  const auto stops_of = [&](Index edge) {
    return std::span(stops_).subspan(first_stops_[edge],
                                     first_stops_[edge + 1] - first_stops_[edge]);
  };
  depths_.assign(cell_->cell().points.size(), unknown);
  // Each search labels one connected part of the cell's surface: the outer boundary, or a cavity.
  for (Index first = 0; first < std::ssize(depths_); ++first) {
    if (depths_[first] != unknown) continue;
    depths_[first] = 0;
    open_.assign(1, first);
    for (std::size_t k = 0; k < open_.size(); ++k) {
      const Index point = open_[k];
      for (Index edge = cell_->first_edge(point); edge >= 0;) {
        const FannedCell::Edge& own = cell_->edges()[edge];
        const bool forward = own.ends[0] == point;
        const Index other = own.ends[forward ? 1 : 0];
        if (depths_[other] == unknown) {
          depths_[other] = depths_[point];
          for (const Stop& stop : stops_of(edge)) depths_[other] += stop.enters == forward ? 1 : -1;
          open_.push_back(other);
        }
        edge = own.next[forward ? 0 : 1];
      }
    }
    const auto [least, most] =
        std::ranges::minmax(open_, {}, [&](Index point) { return depths_[point]; });
    const int shift = depths_[least] < depths_[most] ? -depths_[least]
                                                     : surface_->contains(nodes_[first].position);
    for (const Index point : open_) depths_[point] += shift;
  }
  for (Index edge = 0; edge < std::ssize(cell_->edges()); ++edge) {
    const FannedCell::Edge& own = cell_->edges()[edge];
    if (!own.is_diagonal) alternate(stops_of(edge), is_inside(own.ends[0]), is_inside(own.ends[1]));
  }
}

void Crossings::add_stretches(Index edge, Index from, Index face, bool inside,
                              std::vector<Link>& links) const {
  const std::array<Index, 2>& ends = cell_->edges()[edge].ends;
  const std::span<const Stop> stops(stops_.data() + first_stops_[edge],
                                    stops_.data() + first_stops_[edge + 1]);
  for_each_stretch(ends[0], stops, ends[1], is_inside(ends[0]) == inside, [&](Index a, Index b) {
    links.push_back(from == ends[0] ? Link{a, b, face} : Link{b, a, face});
  });
}

}  // namespace vorotide::detail
