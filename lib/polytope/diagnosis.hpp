#pragma once

#include <vorotide/lib/polytope/halfspace_set.hpp>
#include <vorotide/lib/polytope/polytope.hpp>

namespace vorotide::detail {

/// What is wrong with the topology. A vertex on a plane below `far_planes` is ideal.
std::vector<Polytope::Fault> diagnose(const Skeleton& skeleton, Skeleton::Index far_planes);

/// The same, and if that is sound, edges that are not convex and halfspaces that do not hold.
std::vector<Polytope::Fault> diagnose(const HalfspaceSet& set);

}  // namespace vorotide::detail
