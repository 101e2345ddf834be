#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Where the image of a periodic face's first point is among the points of its twin. The others
/// follow backwards from there.
std::size_t start_in_twin(const Mesh& mesh, Mesh::Index face);

}  // namespace vorotide::detail
