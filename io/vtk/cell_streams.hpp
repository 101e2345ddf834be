#pragma once

#include <memory>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// A mesh's cells as VTK lists them.
struct CellStreams {
  /// Cell c has points[offsets[c]] up to points[offsets[c + 1]]: in order around a polygon, each
  /// once for a polyhedron.
  std::vector<Mesh::Index> offsets;
  std::vector<Mesh::Index> points;
  /// For polyhedra. From face_starts[c]: the number of faces, then for each its number of points
  /// and the points, counter-clockwise from outside. One more start marks the end.
  std::vector<Mesh::Index> face_starts;
  std::unique_ptr<Mesh::Index[]> faces;
  /// The field arrays `face_tags`, `face_twins`, `periods` and `mesh_size`; see docs/output.md.
  std::vector<DataArray> records;
};

/// Throws InputError for a mesh whose parts do not fit together.
CellStreams cell_streams(const Mesh& mesh);

}  // namespace vorotide::detail
