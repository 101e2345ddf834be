#pragma once

#include <filesystem>
#include <span>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Where piece `part` of `cells.pvtu` goes: `cells_p0.vtu` and so on, beside it.
std::filesystem::path pvtu_piece(const std::filesystem::path& index, int part);

/// Writes the index by which ParaView opens the pieces with these numbers as one mesh. They are
/// written with write_vtu, and have the arrays that `like` has. Throws InputError for a name that
/// XML cannot hold or a file that cannot be written; an old file then stays whole.
void write_pvtu_index(const std::filesystem::path& index, std::span<const int> parts,
                      const Mesh& like);

/// A whole mesh as one piece, and its index.
void write_pvtu(const std::filesystem::path& index, const Mesh& mesh);

}  // namespace vorotide
