#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Cells that have been made from some cells of a mesh, their source.
struct MeshPart {
  /// Has points, faces, cells and twins of its own, and the same point arrays as the source.
  Mesh mesh;
  /// For each cell, the cell of the source whose arrays it takes. The list must be sorted.
  std::vector<Mesh::Index> parents;
  /// For each point, its index in the source, or `none` if it is new.
  std::vector<Mesh::Index> old_points;
};

/// Returns a mesh of the cells of `part` and the source's cells `rest`, which must be sorted. The
/// cells are in the order of their parents. The result has the source's periods, names and arrays,
/// and the cells of the part are measured anew.
///
/// A face of a cell in `rest` gets its neighbour or its twin back if the part has a face on the
/// same points as before. Otherwise it becomes a boundary face.
Mesh splice(const Mesh& source, std::span<const Mesh::Index> rest, const MeshPart& part);

/// A mesh without cells or arrays that has the periods and the names of this one.
Mesh labels_of(const Mesh& mesh);

/// Appends the rows of `more`, which must have the same type and number of components.
void append_rows(DataArray& array, const DataArray& more);

}  // namespace vorotide::detail
