#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

/// One edge of one triangle. It runs from the triangle's corner `corner` to the next.
struct TriangleSide {
  /// The numbers of its two points, the lower first.
  std::array<int, 2> ends;
  int triangle;
  int corner;
};

/// The sides of all triangles, sorted by their ends and then by triangle.
std::vector<TriangleSide> sorted_sides(std::span<const std::array<int, 3>> triangles);

/// Keeps the first of the triangles on the same three points, such as the two sides of a sheet.
void drop_repeated_triangles(vorotide::Surface& surface);

/// Calls `visit(sides)` for each edge, with a span of the sides that lie on it.
template <class Visit>
void for_each_edge(std::span<const std::array<int, 3>> triangles, Visit&& visit) {
  const std::vector<TriangleSide> sides = sorted_sides(triangles);
  for (std::size_t first = 0, end = 0; first < sides.size(); first = end) {
    while (end < sides.size() && sides[end].ends == sides[first].ends) ++end;
    visit(std::span(sides).subspan(first, end - first));
  }
}

}  // namespace vorotide::detail
