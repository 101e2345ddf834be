#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/vtk/face_writer.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>

namespace vorotide {
namespace {

const DataArray& group_array(const Mesh& mesh, const std::string& name) {
  if (const DataArray* array = find_array(mesh.cell_arrays, name)) return *array;
  std::string names;
  for (const DataArray& array : mesh.cell_arrays) names += (names.empty() ? "" : ", ") + array.name;
  throw InputError(fmt::format("the cells have no array '{}' to group them by; they have {}", name,
                               names.empty() ? "none" : names));
}

bool rows_differ(const DataArray& array, Mesh::Index a, Mesh::Index b) {
  const auto differ = [&](const auto& values) {
    const auto row = [&](Mesh::Index k) { return values.begin() + k * array.components; };
    return !std::equal(row(a), row(a + 1), row(b));
  };
  return a != b && std::visit(differ, array.values);
}

}  // namespace

std::vector<Mesh::Index> detail::chosen_faces(const Mesh& mesh, const VtkOptions& options) {
  if (!detail::chooses_faces(options)) return all_indices(std::ssize(mesh.face_sides));
  check_indices(mesh);
  const DataArray* const groups =
      options.faces_between.empty() ? nullptr : &group_array(mesh, options.faces_between);
  return collect<Mesh::Index>(mesh.face_count(), 16384, [&](Mesh::Index face, auto& out) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if ((options.outer_faces && sides.neighbor == Mesh::none) ||
        (groups != nullptr &&
         rows_differ(*groups, sides.owner, detail::cell_across_or_owner(mesh, face))))
      out.push_back(face);
  });
}

DataArray detail::patch_array(const Mesh& mesh, std::span<const Mesh::Index> faces) {
  std::vector<std::string> names;
  names.reserve(faces.size());
  for (const Mesh::Index face : faces) {
    const int tag = mesh.face_sides[face].tag;
    names.push_back(tag >= 0 && tag < std::ssize(mesh.tag_names) ? mesh.tag_names[tag] : "");
  }
  return {"patch", std::move(names)};
}

void detail::add_owner_arrays(const Mesh& mesh, std::span<const Mesh::Index> faces,
                              const VtkOptions& options, std::vector<DataArray>& arrays) {
  std::vector<Mesh::Index> cells(faces.size());
  const auto add = [&](const DataArray& array, const std::string& prefix) {
    DataArray by_face = select_rows(array, cells);
    by_face.name.insert(0, prefix);
    while (find_array(arrays, by_face.name) != nullptr) by_face.name.insert(0, "cell_");
    arrays.push_back(std::move(by_face));
  };
  for (std::size_t k = 0; k < faces.size(); ++k) cells[k] = mesh.face_sides[faces[k]].owner;
  if (std::ranges::contains(cells, Mesh::none)) return;
  for (const DataArray& array : mesh.cell_arrays) add(array, "");
  if (options.faces_between.empty()) return;
  for (std::size_t k = 0; k < faces.size(); ++k)
    cells[k] = detail::cell_across_or_owner(mesh, faces[k]);
  add(group_array(mesh, options.faces_between), "neighbor_");
}

void detail::write_chosen_faces(const std::filesystem::path& path, const Mesh& mesh,
                                std::span<const Mesh::Index> faces,
                                std::span<const DataArray> arrays, std::string_view area_array,
                                const VtkOptions& options) {
  Mesh chosen;
  if (detail::chooses_faces(options)) {
    chosen = {.points = mesh.points, .point_arrays = mesh.point_arrays};
    for (const Mesh::Index face : faces) append_face(chosen, mesh.points_of(face), {});
    drop_unused_points(chosen);
  }
  const Mesh& shown = detail::chooses_faces(options) ? chosen : mesh;
  write_shapes(path,
               {mesh.dimension == 2, shown.points, shown.face_offsets, shown.face_points, arrays,
                shown.point_arrays, area_array},
               options);
}

void write_vtp(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options) {
  if (mesh.dimension != 3 && !detail::chooses_faces(options)) {
    const detail::CellStreams streams = detail::cell_streams(mesh);
    detail::write_shapes(path,
                         {false, mesh.points, streams.offsets, streams.points, mesh.cell_arrays,
                          mesh.point_arrays, "volume"},
                         options);
    return;
  }
  const std::vector<Mesh::Index> faces = detail::chosen_faces(mesh, options);
  std::vector<std::int64_t> owners;
  std::vector<std::int64_t> neighbors;
  std::vector<std::int64_t> tags;
  for (const Mesh::Index face : faces) {
    owners.push_back(mesh.face_sides[face].owner);
    neighbors.push_back(mesh.face_sides[face].neighbor);
    tags.push_back(mesh.face_sides[face].tag);
  }
  std::vector<DataArray> arrays = {
      {"owner", std::move(owners)}, {"neighbor", std::move(neighbors)}, {"tag", std::move(tags)}};
  if (!mesh.tag_names.empty()) arrays.push_back(detail::patch_array(mesh, faces));
  detail::add_owner_arrays(mesh, faces, options, arrays);
  detail::write_chosen_faces(path, mesh, faces, arrays, "", options);
}

void write_vtp(const std::filesystem::path& path, const Mesh& mesh) { write_vtp(path, mesh, {}); }

}  // namespace vorotide
