#pragma once

#include <vorotide/voronoi/grains/grain_options.hpp>

namespace vorotide::detail {

/// The size, phase and orientation of each grain, before it has a position.
struct GrainPlan {
  /// Their shares add up to 1, and their diameters have any unit.
  std::vector<Phase> phases;
  /// These are by grain. The volumes add up to 1.
  std::vector<double> volumes;
  std::vector<int> phase_of;
  std::vector<Orientation> orientations;
};

/// Throws as Polycrystal does for the count, the phases and the sizes.
GrainPlan plan_grains(const GrainOptions& options, int dimension);

struct MeanAndSpread {
  double mean = 0;
  /// The standard deviation of the values themselves, and not an estimate for a larger population.
  double deviation = 0;

  double spread() const { return deviation / mean; }
};
MeanAndSpread mean_and_spread(const std::vector<double>& values);

}  // namespace vorotide::detail
