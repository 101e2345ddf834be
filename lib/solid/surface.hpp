#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// A closed manifold of triangles with area, as Solid describes it.
struct Surface {
  std::vector<Point> points;
  std::vector<std::array<int, 3>> triangles;
  std::vector<std::array<int, 3>> neighbors;
  std::vector<int> patches;
  /// The triangles of each connected part. Those of one part face the same side.
  std::vector<std::vector<int>> shells;

  void turn_over(int triangle);
};

/// Welds and joins the triangles, and throws InputError unless they are such a manifold. Whether
/// it crosses itself is not looked at.
Surface closed_surface(std::span<const Point> points, std::span<const std::array<int, 3>> triangles,
                       std::span<const int> patches);

/// "(x, y, z)", for messages.
std::string point_text(const Point& point);

}  // namespace vorotide::detail
