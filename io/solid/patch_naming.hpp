#pragma once

#include <span>
#include <string>
#include <vector>
#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

struct FilePatches {
  /// The file's name without its folder and extensions.
  std::string stem;
  /// The file's patch names, which are unique. Faces without a name are in the patch "".
  std::vector<std::string>* names;
};

/// Whether the name is one that programs write for an unnamed part, such as "Body1" or "NONE".
bool is_default_name(std::string_view name);

/// Renames the patches as read_surface() describes. Afterwards all names differ and are UTF-8.
void name_patches(std::span<const FilePatches> files);

/// Puts the faces without a name into the patch "surface".
void name_patches_of_solid(vorotide::Surface& surface);

/// Splits the patches into pieces, each of which becomes a patch. `pieces` gives the piece of each
/// triangle, counted from 0 within its patch.
void name_pieces(vorotide::Surface& surface, std::span<const int> pieces);

}  // namespace vorotide::detail
