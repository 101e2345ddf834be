#pragma once

#include <functional>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/basics/rings.hpp>

namespace vorotide::detail {

/// Replaces the outlines of a planar region with holes by simple polygons. The region lies to the
/// left of its outlines, as seen from the side that `normal` points to. Each hole gets two new
/// edges, and no point is added. The new edges depend only on the positions, so the same region
/// with the opposite orientation gets the same edges.
void bridge_holes(Rings& outlines, const Point& normal,
                  const std::function<const Point&(Rings::Index)>& position);

}  // namespace vorotide::detail
