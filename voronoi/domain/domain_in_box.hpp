#pragma once

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

/// The part of a domain without a box that lies between two corners. Throws InputError if the
/// domain has a box.
inline Domain domain_in_box(const Domain& domain, const Point& low, const Point& high) {
  if (domain.has_box()) throw InputError("only a domain without a box can be cut to one");
  Domain box = domain.dimension() == 2 ? Domain::rectangle(low.head<2>(), high.head<2>())
                                       : Domain::box(low, high);
  for (const std::vector<Halfspace>& facets : domain.walls()) box = box.wall(facets);
  return domain.has_outside_sites() ? box.with_outside_sites() : box;
}

}  // namespace vorotide::detail
