#pragma once

#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

/// The outline of a surface in the plane at height `z`, extruded into strips from z = -`reach` to
/// `reach`. For queries in the plane z = 0 the strips act as curves. If the whole surface lies at
/// one z, its outline is its rim and the borders between its patches. The surface must have been
/// through weld_seams(), and the result has been too.
vorotide::Surface upright_section(const vorotide::Surface& surface, double z, double reach);

}  // namespace vorotide::detail
