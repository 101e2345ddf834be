#pragma once

#include <functional>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/relax/size_field.hpp>

namespace vorotide {

struct RelaxOptions {
  /// Fewer are made if the energy stops falling.
  int iterations = 30;
  SizeField size;
  /// If given, the cells get these volumes, as by fit_volumes(), at the start and after every move.
  /// Excludes `size`.
  std::span<const double> volumes;
  /// Called after each iteration with the number made so far.
  std::function<void(int)> progress;
};

struct Relaxation {
  /// At the start and after each iteration, falling: the integral over all cells of the squared
  /// distance to the site. Radii that stay fixed take their square off that, and a size field
  /// weights it by 1 / size^(dimension + 2).
  std::vector<double> energies;
  /// As in VolumeFit, if volumes were given.
  double volume_error = 0;
};

/// Lloyd's method: moves every site to its cell's centroid, again and again. A site does not
/// leave a solid, but goes part of the way. Sites without a cell stay.
///
/// Throws InputError for a bad option or an infinite cell, and leaves the cells as they were.
Relaxation relax(CellManager& cells, const RelaxOptions& options = {});

}  // namespace vorotide
