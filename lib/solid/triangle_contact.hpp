#pragma once

#include <array>
#include <span>
#include <vorotide/lib/basics/point.hpp>

// Exact, for closed triangles of positive area.
namespace vorotide::detail {

using Corners = std::array<Point, 3>;

inline Corners corners_of(std::span<const Point> points, const std::array<int, 3>& triangle) {
  return {points[triangle[0]], points[triangle[1]], points[triangle[2]]};
}

bool triangle_holds(const Corners& triangle, const Point& point);

/// Whether the ray from `start` along x passes through the triangle, once it is moved aside by an
/// infinitesimal that takes it past all edges. `start` is not on the triangle.
bool ray_crosses(const Corners& triangle, const Point& start);

/// Whether two triangles have more in common than their shared corners and the edge between those.
bool triangles_collide(const Corners& first, const Corners& second);

}  // namespace vorotide::detail
