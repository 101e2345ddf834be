#include <gtest/gtest.h>

#include <vorotide/tests/lib/complex/samples.hpp>

namespace vorotide::test {
namespace {

TEST(Collapse, CornerPieceVanishesInEveryDimension) {
  for (int dimension = 2; dimension <= 5; ++dimension) {
    Complex cube = unit_cube(dimension);
    cube.cut({Eigen::VectorXd::Ones(dimension), 1e-3});
    cube.collapse(0.01);
    cube.validate();
    EXPECT_EQ(cube.cells().size(), 1) << dimension;
    EXPECT_EQ(cube.faces(0).size(), 1 << dimension);
    EXPECT_NEAR(cube.volume(), 1, 1e-13);
  }
}

TEST(Collapse, ThinSlabVanishesAndItsSidesMerge) {
  Complex slabs = unit_cube(3);
  slabs.cut({vec({1, 0, 0}), 0.5});
  slabs.cut({vec({1, 0, 0}), 0.501});
  slabs.collapse(0.01);
  slabs.validate();
  EXPECT_EQ(slabs.cells().size(), 2);
  EXPECT_EQ(slabs.faces(2).size(), 11);
  EXPECT_NEAR(slabs.volume(), 1, 1e-14);
}

TEST(Collapse, ThinTriangleWithoutShortEdgesVanishes) {
  Eigen::MatrixXd points(2, 5);
  points << 0, 2, 1, 1, 1, 0, 0, 0.001, 1, -1;
  Complex kite =
      Complex::simplices(points, std::vector<Mesh::Index>{0, 1, 2, 0, 2, 3, 2, 1, 3, 0, 1, 4}, 2);
  kite.collapse(0.01);
  kite.validate();
  EXPECT_EQ(kite.cells().size(), 3);
  EXPECT_GT(shortest_edge(kite), 0.9);
  EXPECT_NEAR(kite.volume(), 2, 1e-14);
}

TEST(Collapse, SliverTetrahedronVanishes) {
  Eigen::MatrixXd points(3, 6);
  points << -1, 1, 0, 0, 0, 0, 0, 0, -1, 1, 0, 0, 0, 0, 0.001, 0.001, 1, -1;
  Complex solid = Complex::simplices(
      points, std::vector<Mesh::Index>{0, 1, 2, 3, 0, 2, 3, 4, 1, 2, 3, 4, 0, 1, 2, 5, 0, 1, 3, 5},
      3);
  const double volume = solid.volume();
  solid.collapse(0.01);
  solid.validate();
  EXPECT_EQ(solid.cells().size(), 4);
  EXPECT_GT(shortest_edge(solid), 0.9);
  EXPECT_NEAR(solid.volume(), volume, 1e-14);
}

}  // namespace
}  // namespace vorotide::test
