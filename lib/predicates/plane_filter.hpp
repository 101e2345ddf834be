#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/predicates/strict_arithmetic.hpp>

// The floating-point stage of the signs that shape a cell, in coordinates relative to its site.
//
// With u = 2^-53, a Plane stands for a true plane (n, d), scaled so that max |n_k| is about 1, with
//
//   |error of n_k| <= 4u        |error of d| <= 25u (|d| + slack).
//
// For a bisector, the offset q to the other site is given within 3u max |q_k|, and scaling adds one
// rounding. Then n.q is good to 24u of itself and the weight term to 4u, and `slack` is the part
// of those two that cancels in d. The bounds below follow from these two by counting roundings,
// with or without fused multiply-adds.

namespace vorotide::detail {

inline constexpr double unit_roundoff = 0x1p-53;
/// Added to every bound, to cover underflow.
inline constexpr double underflow_margin = 1e-290;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The halfspace x X + y Y + z Z <= d.
struct alignas(32) Plane {
  double x, y, z, d;

  Point normal() const { return {x, y, z}; }
};

/// A vertex, with the margin that excess() must exceed in magnitude for its sign to be certain. The
/// error of each coordinate is at most margin / 3.
struct alignas(32) Corner {
  double x, y, z, margin;

  Point position() const { return Point(&x); }
  double size() const { return std::abs(x) + std::abs(y) + std::abs(z); }
};

/// The amount that each unit of a plane's slack adds to a corner's margin.
inline constexpr double slack_margin = 32 * unit_roundoff;

/// What evaluating excess() adds to a margin, for each unit of the corner's size: 4u from n, 4u
/// from rounding and 25u from d, which near a tie is no larger than the corner.
inline constexpr double evaluation_margin = 40 * unit_roundoff;

/// Cramer's rule gives a corner as X / W. A component of a cross product is at most 2 and within
/// 20u, so W is within 3 (20u + 8u) + 18u, and X_k within the sum over the three planes of
/// 20u |d| + 50u (|d| + slack) + 6u |d|. Dividing adds 2u of the corner, which is under 12u / |W|.
inline constexpr double determinant_error = 128 * unit_roundoff;
inline constexpr double offset_error = 80 * unit_roundoff;
inline constexpr double slack_error = 160 * unit_roundoff;
/// A determinant W below this is too uncertain to use. Above it, dividing by W instead of by
/// W - determinant_error changes a bound by less than 1%.
inline constexpr double least_determinant = 128 * determinant_error;

inline double largest_component(const Point& p) {
  return std::max(std::max(std::abs(p[0]), std::abs(p[1])), std::abs(p[2]));
}

/// The plane between a site with `radius` at the origin and one with `other_radius` at q.
inline Plane bisector(const Point& q, double radius, double other_radius, double& slack) {
  const double longest = largest_component(q);
  if (longest < underflow_margin) [[unlikely]] {
    slack = infinity;
    return {0, 0, 0, 0};
  }
  const double scale = 1 / longest;
  Plane plane = {q[0] * scale, q[1] * scale, q[2] * scale, 0};
  const double along = plane.x * q[0] + plane.y * q[1] + plane.z * q[2];
  const double weight = (radius - other_radius) * scale * (radius + other_radius);
  plane.d = 0.5 * (along + weight);
  slack = std::min(along, std::abs(weight));
  return plane;
}

/// Positive where the corner is beyond the plane.
inline double excess(const Plane& plane, const Corner& corner) {
  return (plane.x * corner.x + plane.y * corner.y) + (plane.z * corner.z - plane.d);
}

/// The determinant of the three normals, with an error of at most determinant_error.
inline double determinant(const Plane& a, const Plane& b, const Plane& c) {
  return dot(a.normal(), cross(b.normal(), c.normal()));
}

/// The corner at a position whose coordinates are each within 12u of the truth.
inline Corner rounded_corner(const Point& position) {
  Corner corner = {position[0], position[1], position[2], 0};
  corner.margin = 2 * evaluation_margin * corner.size() + underflow_margin;
  return corner;
}

}  // namespace vorotide::detail
