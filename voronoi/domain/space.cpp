#include <algorithm>
#include <cmath>
#include <vorotide/voronoi/domain/lattice.hpp>
#include <vorotide/voronoi/domain/limits.hpp>
#include <vorotide/voronoi/domain/space.hpp>

namespace vorotide::detail {
namespace {

ExactWall axis_wall(int axis, int direction, double position) {
  ExactWall wall{.axis = axis, .direction = direction, .position = position};
  wall.normal[axis] = BigFloat(direction);
  wall.offset = BigFloat(direction * position);
  return wall;
}

ExactWall added_wall(const Halfspace& halfspace) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const int direction : {-1, 1}) {
      if (halfspace.normal == direction * Point::Unit(axis)) {
        return axis_wall(axis, direction, direction * halfspace.offset);
      }
    }
  }
  return {to_big(halfspace.normal), BigFloat(halfspace.offset)};
}

/// Adds `term` to `sum`, and the rounding error of that addition to `lost`.
void add_with_loss(double& sum, double term, double& lost) {
  const FineFloat total = FineFloat::sum(sum, term);
  lost += total.low;
  sum = total.high;
}

}  // namespace

Space::Space(const Domain& domain)
    : domain_(domain),
      orthogonal_(detail::is_orthogonal(domain)),
      center_(0.5 * (domain.low() + domain.high())),
      reach_(shift_reach(domain)) {
  const std::array<Point, 3> edges = solid_edges(domain);
  if (is_2d()) thickness_ = edges[2][2];
  dual_ = dual_basis(edges);
  for (int axis = 0; axis < 3; ++axis) {
    extent_[axis] = edges[axis][axis];
    dual_length_[axis] = dual_[axis].stableNorm();
    periods_[axis] = domain.is_periodic(axis) ? edges[axis] : Point::Zero();
    image_range_ += reach_[axis] * periods_[axis].norm();
  }
  if (wraps()) {
    image_scale_ = domain.low().cwiseAbs().maxCoeff() + image_range_;
    for (int edge = 0; edge < 3; ++edge)
      image_scale_ += site_span(domain, edge) * edges[edge].cwiseAbs().maxCoeff();
  }

  add_box_facets(edges);
  const std::size_t patches = domain.as_solid() ? domain.as_solid()->patch_names().size() : 0;
  std::vector<Plane> added;
  for (std::size_t k = 0; k < domain.walls().size(); ++k) {
    for (const Halfspace& facet : domain.walls()[k]) {
      add_facet(added_wall(facet), static_cast<int>(6 + patches + k));
      added.push_back(facets_.back().rounded);
    }
  }
  added_walls_ = WallTree(added, 6);
}

void Space::add_box_facets(const std::array<Point, 3>& edges) {
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const int direction = side % 2 == 0 ? -1 : 1;
    const int beyond = domain_.is_periodic(axis) ? reach_[axis] + 1 : 0;
    if (is_2d() && axis == 2) {
      add_facet(axis_wall(axis, direction, direction * thickness_ / 2), side);
    } else if (!domain_.has_box()) {
      add_facet(axis_wall(axis, direction, direction * far_away), side);
    } else if (orthogonal_) {
      const Point& corner = direction < 0 ? domain_.low() : domain_.high();
      add_facet(axis_wall(axis, direction, corner[axis] + direction * beyond * extent_[axis]),
                side);
    } else {
      // The normal is exact, or the wall would not be parallel to the periods.
      const auto edge = [&](int k) { return to_big(edges[(axis + 3 + k) % 3]); };
      ExactWall wall{exact_cross(edge(direction), edge(-direction))};
      wall.offset = exact_dot(wall.normal, to_big(domain_.low()));
      const int edges_on = direction > 0 ? 1 + beyond : -beyond;
      wall.offset = wall.offset + BigFloat(edges_on) * exact_dot(wall.normal, edge(0));
      add_facet(std::move(wall), side);
    }
  }
}

void Space::add_facet(ExactWall exact, int wall) {
  BigFloat largest;
  for (const BigFloat& component : exact.normal) {
    const BigFloat size = sign(component) < 0 ? -component : component;
    if (sign(size - largest) > 0) largest = size;
  }
  const auto scaled = [&](const BigFloat& value) {
    return ratio(quotient(value, largest, 64), BigFloat(1));
  };
  const Plane rounded = {scaled(exact.normal[0]), scaled(exact.normal[1]), scaled(exact.normal[2]),
                         scaled(exact.offset - exact_dot(exact.normal, to_big(center_)))};
  facets_.push_back({std::move(exact), rounded, wall});
}

bool Space::resembles(const Space& other) const {
  return domain_.periodic_axes() == other.domain_.periodic_axes() && is_2d() == other.is_2d() &&
         domain_.has_box() == other.domain_.has_box() &&
         domain_.has_outside_sites() == other.domain_.has_outside_sites() &&
         facet_count() == other.facet_count();
}

Point Space::fraction(const Point& position) const {
  const Point local = position - domain_.low();
  return {dot(dual_[0], local), dot(dual_[1], local), dot(dual_[2], local)};
}

Point Space::at_fraction(const Point& fraction) const {
  const auto& edges = domain_.edges();
  return domain_.low() + fraction[0] * edges[0] + fraction[1] * edges[1] + fraction[2] * edges[2];
}

Point Space::wrap_from_outside(const Point& position) const {
  Point wrapped = position;
  if (!orthogonal_) {
    // For a position far from the box, one pass can leave a rounding error of many periods.
    for (double largest = infinity; largest > 1;) {
      const Point at = fraction(wrapped);
      const double before = largest;
      largest = 0;
      for (int axis = 0; axis < 3; ++axis) {
        const double count = domain_.is_periodic(axis) ? std::floor(at[axis]) : 0;
        wrapped -= count * periods_[axis];
        largest = std::max(largest, std::abs(count));
      }
      if (largest >= before) break;
    }
    return wrapped;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double low = domain_.low()[axis];
    const double length = extent_[axis];
    // The upper bound is strict, because shift_reach() gives 1 for an orthogonal box, and so relies
    // on no two sites being a whole period apart.
    const auto inside = [&](double x) { return x >= low && x - low < length; };
    double& x = wrapped[axis];
    if (!domain_.is_periodic(axis) || inside(x)) continue;
    if (x == domain_.high()[axis]) x = low;
    if (std::abs(x - low) > 0x1p30 * length) x = std::fmod(x, length);
    x = std::fma(-std::floor((x - low) / length), length, x);
    if (!inside(x)) x = low;
  }
  return wrapped;
}

Point Space::offset_to_image(const Point& from, const Point& to, Image image) const {
  const Shift shift = to_shift(image);
  Point result;
  for (int k = 0; k < 3; ++k) {
    double sum = to[k];
    double lost = 0;
    add_with_loss(sum, -from[k], lost);
    if (orthogonal_) {
      // If the two terms nearly cancel, this addition is exact.
      sum += shift[k] * extent_[k];
    } else {
      for (int edge = 0; edge < 3; ++edge) {
        if (shift[edge] == 0) continue;
        const double term = shift[edge] * periods_[edge][k];
        if (std::abs(shift[edge]) > 2) lost += std::fma(shift[edge], periods_[edge][k], -term);
        add_with_loss(sum, term, lost);
      }
    }
    result[k] = sum + lost;
  }
  if (orthogonal_ || result.cwiseAbs().maxCoeff() > 0x1p-44 * image_scale_) return result;
  for (int k = 0; k < 3; ++k) {
    BigFloat sum = BigFloat(to[k]) - BigFloat(from[k]);
    for (int edge = 0; edge < 3; ++edge) {
      sum = sum + BigFloat(shift[edge]) * BigFloat(periods_[edge][k]);
    }
    result[k] = ratio(sum, BigFloat(1));
  }
  return result;
}

Plane Space::wall_plane(std::uint32_t facet, const Point& origin, double& slack) const {
  const ExactWall& wall = facets_[facet].exact;
  Plane plane = facets_[facet].rounded;
  if (wall.axis >= 0) {
    slack = 0;
    plane.d = wall.direction * (wall.position - origin[wall.axis]);
    return plane;
  }
  const Point terms = plane.normal().cwiseProduct(origin - center_);
  slack = terms.lpNorm<1>();
  plane.d -= terms.sum();
  return plane;
}

bool Space::inside_facet(std::uint32_t facet, const Point& position) const {
  double slack = 0;
  const double height = wall_plane(facet, position, slack).d;
  const ExactWall& wall = facets_[facet].exact;
  if (wall.axis >= 0 || std::abs(height) > slack_margin * slack + underflow_margin) {
    return height >= 0;
  }
  return sign(wall.offset - exact_dot(wall.normal, to_big(position))) >= 0;
}

bool Space::near_added_wall(const Point& position, double radius) const {
  const Point local = position - center_;
  bool near = false;
  added_walls_.search(local, -wall_doubt(local, Point::Zero(), radius), [&](std::uint32_t, double) {
    near = true;
    return infinity;
  });
  return near;
}

bool Space::is_near_box(const Point& position) const {
  return !domain_.has_box() || ((fraction(position).array() - 0.5).abs() <= 1.5).all();
}

bool Space::contains(const Point& position) const {
  bool inside = true;
  for (int axis = 0; axis < domain_.dimension() && domain_.has_box(); ++axis) {
    if (domain_.is_periodic(axis)) continue;
    inside &= orthogonal_
                  ? position[axis] >= domain_.low()[axis] && position[axis] <= domain_.high()[axis]
                  : inside_facet(2 * axis, position) && inside_facet(2 * axis + 1, position);
  }
  if (inside && has_added_walls()) {
    search_added_walls(position, Point::Zero(), 0, [&](std::uint32_t facet, bool certain) {
      inside = inside && !certain && inside_facet(facet, position);
    });
  }
  return inside;
}

}  // namespace vorotide::detail
