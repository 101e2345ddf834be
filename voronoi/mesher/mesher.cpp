#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/voronoi/mesher/budget.hpp>
#include <vorotide/voronoi/mesher/folds.hpp>
#include <vorotide/voronoi/mesher/inner_walls.hpp>
#include <vorotide/voronoi/mesher/layers.hpp>
#include <vorotide/voronoi/mesher/polish.hpp>
#include <vorotide/voronoi/mesher/refinement.hpp>
#include <vorotide/voronoi/mesher/relaxation.hpp>
#include <vorotide/voronoi/mesher/selection.hpp>
#include <vorotide/voronoi/mesher/walls.hpp>

namespace vorotide {
namespace detail::mesher {
namespace {

Layout place_sites(const Request& request, const Sizes& sizes, const Zones& zones) {
  Layout layout;
  const BoxTree pinned = tree_of_points(request.pinned, std::identity());
  for (const Point& point : request.pinned) {
    const double size = sizes.at(point);
    const int chamber = zones.of_point(point, (request.bounds.high - request.bounds.low).norm());
    if (!zones.is_meshed(chamber))
      throw InputError(
          fmt::format("the pinned site {} is not in the space to mesh", point_text(point)));
    pinned.within(point, 1e-6 * size, [&](int other) {
      if (other < std::ssize(layout.sites))
        throw InputError(fmt::format("the pinned site {} is given twice", point_text(point)));
    });
    layout.sites.push_back({.position = point,
                            .size = size,
                            .chamber = chamber,
                            .pinned = static_cast<int>(layout.sites.size())});
  }
  add_edge_sites(request, sizes, zones, layout);
  add_wall_sites(request, zones, layout);
  add_volume_sites(request, sizes, zones, layout);
  return layout;
}

/// The Voronoi diagram of all sites, and what the later steps need to know of the earlier ones.
struct RoughMesh {
  Mesh mesh;
  /// The site of each cell.
  std::vector<Site> cells;
  Creases creases;
  std::size_t expected_cells;
  double closed_share;
};

RoughMesh voronoi_cells(Request& request) {
  std::optional<Sizes> sizes(request);
  check_memory_roughly(request, *sizes);
  auto zones = std::make_unique<Zones>(request, *sizes);
  if (drop_inner_walls(request, *sizes, *zones)) {
    zones.reset();
    zones = std::make_unique<Zones>(request, sizes.emplace(request));
  }
  refine_sizes(request, *sizes, zones);
  zones->check();
  const double count = expected_cells(request, *sizes, *zones).total() +
                       expected_layer_cells(request, *sizes, *zones);
  check_memory(count, expected_wall_faces(request, *sizes, *zones));
  const std::size_t expected = static_cast<std::size_t>(count) + 1;

  request.report("placing sites", expected);
  Layout layout = place_sites(request, *sizes, *zones);
  request.report("building cells", expected);
  std::vector<int> site_of;
  const CellManager diagram = relaxed_diagram(request, *zones, layout, site_of);
  for (Site& site : layout.sites) site.zone = zones->zone_of(site.chamber);
  const double closed_share = zones->closed_share();
  // Memory peaks while the diagram and its mesh both exist, so the zones are freed first.
  zones.reset();
  Mesh mesh = diagram.mesh();
  const auto& ids = detail::cell_values<std::int64_t>(mesh, "id");
  std::vector<Site> cells(ids.size());
  for_indices(ids.size(), 8192,
              [&](std::size_t cell) { cells[cell] = layout.sites[site_of[ids[cell]]]; });
  mesh.cell_arrays.clear();
  return {std::move(mesh), std::move(cells), std::move(layout.creases), expected, closed_share};
}

/// A cell in a place that is too narrow for it may have been dropped or merged.
void check_pinned_cells(const Request& request, std::span<const Site> cells) {
  std::vector<bool> has_cell(request.pinned.size());
  for (const Site& site : cells) {
    if (site.pinned >= 0) has_cell[site.pinned] = true;
  }
  for (std::size_t k = 0; k < has_cell.size(); ++k) {
    if (has_cell[k]) continue;
    throw InputError(
        fmt::format("the pinned site {} has no room for a cell; give a smaller size there",
                    point_text(request.pinned[k])));
  }
}

void label_cells(const Request& request, std::span<const Site> cells, Mesh& mesh) {
  const auto add_array = [&](const char* name, int Site::* member) {
    std::vector<std::int64_t> values(cells.size());
    std::ranges::transform(cells, values.begin(), member);
    mesh.cell_arrays.push_back({name, std::move(values)});
  };
  if (!request.zone_names.empty()) add_array("zone", &Site::zone);
  if (!request.pinned.empty()) add_array("pinned", &Site::pinned);
  mesh.tag_names = request.tag_names;
  mesh.tag_types = request.tag_types;
  mesh.zone_names = request.zone_names;
}

void describe(const Request& request, MesherResult& result) {
  Mesh& mesh = result.mesh;
  const Survey survey(mesh);
  const Survey::Totals totals = survey.totals();
  result.volume = totals.volume;
  result.non_orthogonality = totals.non_orthogonality;
  result.skewness = totals.skewness;
  if (totals.has_bad_cells) result.bad_cells = survey.cells_past({});

  const DataArray* layers = find_array(mesh.cell_arrays, "layer");
  std::map<int, MesherResult::Patch> patches;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none) continue;
    MesherResult::Patch& patch = patches[sides.tag];
    const double area = survey.face(face).area.norm();
    ++patch.faces;
    patch.area += area;
    if (!request.is_layered[sides.tag]) continue;
    const bool has_layers = std::get<std::vector<std::int64_t>>(layers->values)[sides.owner] > 0;
    patch.layered = patch.layered.value_or(0) + (has_layers ? area : 0);
  }
  for (auto& [tag, patch] : patches) {
    patch.name = request.tag_names[tag];
    patch.type = request.tag_types[tag];
    if (patch.layered) *patch.layered /= patch.area;
    result.patches.push_back(std::move(patch));
  }

  std::vector<double> volumes(mesh.cell_count());
  for_indices(volumes.size(), 1 << 14,
              [&](Index cell) { volumes[cell] = survey.cell(cell).volume; });
  set_array(mesh.cell_arrays, {"id", all_indices(mesh.cell_count())});
  set_array(mesh.cell_arrays, {"volume", std::move(volumes)});
}

}  // namespace
}  // namespace detail::mesher

MesherResult make_mesh(const Surface& surface, const MesherOptions& options) {
  using namespace detail::mesher;
  if (options.progress) options.progress("finding the space", 0);
  Request request(surface, options);
  auto [mesh, cells, creases, expected, closed_share] = voronoi_cells(request);
  MesherResult result = {.mesh = std::move(mesh), .closed_share = closed_share};
  request.report("finishing walls", expected);
  keep_meshed_cells(request, cells, result.mesh);
  simplify_walls(request, cells, result.mesh);
  drop_crumbs(request, cells, result.mesh);
  snap_walls(request, creases, cells, result.mesh);
  {
    const Inspection inspection = polish(request, cells, result.mesh);
    make_folds(find_folds(request, cells, result.mesh), inspection, result.mesh);
  }
  detail::drop_unused_points(result.mesh);
  check_pinned_cells(request, cells);
  label_cells(request, cells, result.mesh);
  cells = std::vector<Site>();
  if (options.layers.count > 0) {
    request.report("adding layers", expected);
    add_layers(request, result.mesh);
  }
  request.report("checking", expected);
  describe(request, result);
  return result;
}

}  // namespace vorotide
