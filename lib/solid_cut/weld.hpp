#pragma once

#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/lib/solid_cut/pieces.hpp>

namespace vorotide::detail {

/// Merges the ends of the edges that exist only because of the inset, or that are shorter than
/// `tolerance` times the size of their piece. Drops the faces that vanish, which may be all faces
/// of a piece.
///
/// Vertices of the original cells stay as they are, since uncut cells share them. A merge is not
/// made if some piece would then fail is_proper_surface(). Points keep their numbers, even if they
/// are no longer used.
void weld(Pieces& pieces, const InsetSurface& surface, double tolerance);

}  // namespace vorotide::detail
