#pragma once

#include <optional>
#include <utility>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/lib/solid/triangle_tree.hpp>

namespace vorotide::detail {

/// Returns a pair of triangles for which triangles_collide() holds, if there is one. Takes nearly
/// linear time even for fans and other bundles of long, thin triangles, whose boxes all overlap.
std::optional<std::pair<int, int>> find_collision(const Surface& surface, const TriangleTree& tree);

}  // namespace vorotide::detail
