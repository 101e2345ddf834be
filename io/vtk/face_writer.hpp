#pragma once

#include <filesystem>
#include <span>
#include <vorotide/io/vtk/mesh_writer.hpp>

// The steps of writing some or all faces of a mesh as a .vtp file.
namespace vorotide::detail {

/// Whether the options ask for only some of the faces.
inline bool chooses_faces(const VtkOptions& options) {
  return options.outer_faces || !options.faces_between.empty();
}

/// The faces that the options choose, in rising order. Throws InputError if the mesh lacks the
/// array that they name.
std::vector<Mesh::Index> chosen_faces(const Mesh& mesh, const VtkOptions& options);

/// The array `patch`, which has the name of each face's tag, or "".
DataArray patch_array(const Mesh& mesh, std::span<const Mesh::Index> faces);

/// Adds the cell arrays of the faces' owners, with the prefix `cell_` if a name is taken. If the
/// options have `faces_between`, also adds that array for the cells on the other side, with the
/// prefix `neighbor_`.
void add_owner_arrays(const Mesh& mesh, std::span<const Mesh::Index> faces,
                      const VtkOptions& options, std::vector<DataArray>& arrays);

/// Writes the faces as polygons, or in two dimensions as lines, with only the points that they use.
/// `area_array` is as in Shapes.
void write_chosen_faces(const std::filesystem::path& path, const Mesh& mesh,
                        std::span<const Mesh::Index> faces, std::span<const DataArray> arrays,
                        std::string_view area_array, const VtkOptions& options);

}  // namespace vorotide::detail
