#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vorotide/apps/diagram/padded_bounds.hpp>

namespace vorotide::cli {

namespace {

/// The spacing s of a grid of `count` points with these extents: the product of (extent / s + 1)
/// is `count`.
double grid_spacing(const Point& extents, std::size_t count) {
  double above = 4 * extents.maxCoeff();
  double below = 0;
  for (int step = 0; step < 100; ++step) {
    const double middle = (below + above) / 2;
    ((extents.array() / middle + 1).prod() > static_cast<double>(count) ? below : above) = middle;
  }
  return above;
}

}  // namespace

std::vector<double> Bounds::numbers() const {
  std::vector<double> list;
  for (int axis = 0; axis < dimension; ++axis) list.insert(list.end(), {low[axis], high[axis]});
  return list;
}

std::string Bounds::text() const {
  std::string words;
  for (const double number : numbers())
    words += fmt::format("{}{}", words.empty() ? "" : " ", number);
  return words;
}

Bounds padded_bounds(std::span<const Point> points, int dimension) {
  Bounds bounds = {dimension};
  if (!points.empty()) bounds.low = bounds.high = points[0];
  for (const Point& point : points) {
    bounds.low = bounds.low.cwiseMin(point);
    bounds.high = bounds.high.cwiseMax(point);
  }
  return padded_bounds(bounds, points.size());
}

Bounds padded_bounds(Bounds tight, std::size_t count) {
  const double spacing = tight.low == tight.high ? 1 : grid_spacing(tight.high - tight.low, count);
  for (int axis = 0; axis < tight.dimension; ++axis) {
    const double magnitude = std::max(-tight.low[axis], tight.high[axis]);
    const double padding = std::max(spacing / 2, 1e-14 * magnitude);
    tight.low[axis] -= padding;
    tight.high[axis] += padding;
  }
  return tight;
}

}  // namespace vorotide::cli
