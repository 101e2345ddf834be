#include <gtest/gtest.h>

#include <random>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/polygon/polygon_split.hpp>

namespace vorotide {
namespace {

using enum PolygonConfiguration;

/// The vector area of the first three coordinates.
Point area_of(const Eigen::MatrixXd& polygon) {
  Point sum = Point::Zero();
  for (Eigen::Index k = 0; k < polygon.cols(); ++k) {
    sum += cross(polygon.col(k).head<3>(), polygon.col((k + 1) % polygon.cols()).head<3>()) / 2;
  }
  return sum;
}

TEST(PolygonSplit, FindsAllEightConfigurations) {
  const Eigen::MatrixXd square{{0, 2, 2, 0}, {0, 0, 2, 2}, {0, 0, 0, 0}, {5, 5, 5, 5}};
  struct Case {
    double x, y, offset;
    PolygonConfiguration configuration;
    int touching, positive_corners, negative_corners;
    double positive_area;
  };
  for (const Case& c : {Case{1, 0, -1, positive_strict, 0, 4, 0, 4},
                        {1, 1, 0, positive_vertex, 1, 4, 0, 4},
                        {1, 0, 0, positive_edge, 2, 4, 0, 4},
                        {1, 0, 0.5, split, 2, 4, 4, 3},
                        {1, 1, 2, split, 2, 3, 3, 2},
                        {2, -1, 0, split, 2, 4, 3, 3},
                        {1, 1, 3, split, 2, 3, 5, 0.5},
                        {1, 0, 2, negative_edge, 2, 0, 4, 0},
                        {1, 1, 4, negative_vertex, 1, 0, 4, 0},
                        {1, 1, 5, negative_strict, 0, 0, 4, 0},
                        {0, 0, 0, contained, 4, 0, 0, 0}}) {
    const Hyperplane plane{Eigen::Vector4d(c.x, c.y, 0, 1), c.offset + 5};
    const PolygonSplit result = split_polygon(square, plane);
    EXPECT_EQ(classify_polygon(square, plane), c.configuration);
    EXPECT_EQ(result.configuration, c.configuration);
    EXPECT_EQ(result.intersection.cols(), c.touching);
    EXPECT_EQ(result.positive.cols(), c.positive_corners);
    EXPECT_EQ(result.negative.cols(), c.negative_corners);
    EXPECT_EQ(area_of(result.positive)[2], c.positive_area);
    EXPECT_EQ(area_of(result.negative)[2], c.configuration == contained ? 0 : 4 - c.positive_area);
    for (const auto& point : result.intersection.colwise())
      EXPECT_EQ(plane.normal.dot(point), plane.offset);
  }
}

TEST(PolygonSplit, ATouchingEdgeReachesOverCollinearVertices) {
  const Eigen::MatrixXd triangle{{1, 2, 0, 0}, {0, 0, 2, 0}};
  EXPECT_EQ(split_polygon(triangle, {Eigen::Vector2d(0, 1), 0}).intersection,
            (Eigen::MatrixXd{{0, 2}, {0, 0}}));
}

/// Eberly's example: a polygon inscribed in a circle that lies in the plane but for rounding.
template <class Real>
bool splits_in_its_own_plane(const std::vector<double>& angles) {
  using Vector = Eigen::Matrix<Real, 3, 1>;
  const Vector u = Vector(1, 1, 2).normalized();
  const Vector v = Vector(2, 0, -1).normalized();
  const Vector w = Vector(-1, 5, -2).normalized();
  const Vector centre = Vector(1, 2, 3) / 10;
  Eigen::MatrixXd polygon(3, std::ssize(angles));
  for (Eigen::Index k = 0; k < polygon.cols(); ++k) {
    const auto angle = static_cast<Real>(angles[k]);
    polygon.col(k) = (centre + std::cos(angle) * u + std::sin(angle) * v).template cast<double>();
  }
  const PolygonSplit result = split_polygon(polygon, {w.template cast<double>(), w.dot(centre)});
  if (result.configuration != split) return false;
  EXPECT_LT((area_of(result.positive) + area_of(result.negative) - area_of(polygon)).norm(), 1e-6);
  for (const Eigen::MatrixXd& part : {result.positive, result.negative}) {
    EXPECT_GE(part.cols(), 3);
    EXPECT_GT(area_of(part).dot(area_of(polygon)), 0);
    EXPECT_EQ(part.col(0) + part.col(part.cols() - 1), result.intersection.rowwise().sum());
  }
  return true;
}

TEST(PolygonSplit, AlternatingSignsStillGiveTwoPolygons) {
  EXPECT_TRUE(splits_in_its_own_plane<float>(
      {0.789902925, 0.842714906, 5.06786919, 5.19404840, 5.63434601, 5.68152094, 6.02670002}));
  std::mt19937 random(1);
  int splits = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<double> angles(12);
    for (int k = 0; k < 12; ++k) angles[k] = 0.5 * k + 4e-4 * static_cast<double>(random() % 1000);
    splits += splits_in_its_own_plane<double>(angles) ? 1 : 0;
  }
  EXPECT_GT(splits, 200);
}

TEST(PolygonSplit, RefusesBadInput) {
  const Eigen::MatrixXd triangle{{0, 1, 0}, {0, 0, 1}};
  EXPECT_THROW(split_polygon(triangle, {Eigen::Vector2d(0, 0), 0}), InputError);
  EXPECT_THROW(split_polygon(triangle, {Eigen::Vector2d(1, 0), NAN}), InputError);
  EXPECT_THROW(split_polygon(triangle, {Point(1, 0, 0), 0}), InputError);
  EXPECT_THROW(classify_polygon(triangle.leftCols(2), {Eigen::Vector2d(1, 0), 0}), InputError);
}

}  // namespace
}  // namespace vorotide
