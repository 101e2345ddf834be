#pragma once

#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

/// Whether both have no solid, or copies of the same one.
bool same_solid(const Domain& a, const Domain& b);
bool same_domain(const Domain& a, const Domain& b);

}  // namespace vorotide::detail
