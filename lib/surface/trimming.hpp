#pragma once

#include <functional>
#include <vector>
#include <vorotide/lib/surface/features.hpp>

namespace vorotide::detail {

/// A triangle that is left after trimming. It is all or part of the surface's triangle `triangle`.
struct Remnant {
  std::array<Point, 3> corners;
  int triangle;
};

/// Says whether the surface is to be removed at a point of a triangle.
using IsDropped = std::function<bool(const Point&, int triangle)>;

/// Removes the parts of a surface for which `is_dropped` holds. Where such a part ends at one of
/// the `borders` that lies within `reach` of the triangle, the cut follows that border exactly.
/// Elsewhere the cut is accurate to a few times `reach`. A triangle that loses nothing stays whole.
std::vector<Remnant> trim_triangles(const SurfaceIndex& surface, const SegmentIndex& borders,
                                    double reach, const IsDropped& is_dropped);

}  // namespace vorotide::detail
