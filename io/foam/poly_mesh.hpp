#pragma once

#include <filesystem>
#include <span>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Writes the case that write_foam() describes for a valid 3D mesh, without improving or measuring
/// the mesh. Needs about 12 bytes of extra memory per face.
void write_poly_mesh(const std::filesystem::path& path, const Mesh& mesh,
                     std::span<const Mesh::Index> bad_cells, bool binary);

}  // namespace vorotide::detail
