#pragma once

#include <vorotide/lib/polytope/halfspace_set.hpp>
#include <vorotide/lib/polytope/polytope.hpp>

namespace vorotide::detail {

/// The faults in the topology. A vertex counts as ideal, that is at infinity, if one of its planes
/// has a number below `far_planes`.
std::vector<Polytope::Fault> diagnose(const Skeleton& skeleton, Skeleton::Index far_planes);

/// The faults in the topology or, if there are none, the edges that are not convex and the
/// halfspaces that are violated.
std::vector<Polytope::Fault> diagnose(const HalfspaceSet& set);

}  // namespace vorotide::detail
