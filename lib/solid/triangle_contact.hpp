#pragma once

#include <array>
#include <span>
#include <vorotide/lib/basics/point.hpp>

// These tests are exact. Triangles must have a positive area, and include their edges and corners.
namespace vorotide::detail {

using Corners = std::array<Point, 3>;

inline Corners corners_of(std::span<const Point> points, const std::array<int, 3>& triangle) {
  return {points[triangle[0]], points[triangle[1]], points[triangle[2]]};
}

bool triangle_holds(const Corners& triangle, const Point& point);

/// Whether the ray from `start` in the direction +x passes through the triangle. The ray is
/// perturbed symbolically so that it meets no edge. `start` must not lie on the triangle.
bool ray_crosses(const Corners& triangle, const Point& start);

/// Whether two triangles have more in common than their shared corners and the edge between those.
bool triangles_collide(const Corners& first, const Corners& second);

}  // namespace vorotide::detail
