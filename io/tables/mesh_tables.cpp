#include <algorithm>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/io/tables/csv_fields.hpp>
#include <vorotide/io/tables/mesh_tables.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide {
namespace {

void append_point_fields(std::string& text, const Point& point) {
  // Adding zero turns -0 into 0.
  detail::append_fields(text, point.x() + 0.0, point.y() + 0.0, point.z() + 0.0);
}

}  // namespace

void write_cell_table(const std::filesystem::path& path, const Mesh& mesh) {
  detail::check_indices(mesh);
  detail::OutputFile file(path);
  std::string header = "cell,x,y,z,volume,region";
  std::vector<const DataArray*> arrays;
  for (const DataArray& array : mesh.cell_arrays) {
    if (array.name == "volume" || array.name == "centroid") continue;
    constexpr std::array<std::string_view, 5> taken = {"cell", "x", "y", "z", "region"};
    const bool is_taken = std::ranges::contains(taken, array.name);
    detail::append_names(header, {(is_taken ? "input_" : "") + array.name, {}, array.components});
    arrays.push_back(&array);
  }
  file.write(header + '\n');
  const detail::Survey survey(mesh);
  const detail::CellZones zones = detail::cell_zones(mesh);
  detail::write_items(file, mesh.cell_count(), [&](Mesh::Index cell, std::string& text) {
    detail::append_number(text, cell);
    append_point_fields(text, survey.cell(cell).centre);
    detail::append_fields(text, survey.cell(cell).volume);
    text += ',';
    if (!zones.of_cell.empty() && zones.of_cell[cell] >= 0)
      text += zones.names[zones.of_cell[cell]];
    for (const DataArray* array : arrays) detail::append_row(text, *array, cell);
    text += '\n';
  });
  file.commit();
}

void write_face_table(const std::filesystem::path& path, const Mesh& mesh) {
  detail::check_indices(mesh);
  detail::OutputFile file(path);
  file.write(
      "owner,neighbor,x,y,z,area,normal_x,normal_y,normal_z,distance,owner_distance,"
      "neighbor_distance,patch\n");
  const detail::Survey survey(mesh);
  const std::map<int, std::string> names = detail::patch_names(mesh);
  detail::write_items(file, mesh.face_count(), [&](Mesh::Index face, std::string& text) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.twin != Mesh::none && sides.twin < face) return;
    const Mesh::Index beyond = detail::cell_across(mesh, face);
    const auto& [centre, area] = survey.face(face);
    const Point normal = area.normalized();
    const Point& here = survey.cell(sides.owner).centre;
    const double depth = dot(normal, centre - here);
    detail::append_number(text, sides.owner);
    detail::append_fields(text, beyond);
    append_point_fields(text, centre);
    detail::append_fields(text, area.norm());
    append_point_fields(text, normal);
    if (beyond == Mesh::none) {
      detail::append_fields(text, depth, depth, 0);
    } else {
      const Point there =
          survey.cell(beyond).centre + detail::translation(mesh.periods, sides.shift);
      detail::append_fields(text, (there - here).norm(), depth, dot(normal, there - centre));
    }
    text += ',';
    if (sides.tag >= 0 || beyond == Mesh::none) text += names.at(sides.tag);
    text += '\n';
  });
  file.commit();
}

}  // namespace vorotide
