#pragma once

#include <vorotide/voronoi/grains/grain_plan.hpp>
#include <vorotide/voronoi/grains/polycrystal.hpp>

namespace vorotide::detail {

/// The diameter of the ball or disc with that volume.
double equivalent_diameter(double volume, int dimension);
double sphericity_of(double volume, double surface_area, int dimension);

/// Sets the measures and the neighbours of each grain from the mesh. The faces that
/// with_flat_sides() has cut through a grain do not count as its surface.
void measure_grains(const Mesh& mesh, std::vector<Grain>& grains);

/// For each phase, and last for all grains together.
std::vector<GrainStatistics> grain_statistics(std::span<const Grain> grains,
                                              std::span<const Phase> phases,
                                              double asked_sphericity, int dimension);

}  // namespace vorotide::detail
