#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// As cut_to_box(), but the result stays periodic: each face in a side of the box has the side's
/// tag and is the twin of a face in the opposite side. If the periods lie along the axes, the
/// points of twins differ in that one coordinate only.
Mesh with_flat_sides(const Mesh& mesh);

/// Whether a face lies in a side of the box, in a mesh from with_flat_sides().
inline bool is_flat_side(const Mesh::Sides& sides) {
  return sides.twin != Mesh::none && sides.tag >= 0 && sides.tag < 6;
}

/// For each cell of a mesh with flat sides, the largest cell that has the same `id`. The result is
/// empty for any other mesh, and if the array `id` or `volume` is missing.
std::vector<Mesh::Index> largest_pieces(const Mesh& mesh);

}  // namespace vorotide::detail
