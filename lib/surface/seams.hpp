#pragma once

#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

/// Merges points that are equal, and points on open edges that differ only by rounding. Removes the
/// triangles that are left with fewer than three points, and the unused points.
///
/// The tolerance is the error of writing six digits: 1e-5 of the largest coordinate, but at most
/// 1e-4 of the surface's diagonal and a hundredth of the longest edge at either point. A closed
/// surface keeps its shape exactly. The points must be finite, and each triangle must have a patch.
void weld_seams(vorotide::Surface& surface);

}  // namespace vorotide::detail
