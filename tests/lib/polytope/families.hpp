#pragma once

#include <cmath>
#include <numbers>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::test {

/// Planes that touch the unit sphere along a Fibonacci spiral.
inline std::vector<Halfspace> fibonacci_planes(int count) {
  std::vector<Halfspace> sides;
  for (int k = 0; k < count; ++k) {
    const double z = 1 - (2 * k + 1.0) / count;
    const double angle = k * std::numbers::pi * (3 - std::sqrt(5.0));
    const double radius = std::sqrt(1 - z * z);
    sides.push_back({{radius * std::cos(angle), radius * std::sin(angle), z}, 1});
  }
  return sides;
}

/// Low and high side of each axis in turn.
inline std::vector<Halfspace> cube_planes(const Point& centre = Point::Zero()) {
  std::vector<Halfspace> sides;
  for (int k = 0; k < 6; ++k) {
    const Point normal = Point::Unit(k / 2) * (k % 2 == 0 ? -1 : 1);
    sides.push_back({normal, 1 + normal.dot(centre)});
  }
  return sides;
}

/// The base z = 0 comes first, and all others meet in (0, 0, 1).
inline std::vector<Halfspace> pyramid_planes(int slopes) {
  std::vector<Halfspace> sides = {{{0, 0, -1}, 0}};
  for (int k = 0; k < slopes; ++k) {
    const double angle = 2 * std::numbers::pi * k / slopes;
    sides.push_back({{std::cos(angle), std::sin(angle), 1}, 1});
  }
  return sides;
}

}  // namespace vorotide::test
