#include <vorotide/io/foam/foam_writer.hpp>
#include <vorotide/io/foam/poly_mesh.hpp>
#include <vorotide/io/patches/prism_layer.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh_quality/improve.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide {
namespace {

/// Calls improve(), and records the numbers of its edits in `summary`.
Mesh repaired_for_foam(const Mesh& mesh, FoamSummary& summary) {
  ImproveOptions options;
  // If the cells on both sides of a solid's surface are kept, an edit must suit both sides. Tiny
  // cells are then removed only if the target volume ratio is well above the default.
  if (find_array(mesh.cell_arrays, "inside") != nullptr) options.min_volume_ratio = 0.1;
  Improved improved = improve(mesh, options);
  summary = {.collapsed_edges = improved.collapsed_edges,
             .joined_faces = improved.joined_faces,
             .split_cells = improved.split_cells,
             .merged_cells = improved.merged_cells};
  summary.moved_points = improved.moved_points;
  return std::move(improved.mesh);
}

/// Adds the measures to `summary`, and returns the bad cells.
std::vector<Mesh::Index> measure_for_foam(const Mesh& mesh, FoamSummary& summary) {
  const detail::Survey survey(mesh);
  const detail::Survey::Totals totals = survey.totals();
  std::vector<Mesh::Index> bad_cells;
  if (totals.has_bad_cells) bad_cells = survey.cells_past({});
  summary.cells = mesh.cell_count();
  summary.volume = totals.volume;
  summary.bad_cells = bad_cells.size();
  summary.skewness = totals.skewness;
  summary.non_orthogonality = totals.non_orthogonality;
  return bad_cells;
}

FoamSummary write_polygon_case(const std::filesystem::path& path, Mesh polygons,
                               const FoamOptions& options) {
  FoamSummary summary;
  const double thickness =
      options.thickness == 0 ? detail::default_thickness(polygons) : options.thickness;
  if (options.improve) {
    // Polygons are improved in the plane z = 0.
    const double z = polygons.points[0].z();
    for (Point& point : polygons.points) point.z() = 0;
    polygons = repaired_for_foam(polygons, summary);
    for (Point& point : polygons.points) point.z() = z;
  }
  // checkMesh leaves the empty direction out of the aspect ratio, so the polygons are measured.
  detail::write_poly_mesh(path, detail::prism_layer(polygons, thickness),
                          measure_for_foam(polygons, summary), options.binary);
  summary.thickness = thickness;
  summary.volume *= thickness;
  return summary;
}

}  // namespace

FoamSummary write_foam(const std::filesystem::path& path, const Mesh& mesh) {
  return write_foam(path, mesh, {});
}

FoamSummary write_foam(const std::filesystem::path& path, const Mesh& mesh,
                       const FoamOptions& options) {
  if (mesh.dimension == 2) return write_polygon_case(path, detail::facing_up(mesh), options);
  detail::check_indices(mesh);
  if (mesh.cell_count() == 0) throw InputError("the mesh has no cells");
  FoamSummary summary;
  const Mesh repaired = options.improve ? repaired_for_foam(mesh, summary) : Mesh();
  const Mesh& cells = options.improve ? repaired : mesh;
  detail::write_poly_mesh(path, cells, measure_for_foam(cells, summary), options.binary);
  return summary;
}

}  // namespace vorotide
