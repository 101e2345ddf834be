#pragma once

#include <vorotide/voronoi/grains/polycrystal.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {

/// Whether the domain is an orthogonal box with no further walls, so that no voxel lies outside it.
bool fills_its_bounds(const Domain& domain);

/// Throws what Polycrystal::voxels() would, so that bad counts can be refused before the grains are
/// computed.
void check_voxels(const Domain& domain, const std::array<std::int64_t, 3>& counts);

/// A grid over the domain, with no grains filled in yet. `mesh` must fill the domain, and gives the
/// bounds where the domain's own box does not.
Voxels voxel_grid(const Domain& domain, const Mesh& mesh,
                  const std::array<std::int64_t, 3>& counts);

/// Finds the grain of each voxel, where the grains are these cells stretched by the factors.
void fill_voxels(Voxels& voxels, const CellManager& cells, const Point& factors);

}  // namespace vorotide::detail
