#pragma once

#include <map>
#include <string>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// A name for each tag of the mesh's faces, and for -1, which stands for the untagged boundary.
///
/// Tags without a name of their own are xmin to zmax, then wall6 and so on. All names differ, start
/// with no digit, and hold only ASCII letters, digits, "_", "-" and ".", so that no solver's input
/// can take one for anything else. None starts with "periodic_".
std::map<int, std::string> patch_names(const Mesh& mesh);

/// For the periodic faces with a shift, such as periodic_xp_zm2 for (1, 0, -2).
std::string cyclic_name(const Shift& shift);

/// The array `id` if it has one whole number for each cell; otherwise the cells count from 0.
std::vector<std::int64_t> cell_ids(const Mesh& mesh);

}  // namespace vorotide::detail
