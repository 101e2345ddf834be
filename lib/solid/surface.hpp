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
  /// The triangles of each connected part. Those of one part are oriented consistently.
  std::vector<std::vector<int>> shells;

  void turn_over(int triangle);
};

/// Welds equal points and finds the neighbours of each triangle. Throws InputError unless the
/// triangles form a closed manifold. It does not check for self-intersections.
Surface closed_surface(std::span<const Point> points, std::span<const std::array<int, 3>> triangles,
                       std::span<const int> patches);

/// "(x, y, z)", for messages.
std::string point_text(const Point& point);

}  // namespace vorotide::detail
