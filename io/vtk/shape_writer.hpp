#pragma once

#include <filesystem>
#include <span>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::detail {

/// Polygons or polylines over shared points. Shape k has the points indices[offsets[k]] up to
/// indices[offsets[k + 1]].
struct Shapes {
  bool lines = false;
  std::span<const Point> points;
  std::span<const Mesh::Index> offsets;
  std::span<const Mesh::Index> indices;
  std::span<const DataArray> shape_arrays;
  std::span<const DataArray> point_arrays;
  /// The name of the array of the polygons' areas. If a polygon is split, its value there is
  /// divided among the parts in proportion to their areas.
  std::string_view area_array;
};

/// Writes a .vtp file atomically. A concave polygon is written as its FaceParts.
void write_shapes(const std::filesystem::path& path, const Shapes& shapes,
                  const VtkOptions& options = {});

/// Writes tetrahedra, or triangles for `dimension` 2, as a .vtu file. `shapes.offsets` is not read.
void write_simplices(const std::filesystem::path& path, int dimension, const Shapes& shapes,
                     const VtkOptions& options);

/// As the public write_vtu(), to a file that the caller commits.
void write_vtu(OutputFile& file, const Mesh& mesh, const VtkOptions& options);

}  // namespace vorotide::detail
