#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The position, among the points of a periodic face's twin, of the image of the face's first
/// point. The images of the following points come before it, in reverse order.
std::size_t start_in_twin(const Mesh& mesh, Mesh::Index face);

}  // namespace vorotide::detail
