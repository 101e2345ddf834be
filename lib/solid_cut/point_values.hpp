#pragma once

#include <span>
#include <vorotide/lib/solid_cut/pieces.hpp>

namespace vorotide::detail {

/// A point that a cut has made in a cell of the mesh.
struct NewPoint {
  Point position;
  /// By the mesh's point numbers.
  CutName name;
  Mesh::Index cell;
};

/// The mesh's point arrays at the `old` points and then at the `added` ones. Real values are
/// interpolated, and a linear field stays linear. Others come from the point of most weight.
std::vector<DataArray> point_arrays_at(const Mesh& mesh, std::span<const Mesh::Index> old,
                                       std::span<const NewPoint> added);

}  // namespace vorotide::detail
