#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The mesh with its cells sorted stably by their number of points. Throws InputError for a mesh
/// whose parts do not fit together.
Mesh sorted_by_point_count(const Mesh& mesh);

}  // namespace vorotide::detail
