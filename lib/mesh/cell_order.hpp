#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The cells as the faces first name them. Half of a cell's faces are stored with its neighbours,
/// and in this order those are still in the cache.
std::vector<Mesh::Index> cells_by_face(const Mesh& mesh);

}  // namespace vorotide::detail
