#include <fmt/format.h>

#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/grains/grain_measures.hpp>
#include <vorotide/voronoi/grains/polycrystal_state.hpp>
#include <vorotide/voronoi/grains/shaping.hpp>
#include <vorotide/voronoi/grains/stretch.hpp>
#include <vorotide/voronoi/grains/voxels.hpp>

namespace vorotide {
namespace {

void check_grain_options(const Domain& domain, const GrainOptions& options) {
  if (options.flat_sides && domain.periodic_axes() == Axes::none)
    throw InputError("flat sides are for a periodic box; those of any other box are flat already");
  if (options.iterations < 0)
    throw InputError(fmt::format("{} iterations cannot be made", options.iterations));
  if (!(options.sphericity >= 0 && options.sphericity <= 1))
    throw InputError(fmt::format("the sphericity is {}, not from 0 to 1", options.sphericity));
  // Regularising an empty mesh checks the lengths now, before the grains have been computed.
  regularize(Mesh(), {.min_edge = options.min_edge, .relative_edge = options.relative_edge});
}

std::vector<Grain> planned_grains(const detail::GrainPlan& plan, const CellManager& cells,
                                  const Point& factors) {
  detail::CarefulSum squeezed_volume;
  for (const SiteId id : cells.ids()) squeezed_volume += cells[id].volume();
  const double volume = static_cast<double>(squeezed_volume) * factors.prod();
  std::vector<Grain> grains;
  grains.reserve(plan.volumes.size());
  for (std::size_t id = 0; id < plan.volumes.size(); ++id)
    grains.push_back({plan.phase_of[id], plan.orientations[id], plan.volumes[id] * volume});
  return grains;
}

void add_grain_arrays(Mesh& mesh, std::span<const Grain> grains, const CellManager& cells,
                      bool has_radii) {
  std::vector<std::int64_t> phases;
  std::vector<double> radii, angles, quaternions;
  for (const std::int64_t id : detail::cell_values<std::int64_t>(mesh, "id")) {
    const Orientation& orientation = grains[id].orientation;
    radii.push_back(cells[SiteId(id)].radius());
    phases.push_back(grains[id].phase);
    angles.insert(angles.end(), orientation.euler_bunge().begin(), orientation.euler_bunge().end());
    quaternions.insert(quaternions.end(), orientation.quaternion().begin(),
                       orientation.quaternion().end());
  }
  if (has_radii) mesh.cell_arrays.push_back({"radius", std::move(radii)});
  mesh.cell_arrays.push_back({"phase", std::move(phases)});
  mesh.cell_arrays.push_back({"euler_bunge", std::move(angles), 3});
  mesh.cell_arrays.push_back({"quaternion", std::move(quaternions), 4});
}

}  // namespace

// The sides are cut before short edges are collapsed. Then no warped face is ever cut, and the
// short edges that the cuts make are collapsed with the others.
void Polycrystal::State::finish_mesh(const GrainOptions& options) {
  const auto begin = [&](std::string_view stage) {
    if (options.progress) options.progress(stage, 0);
  };
  std::vector<Point> centroids;
  if (options.flat_sides) {
    begin("cutting the sides");
    detail::measure_grains(mesh, grains);
    for (const Grain& grain : grains) centroids.push_back(grain.centroid);
    mesh = detail::with_flat_sides(mesh);
  }
  if (options.min_edge > 0 || options.relative_edge > 0) {
    begin("collapsing short edges");
    Regularized clean =
        regularize(mesh, {.min_edge = options.min_edge, .relative_edge = options.relative_edge});
    edges = {clean.short_edges_before, clean.short_edges_left, clean.shortest_edge};
    mesh = std::move(clean.mesh);
  }
  detail::measure_grains(mesh, grains);
  for (std::size_t id = 0; id < centroids.size(); ++id) grains[id].centroid = centroids[id];
}

Polycrystal::Polycrystal(const Domain& domain, const GrainOptions& options) {
  check_grain_options(domain, options);
  const Point factors = detail::stretch_factors(options.stretch, domain.dimension());
  const detail::GrainPlan plan = detail::plan_grains(options, domain.dimension());
  State state = {
      domain, factors,
      detail::shape_grains(detail::squeezed(domain, factors), plan.volumes, factors, options)};
  state.grains = planned_grains(plan, state.cells, factors);
  state.mesh = state.cells.mesh();
  detail::stretch_back(state.mesh, domain, factors);
  add_grain_arrays(state.mesh, state.grains, state.cells, factors == Point::Ones());
  state.finish_mesh(options);
  state.statistics =
      detail::grain_statistics(state.grains, plan.phases, options.sphericity, domain.dimension());
  state_ = std::make_shared<const State>(std::move(state));
}

const Domain& Polycrystal::domain() const { return state_->domain; }
std::span<const Grain> Polycrystal::grains() const { return state_->grains; }
std::span<const GrainStatistics> Polycrystal::phases() const {
  return std::span(state_->statistics).first(state_->statistics.size() - 1);
}
const GrainStatistics& Polycrystal::statistics() const { return state_->statistics.back(); }
const Mesh& Polycrystal::mesh() const { return state_->mesh; }
const Polycrystal::Edges& Polycrystal::edges() const { return state_->edges; }

Voxels Polycrystal::voxels(const std::array<std::int64_t, 3>& counts) const {
  Voxels voxels = detail::voxel_grid(domain(), mesh(), counts);
  detail::fill_voxels(voxels, state_->cells, state_->factors);
  return voxels;
}

}  // namespace vorotide
