#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/surface/seams.hpp>

namespace vorotide::detail {
namespace {

/// For each point, the first that is equal to it.
std::vector<int> first_equal_points(const std::vector<Point>& points) {
  std::vector<int> slots(std::bit_ceil(2 * points.size() + 1), -1);
  std::vector<int> first(points.size());
  for (int p = 0; p < std::ssize(points); ++p) {
    std::uint64_t hash = 0;
    for (const double x : points[p]) hash = scrambled(hash ^ std::bit_cast<std::uint64_t>(x + 0.0));
    std::size_t slot = hash & (slots.size() - 1);
    while (slots[slot] >= 0 && points[slots[slot]] != points[p]) {
      slot = (slot + 1) & (slots.size() - 1);
    }
    if (slots[slot] < 0) slots[slot] = p;
    first[p] = slots[slot];
  }
  return first;
}

/// For each point, the first that differs from it only by rounding.
std::vector<int> first_seam_points(const vorotide::Surface& surface) {
  const std::vector<Point>& points = surface.points;
  // Finds the points on open edges. Each side of a triangle adds the hash of its other end to a
  // point, so the hashes cancel if all edges at the point have an even number of triangles.
  std::vector<std::uint64_t> open_ends(points.size());
  std::vector<double> reach(points.size());
  for (const auto& corners : surface.triangles) {
    for (int k = 0; k < 3; ++k) {
      const int a = corners[k];
      const int b = corners[(k + 1) % 3];
      open_ends[a] ^= scrambled(b);
      open_ends[b] ^= scrambled(a);
      const double length = (points[a] - points[b]).norm();
      reach[a] = std::max(reach[a], length / 100);
      reach[b] = std::max(reach[b], length / 100);
    }
  }
  Bounds bounds;
  for (const Point& point : points) bounds.stretch(point);
  const double rounding =
      std::min(1.001e-5 * std::max(bounds.high.maxCoeff(), -bounds.low.minCoeff()),
               1e-4 * (bounds.high - bounds.low).norm());

  // The points are sorted along this direction, which is skew so that few points of a part tie. Its
  // components add up to 1, so points within a tolerance on each axis are also within it along
  // this.
  const Point skew(0.2763, 0.3297, 0.394);
  std::vector<std::pair<double, int>> open;
  for (int p = 0; p < std::ssize(points); ++p) {
    if (open_ends[p] != 0) open.emplace_back(dot(skew, points[p] - bounds.low), p);
  }
  std::ranges::sort(open);
  std::vector<int> first(points.size());
  std::iota(first.begin(), first.end(), 0);
  for (auto here = open.begin(); here != open.end(); ++here) {
    const double limit = std::min(rounding, reach[here->second]);
    for (auto there = here + 1; there != open.end() && there->first <= here->first + limit;
         ++there) {
      const double gap = (points[here->second] - points[there->second]).cwiseAbs().maxCoeff();
      if (gap > std::min(limit, reach[there->second])) continue;
      const int a = find_root(first, here->second);
      const int b = find_root(first, there->second);
      first[std::max(a, b)] = std::min(a, b);
    }
  }
  for (int& point : first) point = first[point];
  return first;
}

/// Puts first[p] in the place of each point p. What remains keeps its order.
void replace_points(vorotide::Surface& surface, const std::vector<int>& first) {
  std::vector<int> numbers(first.size(), -1);
  std::size_t kept = 0;
  for (std::size_t t = 0; t < surface.triangles.size(); ++t) {
    const auto [a, b, c] = surface.triangles[t];
    if (first[a] == first[b] || first[b] == first[c] || first[c] == first[a]) continue;
    numbers[first[a]] = numbers[first[b]] = numbers[first[c]] = 0;
    surface.triangles[kept] = {first[a], first[b], first[c]};
    surface.patches[kept++] = surface.patches[t];
  }
  surface.triangles.resize(kept);
  surface.patches.resize(kept);
  std::vector<Point> used;
  for (std::size_t p = 0; p < numbers.size(); ++p) {
    if (numbers[p] < 0) continue;
    numbers[p] = static_cast<int>(used.size());
    used.push_back(surface.points[p]);
  }
  surface.points = std::move(used);
  for (auto& corners : surface.triangles) {
    for (int& corner : corners) corner = numbers[corner];
  }
}

}  // namespace

void weld_seams(vorotide::Surface& surface) {
  replace_points(surface, first_equal_points(surface.points));
  replace_points(surface, first_seam_points(surface));
}

}  // namespace vorotide::detail
