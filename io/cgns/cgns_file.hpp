#pragma once

#include <filesystem>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Throws InputError, naming the file, unless this build can write CGNS.
void check_cgns_support(const std::filesystem::path& path);

/// Writes a 3D mesh that has passed check_indices(). A failed write leaves an old file as it was.
void write_cgns_file(const std::filesystem::path& path, const Mesh& mesh);

}  // namespace vorotide::detail
