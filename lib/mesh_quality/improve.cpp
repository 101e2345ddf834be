#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/mesh_quality/improver.hpp>
#include <vorotide/lib/mesh_quality/smooth_walls.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide {
namespace {

/// An edit changes the first ring of cells around a bad cell, and tidying up after it changes the
/// second. The third ring is loaded but never changed, so that the faces of the second have both
/// their cells.
constexpr std::uint8_t frozen_ring = 3;
constexpr std::uint8_t beyond_rings = frozen_ring + 1;

void check_improve_options(const ImproveOptions& options) {
  const auto check = [](const char* name, double value, bool is_right, const char* range) {
    if (!is_right) throw InputError(fmt::format("{} is {}, not {}", name, value, range));
  };
  const double angle = options.max_non_orthogonality;
  check("max_non_orthogonality", angle, angle > 0 && angle <= 90, "above 0 and at most 90");
  check("wall_angle", options.wall_angle, options.wall_angle >= 0 && options.wall_angle <= 90,
        "from 0 to 90");
  check("max_skewness", options.max_skewness, options.max_skewness > 0, "positive");
  for (const auto& [name, share] : {std::pair("min_volume_ratio", options.min_volume_ratio),
                                    {"boundary_slack", options.boundary_slack},
                                    {"min_flatness", options.min_flatness},
                                    {"relative_edge", options.relative_edge}}) {
    check(name, share, share >= 0 && share <= 1, "from 0 to 1");
  }
}

/// What a survey of the whole mesh finds.
class Findings {
 public:
  using Index = Mesh::Index;

  Findings(const Mesh& mesh, const ImproveOptions& options)
      : rings(mesh.cell_count(), beyond_rings), mesh_(mesh) {
    const detail::Survey survey(mesh);
    const detail::Tariff tariff(options);
    detail::for_indices(mesh.face_count(), 2048, [&](Index face) {
      thread_local std::vector<Point> corners;
      const Index owner = mesh.face_sides[face].owner;
      double flatness = 1;
      bool has_short_edge = false;
      if (options.min_flatness > 0 || options.relative_edge > 0) {
        detail::gather_corners(mesh, face, owner, corners);
        flatness = detail::flatness_of(corners);
        double shortest = (corners.back() - corners[0]).squaredNorm();
        for (std::size_t k = 1; k < corners.size(); ++k)
          shortest = std::min(shortest, (corners[k] - corners[k - 1]).squaredNorm());
        const double size = detail::size_of_cell(survey.cell(owner).volume, mesh.dimension);
        has_short_edge = std::sqrt(shortest) < options.relative_edge * size;
      }
      if (!has_short_edge && tariff.of_face(survey.quality(face), flatness, true) == 0) return;
      for (const Index cell : {owner, detail::cell_across_or_owner(mesh_, face)})
        set(rings[cell], 0);
    });
    detail::for_indices(rings.size(), 1024, [&](Index cell) {
      Point gap = Point::Zero();
      double surface = 0;
      for (const Index face : mesh.faces_of(cell)) {
        gap += (mesh.face_sides[face].owner == cell ? 1 : -1) * survey.face(face).area;
        surface += survey.face(face).area.lpNorm<1>();
      }
      // A cell that seems open is marked too, so that it gets a full check when it is loaded.
      if (tariff.of_cell(survey.cell(cell)) > 0 || gap.lpNorm<1>() > 1e-9 * surface)
        rings[cell] = 0;
    });
  }

  /// Each ring has the cells that share a point, or an image of one, with those before it.
  void grow_rings(const detail::PointImages& images) {
    std::vector<std::uint8_t> points(mesh_.points.size());
    for (std::uint8_t ring = 1; ring <= frozen_ring; ++ring) {
      for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
        if (rings[cell] != ring - 1) continue;
        for (const Index face : mesh_.faces_of(cell)) {
          for (Index point : mesh_.points_of(face)) {
            for (; points[point] == 0; point = images.next(point)) points[point] = 1;
          }
        }
      }
      const auto reached =
          detail::collect<Index>(mesh_.face_count(), 8192, [&](Index face, auto& out) {
            if (std::ranges::none_of(mesh_.points_of(face),
                                     [&](Index point) { return points[point] != 0; }))
              return;
            out.insert(out.end(),
                       {mesh_.face_sides[face].owner, detail::cell_across_or_owner(mesh_, face)});
          });
      for (const Index cell : reached) rings[cell] = std::min(rings[cell], ring);
    }
  }

  /// For each cell, 0 if it needs work, and otherwise the number of its ring around such cells.
  std::vector<std::uint8_t> rings;

 private:
  static void set(std::uint8_t& ring, std::uint8_t value) {
    std::atomic_ref(ring).store(value, std::memory_order_relaxed);
  }

  const Mesh& mesh_;
};

Improved improve_bad_cells(const Mesh& mesh, const ImproveOptions& options) {
  Findings findings(mesh, options);
  const detail::PointImages images(mesh);
  if (std::ranges::min(findings.rings) == 0) findings.grow_rings(images);
  std::vector<Mesh::Index> near, rest;
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    (findings.rings[cell] == beyond_rings ? rest : near).push_back(cell);
  }
  near = detail::in_spatial_order(mesh, near);
  detail::IncidenceGraph graph = detail::graph_of(mesh, near, images, 1);
  std::vector<bool> frozen;
  frozen.reserve(near.size());
  for (const Mesh::Index cell : near) frozen.push_back(findings.rings[cell] == frozen_ring);
  const DataArray* const zone = find_array(mesh.cell_arrays, "zone");
  const auto* const zones =
      zone != nullptr ? std::get_if<std::vector<std::int64_t>>(&zone->values) : nullptr;
  detail::Penalties penalties(graph, options, std::move(frozen));
  const detail::RemedyCounts made = detail::Improver(graph, penalties, {options, zones}).run();

  Improved result = {{}, made[0], made[1], made[2], made[3], made[4]};
  for (const detail::NodeId cell : graph.nodes(mesh.dimension)) {
    result.bad_cells += !penalties.is_frozen(cell) && penalties.is_rejected(cell) ? 1 : 0;
  }
  result.mesh = detail::mesh_of(graph, mesh, rest);
  return result;
}

}  // namespace

Improved improve(const Mesh& mesh, const ImproveOptions& options) {
  check_improve_options(options);
  detail::check_indices(mesh);
  if (mesh.cell_count() == 0) throw InputError("the mesh has no cells");
  if (detail::space_of(mesh) != mesh.dimension)
    throw InputError("the polygons do not lie in the plane z = 0");
  const bool smooths = mesh.dimension == 3 && options.wall_angle > 0 && options.boundary_slack > 0;
  const std::optional<Mesh> smooth =
      smooths ? detail::with_smooth_walls(mesh, options.wall_angle) : std::nullopt;
  Improved result = improve_bad_cells(smooth ? *smooth : mesh, options);
  if (!smooth) return result;
  result.joined_faces += mesh.face_count() - smooth->face_count();
  detail::restore_volume(result.mesh, detail::Survey(mesh).volume(),
                         detail::Tariff(options).limits());
  return result;
}

}  // namespace vorotide
