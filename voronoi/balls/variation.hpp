#pragma once

#include <vorotide/voronoi/balls/ball_cut.hpp>

namespace vorotide::detail {

/// The derivatives of an energy with respect to one site.
struct SiteDerivative {
  PlainVector position;
  double weight = 0;

  SiteDerivative& operator+=(const SiteDerivative& other) {
    position += other.position;
    weight += other.weight;
    return *this;
  }
};

/// The derivatives of an energy with respect to the measures of one cell.
struct CellCoefficients {
  double volume = 0;
  PlainVector centroid;
  double free_area = 0;
  /// By side of the outline.
  std::span<const double> area;
};

/// Returns the derivative of a cell's share of the energy with respect to its own site. Sets
/// beyond[side] to the derivative of that share with respect to the site beyond the side.
SiteDerivative vary_cell(const Sites& sites, Slot slot, const BallCut& cell,
                         const CellCoefficients& coefficients, std::vector<SiteDerivative>& beyond);

}  // namespace vorotide::detail
