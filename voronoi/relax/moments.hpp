#pragma once

#include <vorotide/voronoi/basics/cell.hpp>
#include <vorotide/voronoi/relax/density.hpp>

namespace vorotide::detail {

/// The integrals over a cell of w, w x and w |x|^2, with x measured from the site. The weight is w
/// = 1 / size^(dimension + 2), with which Lloyd's method gives cells of that size.
struct CellMoments {
  double mass = 0;
  Point first = Point::Zero();
  double second = 0;
};

/// For a bounded cell, convex or not. The weight is taken as linear between the site and the
/// vertices, so a uniform one is integrated exactly.
CellMoments cell_moments(const Cell& cell, const Density& density, int dimension);

}  // namespace vorotide::detail
