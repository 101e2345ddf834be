#include <algorithm>
#include <array>
#include <utility>
#include <vorotide/lib/convex/boundary_order.hpp>

namespace vorotide::detail {
namespace {

using RingLink = std::pair<int, int>;

/// Follows the undirected edges, starting along `first`, and returns the corners in order. The
/// result is empty unless all the edges form one cycle.
std::vector<int> follow_cycle(const std::vector<RingLink>& edges, RingLink first) {
  std::vector<RingLink> links = edges;
  for (const auto& [a, b] : edges) links.emplace_back(b, a);
  std::sort(links.begin(), links.end());
  std::vector<int> cycle;
  for (auto [from, to] = first; cycle.size() < edges.size();) {
    cycle.push_back(from);
    const auto out = std::lower_bound(links.begin(), links.end(), RingLink{to, 0});
    if (links.end() - out < 2 || out[0].first != to || out[1].first != to) return {};
    from = std::exchange(to, out[0].second == from ? out[1].second : out[0].second);
    if (from == first.first) return cycle.size() == edges.size() ? cycle : std::vector<int>{};
  }
  return {};
}

/// A positive multiple of the cycle's vector area, for up to three coordinates.
Point turning_axis(const Shape& shape, const Eigen::MatrixXd& local,
                   const std::vector<int>& cycle) {
  const int hub = *std::min_element(cycle.begin(), cycle.end());
  const auto spoke = [&](int corner) {
    Point result = Point::Zero();
    for (int k = 0; k < shape.ambient(); ++k) {
      result[k] = corner < shape.point_count() ? local(k, corner) - local(k, hub)
                                               : shape.rays(k, corner - shape.point_count());
    }
    return result;
  };
  Point sum = Point::Zero();
  for (std::size_t k = 0; k < cycle.size(); ++k) {
    sum += cross(spoke(cycle[k]), spoke(cycle[(k + 1) % cycle.size()]));
  }
  return sum;
}

bool order_polygon(Shape& shape, const std::vector<RingLink>& edges) {
  std::vector<int> cycle = follow_cycle(edges, edges[0]);
  if (std::ssize(cycle) != shape.corner_count()) return false;
  if (shape.ambient() <= 3) {
    const Point up = shape.ambient() == 2 ? Point(0, 0, 1) : Point(shape.equations[0].normal);
    if (turning_axis(shape, shape.local_points().second, cycle).dot(up) < 0) {
      std::reverse(cycle.begin(), cycle.end());
    }
  }
  // The cycle starts at point 0 or, if there are rays, at the first point after them.
  const int count = shape.point_count();
  const auto is_point = [&](int corner) { return corner < count; };
  const auto start = shape.rays.cols() == 0
                         ? std::find(cycle.begin(), cycle.end(), 0)
                         : std::find_if_not(cycle.begin(), cycle.end(), is_point);
  std::rotate(cycle.begin(), start, cycle.end());
  std::rotate(cycle.begin(), std::find_if(cycle.begin(), cycle.end(), is_point), cycle.end());
  if (!std::is_partitioned(cycle.begin(), cycle.end(), is_point)) return false;

  const Eigen::MatrixXd points = shape.points;
  const Eigen::MatrixXd rays = shape.rays;
  std::vector<int> place(cycle.size());
  for (int k = 0; k < std::ssize(cycle); ++k) {
    place[cycle[k]] = k;
    if (k < count) {
      shape.points.col(k) = points.col(cycle[k]);
    } else {
      shape.rays.col(k - count) = rays.col(cycle[k] - count);
    }
  }
  for (ConvexBody::Facet& facet : shape.facets) {
    if (facet.corners.size() != 2) return false;
    const int a = place[facet.corners[0]];
    const int b = place[facet.corners[1]];
    facet.corners = (a + 1) % shape.corner_count() == b ? std::vector{a, b} : std::vector{b, a};
  }
  std::sort(shape.facets.begin(), shape.facets.end(),
            [](const auto& a, const auto& b) { return a.corners < b.corners; });
  return true;
}

/// Orders the corners of each facet. A facet may be too small for its rounded corners to show its
/// orientation. So a consistent orientation is propagated across the edges, and one sum over all
/// facets then decides whether to reverse them all.
bool order_solid(Shape& shape, const std::vector<RingLink>& edges) {
  const int count = static_cast<int>(shape.facets.size());
  if (shape.rays.cols() == 0 && shape.point_count() - std::ssize(edges) + count != 2) return false;
  Sets sets = shape.corner_sets();
  sets.resize(count);
  const Sets facets_at = transposed(sets, shape.corner_count());
  std::vector<std::vector<RingLink>> edges_of(count);
  for (const auto& [a, b] : edges) {
    const std::vector<int> sides = common_elements(facets_at[a], facets_at[b]);
    if (sides.size() != 2 && std::min(a, b) < shape.point_count()) return false;
    for (const int facet : sides) edges_of[facet].emplace_back(a, b);
  }
  if (count == 0 || edges_of[0].empty()) return false;

  const Eigen::MatrixXd local = shape.local_points().second;
  std::vector<std::pair<int, RingLink>> reached = {{0, edges_of[0][0]}};
  std::vector<bool> seen(count);
  seen[0] = true;
  double outward = 0;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const auto [index, first] = reached[i];
    ConvexBody::Facet& facet = shape.facets[index];
    facet.corners = follow_cycle(edges_of[index], first);
    if (facet.corners.size() != sets[index].size()) return false;
    outward += turning_axis(shape, local, facet.corners).dot(Point(facet.plane.normal));
    int from = facet.corners.back();
    for (const int to : facet.corners) {
      for (const int other : common_elements(facets_at[from], facets_at[to])) {
        if (!seen[other]) reached.push_back({other, {to, from}});
        seen[other] = true;
      }
      from = to;
    }
  }
  if (outward < 0) {
    for (auto& facet : shape.facets) std::reverse(facet.corners.begin(), facet.corners.end());
  }
  return std::ssize(reached) == count;
}

}  // namespace

bool order_boundary(Shape& shape) {
  const bool polygon = shape.dimension == 2;
  const bool solid = shape.dimension == 3 && shape.ambient() == 3;
  if (shape.lines.cols() > 0 || !(polygon || solid)) return true;
  const std::vector<RingLink> edges = shape.corner_pairs();
  return edges.size() >= 3 && (polygon ? order_polygon(shape, edges) : order_solid(shape, edges));
}

}  // namespace vorotide::detail
