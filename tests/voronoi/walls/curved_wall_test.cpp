#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/walls/curved_wall.hpp>

namespace vorotide {
namespace {

Point random_direction(std::mt19937& random) {
  std::normal_distribution<double> normal;
  return Point{normal(random), normal(random), normal(random)}.normalized();
}

// How far a ray from inside goes before it leaves the facets.
double reach(const std::vector<Halfspace>& facets, const Point& from, const Point& direction) {
  double least = INFINITY;
  for (const auto& [normal, offset] : facets) {
    const double speed = dot(normal, direction);
    if (speed > 0) least = std::min(least, (offset - dot(normal, from)) / speed);
  }
  return least;
}

// Rays from `from`, across `axis` unless that is zero, must end between the true surface and the
// chord error, and some near the latter: otherwise facets are wasted.
void expect_stand_off(const std::vector<Halfspace>& facets, const Point& from, const Point& axis,
                      double radius, double chord_error) {
  std::mt19937 random(1);
  double farthest = 0;
  for (int k = 0; k < 3000; ++k) {
    const Point any = random_direction(random);
    const double share =
        reach(facets, from, (any - dot(any, axis) * axis).normalized()) / radius - 1;
    ASSERT_GE(share, 0);
    farthest = std::max(farthest, share);
  }
  EXPECT_LE(farthest, chord_error);
  EXPECT_GE(farthest, chord_error / 4);
}

TEST(CurvedWall, FacetsStayWithinTheChordError) {
  const Point anchor(1, -2, 3);
  const Point axis = Point(1, 2, -2) / 3;
  for (const double error : {0.25, 0.03, 0.01, default_chord_error}) {
    SCOPED_TRACE(error);
    expect_stand_off(sphere_wall(anchor, 2, error), anchor, Point::Zero(), 2, error);
    expect_stand_off(cylinder_wall(anchor, 7 * axis, 2, error), anchor + 50 * axis, axis, 2, error);
    expect_stand_off(cone_wall(anchor, axis, 0.4, error), anchor + 5 * axis, axis,
                     5 * std::tan(0.4), error);
    expect_stand_off(circle_wall({1, -2}, 2, error), {1, -2, 0}, Point::UnitZ(), 2, error);
  }
}

// The cells of sites near the z axis must fill the true shape, and at most that shape grown by the
// chord error along its `curved` dimensions.
void expect_filled(const Domain& domain, double true_volume, int curved) {
  std::mt19937 random(2);
  std::vector<Point> sites(40);
  for (Point& site : sites) {
    site = 0.3 * random_direction(random) + Point(0.1, 0.2, 0.3);
    if (domain.dimension() == 2) site.z() = 0;
  }
  const CellManager cells(domain, sites);
  cells.validate();
  double volume = 0;
  for (const SiteId id : cells.ids()) volume += cells[id].volume();
  EXPECT_GT(volume, true_volume);
  EXPECT_LT(volume, true_volume * std::pow(1 + default_chord_error, curved));
  EXPECT_EQ(cells.mesh().cell_count(), std::ssize(sites));
}

TEST(CurvedWall, CellsFillTheTrueShape) {
  constexpr double pi = std::numbers::pi;
  const Point center(0.1, 0.2, 0.3);
  const Point up = Point::UnitZ();
  const Domain box = Domain::box({-2, -2, -2}, {2, 2, 2});
  expect_filled(box.wall(sphere_wall(center, 1)), 4 * pi / 3, 3);
  expect_filled(box.periodic(Axes::z).wall(cylinder_wall(center, up, 1)), 4 * pi, 2);
  expect_filled(box.wall(cone_wall({0.1, 0.2, -1}, up, std::atan(0.5))), pi * 1.5 * 1.5, 2);
  expect_filled(Domain::rectangle({-2, -2}, {2, 2}).wall(circle_wall({0.1, 0.2}, 1)), pi, 2);
}

TEST(CurvedWall, RoundingNeverCutsIntoTheSurface) {
  const Point center(4e6 + 0.1, -3e6 - 0.7, 0.3);
  for (const auto& [normal, offset] : sphere_wall(center, 0.1)) {
    const Eigen::Vector3<long double> precise = normal.cast<long double>();
    ASSERT_GE(offset, precise.dot(center.cast<long double>()) + 0.1 * precise.norm());
  }
}

TEST(CurvedWall, AnUprightCylinderIsExactlyParallelToItsAxis) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const Halfspace& facet : cylinder_wall({0.1, 0.2, 0.3}, -0.3 * Point::Unit(axis), 1)) {
      ASSERT_EQ(facet.normal[axis], 0);
    }
  }
}

TEST(CurvedWall, FacetCountsAreAsStated) {
  EXPECT_EQ(sphere_wall(Point::Zero(), 1).size(), 3242U);
  EXPECT_EQ(circle_wall({0, 0}, 1).size(), 72U);
  EXPECT_LE(sphere_wall(Point::Zero(), 1, 3e-5).size(), std::size_t{most_wall_facets});
  EXPECT_LE(circle_wall({0, 0}, 1, 5e-10).size(), std::size_t{most_wall_facets});
  EXPECT_THROW(sphere_wall(Point::Zero(), 1, 2e-5), LimitError);
  EXPECT_THROW(circle_wall({0, 0}, 1, 1e-300), LimitError);
}

TEST(CurvedWall, RefusesWhatIsNoSurface) {
  const Point zero = Point::Zero();
  EXPECT_THROW(sphere_wall(zero, 0), InputError);
  EXPECT_THROW(sphere_wall({NAN, 0, 0}, 1), InputError);
  EXPECT_THROW(sphere_wall(zero, 1, 0), InputError);
  EXPECT_THROW(sphere_wall(zero, 1, 0.3), InputError);
  EXPECT_THROW(cylinder_wall(zero, zero, 1), InputError);
  EXPECT_THROW(cone_wall(zero, Point::UnitZ(), 30), InputError);
}

}  // namespace
}  // namespace vorotide
