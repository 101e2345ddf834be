#pragma once

#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

/// Whether both have no solid, or equal ones.
bool same_solid(const Domain& a, const Domain& b);
/// Whether the domains hold the same points. They may differ in has_outside_sites().
bool same_region(const Domain& a, const Domain& b);
bool same_domain(const Domain& a, const Domain& b);

}  // namespace vorotide::detail
