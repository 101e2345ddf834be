#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// All cells, in the order in which the list of faces first mentions them. About half of a cell's
/// faces are stored with its neighbours, and a loop in this order still finds those in the cache.
std::vector<Mesh::Index> cells_by_face(const Mesh& mesh);

}  // namespace vorotide::detail
