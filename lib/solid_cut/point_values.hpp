#pragma once

#include <span>
#include <vorotide/lib/solid_cut/pieces.hpp>

namespace vorotide::detail {

/// A point that a cut has made in a cell of the mesh.
struct NewPoint {
  Point position;
  /// Its corners are point numbers of the mesh.
  CutName name;
  Mesh::Index cell;
};

/// The mesh's point arrays at the `old` points and then at the `added` ones. Real values are
/// interpolated, so that a linear field stays linear. Other values are copied from the point that
/// has the largest weight in that interpolation.
std::vector<DataArray> point_arrays_at(const Mesh& mesh, std::span<const Mesh::Index> old,
                                       std::span<const NewPoint> added);

}  // namespace vorotide::detail
