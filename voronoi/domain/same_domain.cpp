#include <algorithm>
#include <vorotide/voronoi/domain/same_domain.hpp>

namespace vorotide::detail {

bool same_solid(const Domain& a, const Domain& b) {
  const auto data = [](const Solid* solid) { return solid ? solid->points().data() : nullptr; };
  return data(a.as_solid()) == data(b.as_solid());
}

bool same_domain(const Domain& a, const Domain& b) {
  const auto same_facets = [](const auto& wall, const auto& other) {
    return std::ranges::equal(wall, other, [](const Halfspace& x, const Halfspace& y) {
      return x.normal == y.normal && x.offset == y.offset;
    });
  };
  return a.dimension() == b.dimension() && a.has_box() == b.has_box() &&
         a.periodic_axes() == b.periodic_axes() && a.low() == b.low() && a.high() == b.high() &&
         a.edges() == b.edges() && std::ranges::equal(a.walls(), b.walls(), same_facets) &&
         same_solid(a, b);
}

}  // namespace vorotide::detail
