#pragma once

#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/lib/solid_cut/pieces.hpp>

namespace vorotide::detail {

/// If the surface cuts the cell, `pieces` becomes its parts on the sides that are kept, the inner
/// ones first. Throws LimitError where the solid is thinner than its inset.
Overlap cut_cell(const Polyhedron& cell, const InsetSurface& surface, Pieces& pieces);

}  // namespace vorotide::detail
