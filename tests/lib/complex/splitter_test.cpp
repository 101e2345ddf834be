#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <vorotide/lib/complex/splitter.hpp>
#include <vorotide/tests/lib/complex/samples.hpp>

namespace vorotide::test {
namespace {

/// The volume of the unit cube where dot(normal, x) <= offset, for a positive normal; with `power`
/// one less than the dimension, its derivative by the offset.
double cube_corner_sum(const Eigen::VectorXd& normal, double offset, int power) {
  long double sum = 0;
  for (unsigned corner = 0; corner < 1U << normal.size(); ++corner) {
    long double rest = offset;
    for (int axis = 0; axis < normal.size(); ++axis) rest -= ((corner >> axis) & 1) * normal[axis];
    if (rest > 0) sum += (std::popcount(corner) % 2 == 0 ? 1 : -1) * std::pow(rest, power);
  }
  return static_cast<double>(sum) / std::tgamma(power + 1) / normal.prod();
}

TEST(Split, HypercubeHasTheClosedFormVolumeAndSection) {
  std::mt19937 random(1);
  for (int dimension = 2; dimension <= 6; ++dimension) {
    std::vector<Hyperplane> planes;
    for (int k = 1; k < dimension; ++k)
      planes.push_back({Eigen::VectorXd::Ones(dimension), 1.0 * k});
    for (const double share : {0.2, 0.45, 0.7}) {
      const Eigen::VectorXd normal = random_vector(random, dimension, 0.5, 2);
      planes.push_back({normal, share * normal.sum()});
    }
    for (const Hyperplane& plane : planes) {
      Complex cube = unit_cube(dimension);
      EXPECT_NEAR(cube.slice(plane).volume(),
                  plane.normal.norm() * cube_corner_sum(plane.normal, plane.offset, dimension - 1),
                  1e-12);
      EXPECT_EQ(cube.cut(plane, {.keep = Keep::inside}), 1);
      cube.validate();
      EXPECT_NEAR(cube.volume(), cube_corner_sum(plane.normal, plane.offset, dimension), 1e-12);
    }
  }
}

TEST(Split, RepeatedCutsConserveVolumeInEveryDimension) {
  std::mt19937 random(2);
  for (int dimension = 1; dimension <= 5; ++dimension) {
    Complex cube = unit_cube(dimension);
    for (int k = 0; k < 14 - 2 * dimension; ++k) {
      const Eigen::VectorXd normal = random_vector(random, dimension, -1, 1);
      cube.cut({normal, normal.dot(random_vector(random, dimension, 0, 1))});
    }
    cube.validate();
    EXPECT_NEAR(cube.volume(), 1, 1e-12);
    EXPECT_NEAR(boundary_measure(cube), 2 * dimension, 1e-11);
    EXPECT_FALSE(cube.is_weak());
  }
}

TEST(Split, PlaneWithinToleranceOfFeaturesLeavesNoSliver) {
  const Complex grid = cube_grid(3, 4);
  for (const double miss : {0.0, 1e-16, -1e-14, 1e-12, -1e-11}) {
    for (const auto& [normal, count] : {std::pair(vec({1, 0, 0}), 0),
                                        {vec({1, 1, 0}), 8},
                                        {vec({1, 1, 1}), 4},
                                        {vec({1, miss, -miss}), 0}}) {
      Complex cut = grid;
      EXPECT_EQ(cut.cut({normal, 0.5 + miss}), count);
      cut.validate();
      EXPECT_EQ(cut.faces(0).size(), 125);
    }
  }
}

TEST(Split, FaceWithThreeCornersOnThePlaneIsReclassified) {
  // The heights of the lower corners are 0.9, -0.3, -0.3 and -1.5 tolerances.
  const double unit = 1e-6 * std::sqrt(0.75);
  Complex cube = unit_cube(3);
  EXPECT_EQ(cube.cut({vec({-1.2 * unit, -1.2 * unit, 1}), -0.9 * unit}, {.tolerance = 1e-6}), 0);
  EXPECT_EQ(cube.faces(0).size(), 8);
}

TEST(Split, TinyEdgeOnThePlaneDoesNotFlattenItsFaces) {
  Complex cube = unit_cube(3);
  cube.cut({vec({1, 1, 0}), 1e-12}, {.keep = Keep::outside, .tolerance = 0});
  EXPECT_EQ(cube.cut({vec({1, -1, 0}), 0}, {.keep = Keep::inside}), 1);
  cube.validate();
  EXPECT_NEAR(cube.volume(), 0.5, 1e-11);
}

TEST(Split, AnyToleranceGivesAValidComplex) {
  std::mt19937 random(3);
  for (const double tolerance : {0.0, 1e-4, 1e-2, 0.1}) {
    Complex cube = unit_cube(3);
    for (int k = 0; k < 20; ++k) {
      const Eigen::VectorXd normal = random_vector(random, 3, -1, 1);
      const auto vertices = cube.faces(0);
      const Eigen::VectorXd point = cube.point(vertices[random() % vertices.size()]);
      cube.cut({normal, normal.dot(point)}, {.tolerance = tolerance});
    }
    cube.validate();
    EXPECT_NEAR(cube.volume(), 1, 1e-12);
  }
}

TEST(Split, CrossingStaysOnTheEdgeWhateverTheHeights) {
  EXPECT_EQ(detail::crossing_share(-1, 3), 0.25);
  EXPECT_EQ(detail::crossing_share(1, 3), 0.25);
  EXPECT_EQ(detail::crossing_share(0, 0), 0.5);
  EXPECT_EQ(detail::crossing_share(NAN, 1), 0.5);
  EXPECT_EQ(detail::crossing_share(INFINITY, -INFINITY), 0.5);
}

TEST(Split, BadArgumentsChangeNothing) {
  Complex cube = unit_cube(3);
  EXPECT_THROW(cube.cut({vec({0, 0, 0}), 1}), InputError);
  EXPECT_THROW(cube.cut({vec({1, NAN, 0}), 0.5}), InputError);
  EXPECT_THROW(cube.cut({vec({1, 0}), 0.5}), InputError);
  EXPECT_THROW(cube.cut({vec({1, 0, 0}), 0.5}, {.tolerance = -1}), InputError);
  EXPECT_THROW(cube.measure({3, 1}), InputError);
  EXPECT_THROW(cube.faces(4), InputError);
  EXPECT_THROW(unit_cube(13), LimitError);
  EXPECT_THROW(unit_cube(4).mesh(), InputError);
  EXPECT_EQ(cube.cells().size(), 1);
}

TEST(Isocontour, LinearFieldOnSimplicesGivesTheSection) {
  for (int dimension = 2; dimension <= 5; ++dimension) {
    const Complex cube = kuhn_cube(dimension);
    cube.validate();
    const Eigen::VectorXd slope = Eigen::VectorXd::LinSpaced(dimension, 1, 2);
    const Complex contour =
        cube.isosurface([&](Complex::Face vertex) { return slope.dot(cube.point(vertex)); }, 2);
    contour.validate();
    EXPECT_EQ(contour.dimension(), dimension - 1);
    EXPECT_NEAR(contour.volume(), slope.norm() * cube_corner_sum(slope, 2, dimension - 1), 1e-12);
  }
}

TEST(Isocontour, NoiseOnCubesGivesAClosedSurface) {
  const Complex grid = cube_grid(3, 8);
  std::mt19937 random(4);
  const Complex contour = grid.isosurface(
      [&](Complex::Face vertex) {
        const bool on_wall = (grid.point(vertex).array() - 0.5).abs().maxCoeff() > 0.49;
        return on_wall ? -1 : random_vector(random, 1, -1, 1)[0];
      },
      0);
  contour.validate();
  EXPECT_GT(contour.cells().size(), 400);
  for (const Complex::Face edge : contour.faces(1)) EXPECT_EQ(contour.incident(edge, 2).size(), 2);
}

}  // namespace
}  // namespace vorotide::test
