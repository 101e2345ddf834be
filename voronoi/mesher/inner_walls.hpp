#pragma once

#include <vorotide/voronoi/mesher/zones.hpp>

namespace vorotide::detail::mesher {

/// Where bodies of one zone overlap or touch, removes the surface between them and its feature
/// curves from the request, so that the cells fill their union evenly. Returns whether anything was
/// removed. The sizes and the zones must then be made anew.
bool drop_inner_walls(Request& request, const Sizes& sizes, const Zones& zones);

}  // namespace vorotide::detail::mesher
