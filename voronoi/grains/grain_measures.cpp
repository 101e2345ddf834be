#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/grains/grain_measures.hpp>

namespace vorotide::detail {
namespace {

double area_of_flat_side(const Mesh& mesh, Mesh::Index face) {
  std::vector<Point> corners;
  gather_corners(mesh, face, mesh.face_sides[face].owner, corners);
  return mesh.dimension == 2 ? (corners[1] - corners[0]).norm() : face_shape(corners).area.norm();
}

/// The statistics of a group of grains. Of the figures in `asked`, this sets only the mean
/// diameter.
GrainStatistics statistics_of(const std::vector<const Grain*>& grains, double all_volume,
                              int dimension) {
  GrainStatistics result = {.count = grains.size()};
  std::vector<double> asked, diameters, sphericities;
  for (const Grain* grain : grains) {
    asked.push_back(equivalent_diameter(grain->asked_volume, dimension));
    diameters.push_back(grain->diameter);
    sphericities.push_back(grain->sphericity);
    result.reached.share += grain->volume / all_volume;
    result.volume_error =
        std::max(result.volume_error, std::abs(grain->volume / grain->asked_volume - 1));
  }
  result.asked.diameter = mean_and_spread(asked).mean;
  const MeanAndSpread size = mean_and_spread(diameters);
  result.reached.diameter = size.mean;
  result.reached.diameter_spread = size.spread();
  const MeanAndSpread shape = mean_and_spread(sphericities);
  result.reached.sphericity = shape.mean;
  result.sphericity_deviation = shape.deviation;
  return result;
}

}  // namespace

double equivalent_diameter(double volume, int dimension) {
  return size_of_cell(2 * dimension * volume / std::numbers::pi, dimension);
}

double sphericity_of(double volume, double surface_area, int dimension) {
  return 2 * dimension * volume / equivalent_diameter(volume, dimension) / surface_area;
}

void measure_grains(const Mesh& mesh, std::vector<Grain>& grains) {
  const auto& ids = cell_values<std::int64_t>(mesh, "id");
  const auto& volumes = cell_values<double>(mesh, "volume");
  const auto& surfaces = cell_values<double>(mesh, "surface_area");
  const auto& centroids = cell_values<double>(mesh, "centroid");
  for (Grain& grain : grains) grain = {grain.phase, grain.orientation, grain.asked_volume};
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    Grain& grain = grains[ids[cell]];
    grain.volume += volumes[cell];
    grain.surface_area += surfaces[cell];
    grain.centroid += volumes[cell] / grain.volume * (Point(&centroids[3 * cell]) - grain.centroid);
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      Mesh::Index beyond = sides.owner == cell ? sides.neighbor : sides.owner;
      if (sides.twin != Mesh::none) beyond = mesh.face_sides[sides.twin].owner;
      if (beyond == Mesh::none) continue;
      if (ids[beyond] != ids[cell]) {
        grain.neighbors.push_back(ids[beyond]);
      } else if (is_flat_side(sides)) {
        grain.surface_area -= area_of_flat_side(mesh, face);
      }
    }
  }
  for_indices(grains.size(), 1024, [&](std::size_t id) {
    Grain& grain = grains[id];
    grain.diameter = equivalent_diameter(grain.volume, mesh.dimension);
    grain.sphericity = sphericity_of(grain.volume, grain.surface_area, mesh.dimension);
    detail::sort_without_repeats(grain.neighbors);
  });
}

std::vector<GrainStatistics> grain_statistics(std::span<const Grain> grains,
                                              std::span<const Phase> phases,
                                              double asked_sphericity, int dimension) {
  std::vector<std::vector<const Grain*>> groups(phases.size() + 1);
  double volume = 0;
  double sum_of_diameters = 0;
  for (const Grain& grain : grains) {
    groups[grain.phase].push_back(&grain);
    groups.back().push_back(&grain);
    volume += grain.volume;
    sum_of_diameters += phases[grain.phase].diameter;
  }
  std::vector<GrainStatistics> results;
  results.reserve(groups.size());
  for (const auto& group : groups) {
    results.push_back(statistics_of(group, volume, dimension));
    results.back().asked.sphericity = asked_sphericity;
  }

  // The options give only the ratios of the diameters. They are scaled so that the grains fill the
  // domain.
  GrainStatistics& all = results.back();
  const auto count = static_cast<double>(grains.size());
  const double unit = all.asked.diameter * count / sum_of_diameters;
  double variance = 0;
  for (std::size_t k = 0; k < phases.size(); ++k) {
    const double diameter = unit * phases[k].diameter;
    results[k].name = phases[k].name;
    results[k].asked = {phases[k].share, diameter, phases[k].diameter_spread, asked_sphericity};
    variance += static_cast<double>(results[k].count) / count *
                (std::pow(diameter * phases[k].diameter_spread, 2) +
                 std::pow(diameter - all.asked.diameter, 2));
  }
  all.asked.share = 1;
  all.asked.diameter_spread =
      phases.size() == 1 ? phases[0].diameter_spread : std::sqrt(variance) / all.asked.diameter;
  return results;
}

}  // namespace vorotide::detail
