#include <fmt/core.h>

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide {

Domain Domain::box(const Point& low, const Point& high) {
  Domain domain;
  domain.low_ = low;
  domain.high_ = high;
  for (int axis = 0; axis < 3; ++axis) domain.edges_[axis][axis] = high[axis] - low[axis];
  domain.check();
  return domain;
}

Domain Domain::triclinic(const Point& origin, const Point& a, const Point& b, const Point& c) {
  Domain domain;
  domain.low_ = origin;
  domain.high_ = origin + a + b + c;
  domain.edges_ = {a, b, c};
  domain.check();
  return domain;
}

Domain Domain::rectangle(const Eigen::Vector2d& low, const Eigen::Vector2d& high) {
  Domain domain;
  domain.dimension_ = 2;
  domain.low_.head<2>() = low;
  domain.high_.head<2>() = high;
  for (int axis = 0; axis < 2; ++axis) domain.edges_[axis][axis] = high[axis] - low[axis];
  domain.check();
  return domain;
}

Domain Domain::unbounded(int dimension) {
  if (dimension != 2 && dimension != 3) {
    throw InputError(fmt::format("a domain has 2 or 3 dimensions, not {}", dimension));
  }
  Domain domain;
  domain.dimension_ = dimension;
  domain.has_box_ = false;
  return domain;
}

Domain Domain::periodic(Axes axes) const {
  Domain domain = *this;
  domain.periodic_ = axes;
  domain.check();
  return domain;
}

Domain Domain::wall(const Halfspace& inside) const { return wall(std::span(&inside, 1)); }

Domain Domain::wall(std::span<const Halfspace> facets) const {
  Domain domain = *this;
  domain.walls_.emplace_back(facets.begin(), facets.end());
  domain.check();
  return domain;
}

void Domain::check() const {}

}  // namespace vorotide
