#pragma once

#include <filesystem>
#include <span>
#include <vorotide/lib/mesh/mesh.hpp>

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
};

/// Writes a .vtp file, all or nothing.
void write_shapes(const std::filesystem::path& path, const Shapes& shapes);

/// For each face the name of its tag, or "", as the array `patch`.
DataArray patch_array(const Mesh& mesh);

}  // namespace vorotide::detail
