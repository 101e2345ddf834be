#pragma once

#include <vorotide/lib/convex/convex_body.hpp>
#include <vorotide/lib/polytope/halfspace_set.hpp>

namespace vorotide::detail {

/// The true intersection: the skeleton without the far box and the symbolic pushes.
ConvexBody body_of(const HalfspaceSet& set);

}  // namespace vorotide::detail
