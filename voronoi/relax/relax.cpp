#include <fmt/format.h>

#include <numeric>
#include <vorotide/lib/solid/solid.hpp>
#include <vorotide/voronoi/relax/moments.hpp>
#include <vorotide/voronoi/relax/placement.hpp>
#include <vorotide/voronoi/relax/relax.hpp>
#include <vorotide/voronoi/relax/volumes.hpp>

namespace vorotide {
namespace {

struct LloydSurvey {
  double energy = 0;
  /// From each site to its centroid.
  std::vector<Point> pulls;
};

/// Passes each cell and its moments about its site to `take`, from several threads at once.
void find_moments(const CellManager& cells, const RelaxOptions& options,
                  const std::function<void(const Cell&, const detail::CellMoments&)>& take) {
  const detail::Density density(cells.domain(), options.size);
  std::vector<Point> centroids;
  std::vector<double> seconds;
  if (density.is_uniform()) cells.measure({.centroid = centroids, .second_moment = seconds});
  cells.for_each([&](const Cell& cell) {
    if (cell.status() == Status::unbounded) {
      throw InputError("an infinite cell has no centroid: relaxation needs a bounded domain");
    }
    if (density.is_uniform()) {
      take(cell, {.mass = cell.volume(),
                  .first = cell.volume() * (centroids[cell.id()] - cell.site()),
                  .second = seconds[cell.id()]});
    } else {
      take(cell, detail::cell_moments(cell, density, cells.domain().dimension()));
    }
  });
}

LloydSurvey survey_cells(const CellManager& cells, const RelaxOptions& options) {
  std::vector<double> energies(cells.index_bound());
  std::vector<Point> pulls(cells.index_bound(), Point::Zero());
  find_moments(cells, options, [&](const Cell& cell, const detail::CellMoments& moments) {
    if (!(moments.mass > 0)) return;
    const double radius = options.volumes.empty() ? cell.radius() : 0;
    energies[cell.id()] = moments.second - radius * radius * moments.mass;
    pulls[cell.id()] = moments.first / moments.mass;
  });
  for (const SiteId site : options.pinned) pulls[site] = Point::Zero();
  return {static_cast<double>(std::accumulate(energies.begin(), energies.end(), 0.0L)),
          std::move(pulls)};
}

/// Moves each site by `share` of the way to its centroid. A step that would leave a solid is
/// shortened, because any part of the way lowers the energy, and a site that stays inside cannot
/// lose its cell.
std::vector<Point> pulled_sites(const CellManager& cells, const LloydSurvey& survey, double share) {
  const Solid* const solid = cells.domain().as_solid();
  std::vector<Point> positions(cells.index_bound(), Point::Zero());
  cells.for_each([&](const Cell& cell) {
    Point step = share * survey.pulls[cell.id()];
    const auto leaves = [&] {
      return !solid->contains(cell.site() + step) && solid->contains(cell.site());
    };
    for (int tries = 1; solid != nullptr && leaves(); ++tries) step *= tries < 4 ? 0.5 : 0;
    positions[cell.id()] = cell.site() + step;
  });
  return positions;
}

Relaxation iterate_lloyd(CellManager& cells, const RelaxOptions& options) {
  const auto fit = [&] {
    return options.volumes.empty() ? 0 : fit_volumes(cells, options.volumes).error;
  };
  Relaxation result;
  result.volume_error = fit();
  LloydSurvey current = survey_cells(cells, options);
  result.energies.push_back(current.energy);
  // Only rounding or the quadrature of a size field can make a step fail to lower the energy. With
  // a size field, a shorter step may still succeed.
  const int tries = options.size ? 3 : 1;
  for (int made = 0, failures = 0; made < options.iterations && failures < tries;) {
    const detail::Placement before(cells);
    cells.move_all(pulled_sites(cells, current, 1.0 / (1 << failures)));
    const double volume_error = fit();
    LloydSurvey next = survey_cells(cells, options);
    if (!(next.energy < current.energy)) {
      before.restore(cells);
      ++failures;
      continue;
    }
    failures = 0;
    current = std::move(next);
    result.energies.push_back(current.energy);
    result.volume_error = volume_error;
    ++made;
    if (options.progress) options.progress(made);
  }
  return result;
}

}  // namespace

Relaxation relax(CellManager& cells, const RelaxOptions& options) {
  if (options.iterations < 0) {
    throw InputError(fmt::format("{} iterations cannot be made", options.iterations));
  }
  if (options.size && !options.volumes.empty()) {
    throw InputError("cells can follow a size field or have prescribed volumes, but not both");
  }
  for (const SiteId site : options.pinned) {
    if (!cells.has(site)) throw InputError("a pinned site is not among the cells");
  }
  const detail::Placement start(cells);
  try {
    return iterate_lloyd(cells, options);
  } catch (...) {
    start.restore(cells);
    throw;
  }
}

}  // namespace vorotide
