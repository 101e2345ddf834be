#pragma once

#include <vorotide/lib/convex/convex_body.hpp>
#include <vorotide/lib/polytope/halfspace_set.hpp>

namespace vorotide::detail {

/// The true intersection of the halfspaces, without the far box and the symbolic perturbation.
ConvexBody body_of(const HalfspaceSet& set);

}  // namespace vorotide::detail
