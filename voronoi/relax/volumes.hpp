#pragma once

#include <span>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide {

struct VolumeFit {
  /// Newton steps taken.
  int steps = 0;
  /// The largest relative error of a volume: at most 1e-6, and usually below 1e-8.
  double error = 0;
};

/// Sets the radii so that the cells have these volumes, scaled to fill the domain. Sites stay.
///
/// `volumes` has index_bound() elements and is indexed by SiteId. Throws InputError, and leaves the
/// cells as they were, for a volume that is not positive, a site that has no cell even without
/// radii, an infinite cell, or volumes that cannot be reached, as in a domain of several separate
/// parts.
VolumeFit fit_volumes(CellManager& cells, std::span<const double> volumes);

}  // namespace vorotide
