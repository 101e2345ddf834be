#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh_export/face_parts.hpp>
#include <vorotide/lib/polygon/triangulation.hpp>

namespace vorotide::detail {
namespace {

/// The quick test that nearly all faces pass: each corner turns the same way as the one before.
bool turns_one_way(std::span<const Point> points, std::span<const Rings::Index> ring) {
  const std::size_t size = ring.size();
  if (size < 4) return true;
  Point edge = points[ring[0]] - points[ring[size - 1]];
  Point turn = cross(points[ring[size - 1]] - points[ring[size - 2]], edge);
  bool agrees = true;
  for (std::size_t k = 1; k < size; ++k) {
    const Point next_edge = points[ring[k]] - points[ring[k - 1]];
    const Point next_turn = cross(edge, next_edge);
    agrees &= dot(turn, next_turn) > 0;
    edge = next_edge;
    turn = next_turn;
  }
  return agrees;
}

/// A polygon's corners, scaled to unit size, with the tolerance that their rounding calls for.
class ScaledPolygon {
 public:
  ScaledPolygon(std::span<const Point> points, std::span<const Rings::Index> ring) {
    const Point& origin = points[ring[0]];
    double size = std::numeric_limits<double>::min();
    for (const Rings::Index point : ring)
      size = std::max(size, corners_.emplace_back(points[point] - origin).cwiseAbs().maxCoeff());
    for (Point& corner : corners_) corner /= size;
    normal_ = face_shape(corners_).area.normalized();
    slack_ =
        1e-9 + 16 * std::numeric_limits<double>::epsilon() * origin.cwiseAbs().maxCoeff() / size;
  }

  int size() const { return static_cast<int>(corners_.size()); }
  std::span<const Point> corners() const { return corners_; }
  bool is_planar() const { return warp_sine(corners_, slack_) == 0; }

  /// Whether the path through the corners a, b and c turns against the polygon's orientation.
  bool is_reflex(int a, int b, int c) const {
    const Point before = corners_[b] - corners_[a];
    const Point after = corners_[c] - corners_[b];
    return dot(cross(before, after), normal_) < -slack_ * (before.norm() + after.norm());
  }

  bool fans_from(int apex) const {
    for (int k = 2; k < size(); ++k) {
      if (is_reflex(apex, (apex + k - 1) % size(), (apex + k) % size())) return false;
    }
    return true;
  }

  bool is_concave() const {
    for (int k = 0; k < size(); ++k) {
      if (is_reflex(k, (k + 1) % size(), (k + 2) % size())) return true;
    }
    return false;
  }

 private:
  std::vector<Point> corners_;
  Point normal_;
  double slack_;
};

/// Hertel and Mehlhorn's method: triangulates the polygon, and then removes each diagonal whose
/// removal leaves both of its ends convex. There are no parts if the polygon crosses itself.
Rings convex_parts(const ScaledPolygon& polygon, std::span<const Rings::Index> ring) {
  std::vector<int> corners(ring.size());
  std::iota(corners.begin(), corners.end(), 0);
  std::vector<std::array<int, 3>> triangles;
  if (!triangulate(polygon.corners(), corners, triangles)) return {};

  // For each directed edge, the corners before its tail and after its head.
  using Edge = std::pair<int, int>;
  struct Beside {
    int before, after;
  };
  std::map<Edge, Beside> edges;
  std::vector<Edge> diagonals;
  for (const auto& [a, b, c] : triangles) {
    for (const auto& [from, to, third] : {std::array{a, b, c}, {b, c, a}, {c, a, b}}) {
      edges[{from, to}] = {third, third};
      if (edges.contains({to, from})) diagonals.emplace_back(from, to);
    }
  }
  std::ranges::stable_sort(diagonals, std::greater(), [&](const Edge& edge) {
    return (polygon.corners()[edge.first] - polygon.corners()[edge.second]).squaredNorm();
  });
  for (const auto& [a, b] : diagonals) {
    const Beside left = edges[{a, b}];
    const Beside right = edges[{b, a}];
    if (polygon.is_reflex(left.before, a, right.after) ||
        polygon.is_reflex(right.before, b, left.after))
      continue;
    edges[{left.before, a}].after = right.after;
    edges[{a, right.after}].before = left.before;
    edges[{right.before, b}].after = left.after;
    edges[{b, left.after}].before = right.before;
    edges.erase({a, b});
    edges.erase({b, a});
  }

  Rings parts;
  for (auto edge = edges.find({polygon.size() - 1, 0}); !edges.empty(); edge = edges.begin()) {
    while (edge != edges.end()) {
      const Edge next = {edge->first.second, edge->second.after};
      parts.items.push_back(ring[next.first]);
      edges.erase(edge);
      edge = edges.find(next);
    }
    parts.close();
  }
  return parts;
}

}  // namespace

FaceParts::FaceParts(std::span<const Point> points, std::span<const Index> offsets,
                     std::span<const Index> indices) {
  const std::size_t count = offsets.size() - 1;
  const auto divided = collect<std::pair<Index, Rings>>(count, 4096, [&](std::size_t k, auto& out) {
    const auto ring = indices.subspan(offsets[k], offsets[k + 1] - offsets[k]);
    if (turns_one_way(points, ring)) return;
    const ScaledPolygon polygon(points, ring);
    if (polygon.is_concave() && polygon.is_planar())
      out.emplace_back(k, convex_parts(polygon, ring));
  });
  for (const auto& [polygon, parts] : divided) {
    if (parts.size() < 2) continue;
    runs_.resize(count);
    runs_[polygon] = {parts_.size(), parts.size()};
    for (Index k = 0; k < parts.size(); ++k) parts_.add(parts[k]);
  }
}

std::vector<Rings::Index> joined_parts(const Rings& rings, Rings::Index begin, Rings::Index end) {
  using Edge = std::pair<Rings::Index, Rings::Index>;
  std::vector<Edge> edges;
  for (Rings::Index k = begin; k < end; ++k) {
    Rings::Index from = rings[k].back();
    for (const Rings::Index to : rings[k]) edges.emplace_back(std::exchange(from, to), to);
  }
  std::ranges::sort(edges);
  std::vector<Edge> rim;
  std::ranges::copy_if(edges, std::back_inserter(rim), [&](const Edge& edge) {
    return !std::ranges::binary_search(edges, Edge(edge.second, edge.first));
  });
  std::vector<Rings::Index> ring;
  Rings::Index point = rings[begin][0];
  while (ring.size() < rim.size()) {
    const auto edge = std::ranges::lower_bound(rim, point, {}, &Edge::first);
    if (edge == rim.end() || edge->first != point) return {};
    ring.push_back(std::exchange(point, edge->second));
    if ((point == ring[0]) != (ring.size() == rim.size())) return {};
  }
  return ring;
}

bool is_concave_polygon(std::span<const Point> points, std::span<const Rings::Index> ring) {
  return !turns_one_way(points, ring) && ScaledPolygon(points, ring).is_concave();
}

std::size_t fan_corner(std::span<const Point> points, std::span<const Rings::Index> ring) {
  if (turns_one_way(points, ring)) return 0;
  const ScaledPolygon polygon(points, ring);
  for (int apex = 0; apex < polygon.size(); ++apex) {
    if (polygon.fans_from(apex)) return apex;
  }
  return 0;
}

}  // namespace vorotide::detail
