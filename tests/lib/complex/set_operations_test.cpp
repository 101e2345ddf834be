#include <gtest/gtest.h>

#include <cmath>
#include <vorotide/tests/lib/complex/samples.hpp>

namespace vorotide::test {
namespace {

Complex shifted_cube(int dimension, double shift) {
  return Complex::box(Eigen::VectorXd::Constant(dimension, shift),
                      Eigen::VectorXd::Constant(dimension, 1 + shift));
}

TEST(SetOperations, OverlappingCubesInEveryDimension) {
  for (int dimension = 1; dimension <= 4; ++dimension) {
    const Complex a = cube_grid(dimension, 2);
    const Complex b = shifted_cube(dimension, 0.25);
    const double common = std::pow(0.75, dimension);
    EXPECT_NEAR(intersect(a, b).volume(), common, 1e-13);
    EXPECT_NEAR(subtract(a, b).volume(), 1 - common, 1e-13);
    const Complex both = unite(a, b);
    both.validate();
    EXPECT_NEAR(both.volume(), 2 - common, 1e-13);
    EXPECT_NEAR(boundary_measure(both), 2 * dimension * (2 - common / 0.75), 1e-12);
    const auto is_of_a = [&](Complex::Face cell) { return both.parent(cell) == 0; };
    EXPECT_EQ(std::ranges::count_if(both.cells(), is_of_a), 1 << dimension);
  }
}

TEST(SetOperations, EqualTouchingAndEmptyOperands) {
  const Complex a = kuhn_cube(3);
  const Complex beside = Complex::box(vec({1, 0, 0}), vec({2, 1, 1}));
  EXPECT_NEAR(intersect(a, a).volume(), 1, 1e-14);
  EXPECT_NEAR(unite(a, a).volume(), 1, 1e-14);
  EXPECT_NEAR(boundary_measure(unite(a, beside)), 10, 1e-13);
  const Complex empty = intersect(a, beside);
  EXPECT_TRUE(empty.cells().empty());
  EXPECT_TRUE(subtract(a, a).cells().empty());
  EXPECT_NEAR(unite(empty, a).volume(), 1, 1e-14);
  EXPECT_NEAR(subtract(a, empty).volume(), 1, 1e-14);
  EXPECT_EQ(empty.mesh().cell_count(), 0);
  EXPECT_THROW(unite(a, unit_cube(2)), InputError);
}

TEST(SetOperations, NonConvexSolidsObeyInclusionExclusion) {
  std::mt19937 random(6);
  const auto convex = [&](int dimension, double radius) {
    const Eigen::VectorXd centre = random_vector(random, dimension, -0.3, 0.3);
    Complex body = Complex::box(centre.array() - radius, centre.array() + radius);
    for (int k = 0; k < 3; ++k) {
      const Eigen::VectorXd normal = random_vector(random, dimension, -1, 1).normalized();
      body.cut({normal, normal.dot(centre) + 0.6 * radius}, {.keep = Keep::inside});
    }
    return body;
  };
  for (const int dimension : {2, 2, 3, 3, 3}) {
    const Complex outer = convex(dimension, 1);
    const Complex a = subtract(outer, convex(dimension, 0.4));
    const Complex first = convex(dimension, 0.6);
    const Complex b = unite(first, convex(dimension, 0.6));
    const Complex common = intersect(a, b);
    const Complex both = unite(a, b);
    common.validate();
    both.validate();
    EXPECT_GT(common.volume(), 0.01);
    EXPECT_NEAR(both.volume() + common.volume(), a.volume() + b.volume(), 1e-12);
    EXPECT_NEAR(intersect(b, a).volume(), common.volume(), 1e-12);
    EXPECT_NEAR(subtract(a, b).volume(), a.volume() - common.volume(), 1e-12);
  }
}

}  // namespace
}  // namespace vorotide::test
