#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The cell across a face from its owner, also through a periodic side. At a wall it is `none`.
inline Mesh::Index cell_across(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  return sides.twin == Mesh::none ? sides.neighbor : mesh.face_sides[sides.twin].owner;
}

/// The same, but at a wall it is the owner.
inline Mesh::Index cell_across_or_owner(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Index across = cell_across(mesh, face);
  return across == Mesh::none ? mesh.face_sides[face].owner : across;
}

/// The position, among the points of a periodic face's twin, of the image of the face's first
/// point. The images of the following points come before it, in reverse order.
std::size_t start_in_twin(const Mesh& mesh, Mesh::Index face);

}  // namespace vorotide::detail
