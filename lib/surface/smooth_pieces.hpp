#pragma once

#include <vector>
#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

/// Divides each patch into smooth pieces, and returns the piece of each triangle. The pieces of a
/// patch are numbered from 0 by falling area.
///
/// A piece ends where the surface turns by more than `angle` degrees, at open edges and where more
/// than two triangles of the patch meet. Triangles may face either way. They share their points,
/// as after weld_seams(), and each has a patch.
std::vector<int> smooth_pieces(const vorotide::Surface& surface, double angle);

}  // namespace vorotide::detail
