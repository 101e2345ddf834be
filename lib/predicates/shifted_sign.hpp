#pragma once

#include <cmath>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/predicates/strict_arithmetic.hpp>

// Signs between two surfaces, one of which is shifted by (e, e^2, e^3) for an infinitesimal e. So
// no vertex of one lies in a triangle of the other, and no two of their edges meet.
namespace vorotide::detail {

/// The vector to - from, without rounding.
struct Arrow {
  const Point& from;
  const Point& to;
};

int exact_shifted_sign(const Arrow& u, const Arrow& v, const Arrow& w);

/// The sign of dot(cross(u, v), w), where w leads from the fixed surface to the shifted one. Zero
/// only if u and v are parallel.
inline int shifted_sign(const Arrow& u, const Arrow& v, const Arrow& w) {
  double value = 0;
  double size = 0;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3;
    const int j = (k + 2) % 3;
    const double left = (u.to[i] - u.from[i]) * (v.to[j] - v.from[j]);
    const double right = (u.to[j] - u.from[j]) * (v.to[i] - v.from[i]);
    const double along = w.to[k] - w.from[k];
    value += (left - right) * along;
    size += (std::abs(left) + std::abs(right) + 0x1p-900) * std::abs(along);
  }
  // A term takes eight roundings. The constants allow for underflow.
  if (std::abs(value) > 9 * 0x1p-53 * size + 0x1p-1000) [[likely]]
    return value > 0 ? 1 : -1;
  return exact_shifted_sign(u, v, w);
}

/// Tests a fixed line that crosses the plane of a shifted triangle. Bit k of the result is set if
/// shifted_sign() is positive for the line and the edge that starts at corner k. The line passes
/// through the triangle if all three bits are equal.
unsigned shifted_turns(const Arrow& line, const Point& a, const Point& b, const Point& c);

/// Whether a fixed segment passes through a shifted triangle, and whether a shifted segment passes
/// through a fixed triangle.
bool pierces_shifted(const Arrow& segment, const Point& a, const Point& b, const Point& c);
bool pierces_fixed(const Arrow& segment, const Point& a, const Point& b, const Point& c);

/// The share of the way along the arrow at which its line meets the plane of a, b and c, or NaN if
/// they are parallel. If the crossing lies within the arrow, its position is off by at most the
/// distance `slack`, or by a few roundings.
double crossing_share(const Point& a, const Point& b, const Point& c, const Arrow& arrow,
                      double slack);

}  // namespace vorotide::detail
