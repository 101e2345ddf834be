#pragma once

#include <filesystem>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Writes the cells as VTK polyhedra, or in two dimensions as polygons, with all arrays.
///
/// Face tags, periodic twins and periods go along as field data (see docs/output.md). Throws
/// InputError for a mesh whose parts do not fit together or a file that cannot be written; an old
/// file then stays whole.
void write_vtu(const std::filesystem::path& path, const Mesh& mesh);

/// Writes each face once as a polygon, with the arrays `owner`, `neighbor` and `tag` and its
/// owner's cell arrays. In two dimensions, writes the cells as polygons. Throws like write_vtu.
void write_vtp(const std::filesystem::path& path, const Mesh& mesh);

}  // namespace vorotide
