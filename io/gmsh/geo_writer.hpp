#pragma once

#include <filesystem>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Writes the cells as a geometry for Gmsh to mesh: a physical volume for each `id`, a physical
/// surface for each tag, and periodic faces tied together.
///
/// Edges below a thousandth of their cells' size are collapsed; regularize() removes longer ones.
/// Throws InputError for a mesh that is empty, broken or not in 3D and for a failed write, after
/// which an old file is still whole.
void write_geo(const std::filesystem::path& path, const Mesh& mesh);

}  // namespace vorotide
