#pragma once

#include <filesystem>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide {

/// Reads STL, OBJ, PLY or OFF, chosen by the extension, which ".gz" may follow. The solids of an
/// ASCII STL file and the groups of an OBJ file become patches. Throws InputError, naming the
/// file, if it is malformed or does not bound a solid.
Solid read_solid(const std::filesystem::path& path);

}  // namespace vorotide
