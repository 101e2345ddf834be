#pragma once

#include <functional>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/relax/size_field.hpp>

namespace vorotide {

struct RelaxOptions {
  /// The most iterations to make. Fewer are made if the energy stops falling.
  int iterations = 30;
  /// The relative sizes at which the cells should arrive. Without it they are all equal.
  SizeField size;
  /// If given, the cells get these volumes, as by fit_volumes(), at the start and after every move.
  /// It cannot be combined with `size`.
  std::span<const double> volumes;
  /// Called after each iteration with the number made so far.
  std::function<void(int)> progress;
  /// These sites stay where they are, as for wells and probes.
  std::vector<SiteId> pinned;
};

struct Relaxation {
  /// The energy at the start and after each iteration, which falls. It is the integral over all
  /// cells of the squared distance to the site. If the sites have fixed radii, the squared radius
  /// is subtracted from that distance. A size field weights it by 1 / size^(dimension + 2).
  std::vector<double> energies;
  /// If volumes were given, the largest relative error of one.
  double volume_error = 0;
};

/// Lloyd's method: moves every site to its cell's centroid, again and again. If a centroid is
/// outside a solid, its site goes only part of the way. Sites without a cell stay.
///
/// Throws InputError for a bad option or an infinite cell, and leaves the cells as they were.
Relaxation relax(CellManager& cells, const RelaxOptions& options = {});

}  // namespace vorotide
