#pragma once

#include <vorotide/voronoi/mesher/zones.hpp>

// Helpers that go through the volume of one cube of the octree in Chambers.
namespace vorotide::detail::mesher {

/// The chamber of a point in a cube.
inline int chamber_in_cube(const Zones& zones, std::size_t cube, const Point& point) {
  const Cube& own = zones.cubes()[cube];
  if (zones.of_cube(cube) != Chambers::none && (point - own.middle).norm() < own.clearance)
    return zones.of_cube(cube);
  return zones.of_point(point, 1.2 * std::max(own.side, own.size));
}

/// Halves the part of a cube that lies within the bounds until `is_whole(block, range)` holds, and
/// then calls `visit(block, range)`. The range bounds the cell sizes in the block. A cube that lies
/// wholly outside the zones has no blocks.
template <class IsWhole, class Visit>
void for_each_block(const Request& request, const Sizes& sizes, const Zones& zones,
                    std::size_t cube, const IsWhole& is_whole, const Visit& visit) {
  const Cube& own = zones.cubes()[cube];
  if (own.clearance > 0.87 * own.side && !zones.is_meshed(zones.of_cube(cube))) return;
  const auto divide = [&](this const auto& self, const Point& low, double side) -> void {
    const Bounds block = {low, request.bounds.high.cwiseMin(Point(low.array() + side))};
    const Point edges = block.high - block.low;
    if (least_of(edges, request.dimension) <= 0) return;
    const Sizes::Range range = sizes.over(low + edges / 2, edges.norm() / 2);
    if (is_whole(block, range)) return visit(block, range);
    for (int part = 0; part < 1 << request.dimension; ++part)
      self(low + side / 2 * Point(part & 1, (part >> 1) & 1, part >> 2), side / 2);
  };
  divide(own.low, own.side);
}

}  // namespace vorotide::detail::mesher
