#include <gtest/gtest.h>

#include <random>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/convex_body.hpp>
#include <vorotide/tests/lib/polytope/brute_force.hpp>

namespace vorotide::test {
namespace {

using Eigen::VectorXd;

ConvexBody hull_of(const std::vector<Point>& points) { return ConvexBody::hull(points); }

ConvexBody unit_cube(int ambient) {
  std::vector<Hyperplane> sides;
  for (int k = 0; k < ambient; ++k) {
    sides.push_back({VectorXd::Unit(ambient, k), 1});
    sides.push_back({-VectorXd::Unit(ambient, k), 0});
  }
  return ConvexBody::from_halfspaces(ambient, sides);
}

bool has_points(const ConvexBody& body, const std::vector<Point>& points) {
  return same_points(columns_of(body.points()), points);
}

TEST(ConvexBody, CubesAndCrossPolytopesHaveTheirClosedForms) {
  double factorial = 1;
  for (int d = 1; d <= 8; ++d) {
    factorial *= d;
    const ConvexBody cube = unit_cube(d);
    EXPECT_EQ(cube.vertex_count(), 1 << d);
    EXPECT_EQ(cube.edges().size(), d << (d - 1));
    EXPECT_NEAR(cube.volume(), 1, 1e-13);
    EXPECT_LT((cube.centroid().array() - 0.5).abs().maxCoeff(), 1e-13);
    EXPECT_EQ(ConvexBody::hull(cube.points()).facets().size(), 2 * d);

    Eigen::MatrixXd tips(d, 2 * d);
    tips << Eigen::MatrixXd::Identity(d, d), -Eigen::MatrixXd::Identity(d, d);
    const ConvexBody diamond = ConvexBody::hull(tips);
    EXPECT_EQ(diamond.facets().size(), 1 << d);
    EXPECT_NEAR(diamond.volume(), (1 << d) / factorial, 1e-13);
    const ConvexBody corner = intersect(cube, diamond);
    EXPECT_EQ(corner.vertex_count(), d + 1);
    EXPECT_NEAR(corner.volume() * factorial, 1, 1e-13);
  }
}

TEST(ConvexBody, ASimplexOfManyDimensionsHasItsVolume) {
  const ConvexBody simplex = ConvexBody::hull(64 * Eigen::MatrixXd::Identity(180, 181));
  EXPECT_NEAR(std::log(simplex.volume()), 180 * std::log(64) - std::lgamma(181), 1e-11);
}

TEST(ConvexBody, SectionsOfACube) {
  const auto cut = [](const Point& normal, double offset) {
    return unit_cube(3).slice({normal, offset});
  };
  const ConvexBody hexagon = cut({1, 1, 1}, 1.5);
  ASSERT_EQ(hexagon.vertex_count(), 6);
  EXPECT_NEAR(hexagon.measure(), 0.75 * std::sqrt(3), 1e-15);
  EXPECT_EQ(hexagon.volume(), 0);
  const std::vector<Point> ring = columns_of(hexagon.points());
  for (int k = 0; k < 6; ++k) {
    const Point turn = cross(ring[(k + 1) % 6] - ring[k], ring[(k + 2) % 6] - ring[k]);
    EXPECT_NEAR(turn.dot(Point(hexagon.equations()[0].normal)), std::sqrt(3) / 4, 1e-15);
    EXPECT_NEAR(hexagon.facets()[k].plane.normal.sum(), 0, 1e-15);
  }
  EXPECT_EQ(cut({0, 0, 1}, 1).measure(), 1);
  EXPECT_TRUE(has_points(cut({1, 1, 0}, 2), {{1, 1, 0}, {1, 1, 1}}));
  EXPECT_TRUE(has_points(cut({1, 1, 1}, 3), {{1, 1, 1}}));
  EXPECT_TRUE(cut({1, 1, 1}, std::nextafter(3, 4)).is_empty());
  EXPECT_EQ(cut({0, 0, 0}, 0).volume(), 1);
  EXPECT_TRUE(cut({0, 0, 0}, 1).is_empty());
  // The middle section of the 4-cube is an octahedron.
  const ConvexBody middle = unit_cube(4).slice({VectorXd::Ones(4), 2});
  EXPECT_EQ(middle.facets().size(), 8);
  EXPECT_NEAR(middle.measure(), 4.0 / 3, 1e-14);
}

TEST(ConvexBody, IntersectsEveryMixOfDimensions) {
  const ConvexBody triangle = hull_of({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  const ConvexBody diagonal = hull_of({{0, 0, 0}, {2, 2, 2}});
  const ConvexBody third = intersect(triangle, diagonal);
  EXPECT_TRUE(has_points(third, {Point::Constant(1.0 / 3)}));
  // No double is a third, yet the point is still on the triangle.
  EXPECT_EQ(intersect(third, triangle).dimension(), 0);
  EXPECT_FALSE(triangle.contains(third.points().col(0)));
  EXPECT_TRUE(has_points(intersect(diagonal, hull_of({{1, 0, 0}, {0, 1, 1}})), {{0.5, 0.5, 0.5}}));
  EXPECT_TRUE(intersect(diagonal, hull_of({{1, 0, 0}, {0, 1, 1.01}})).is_empty());
  EXPECT_TRUE(
      has_points(intersect(diagonal, hull_of({{1, 1, 1}, {3, 3, 3}})), {{1, 1, 1}, {2, 2, 2}}));
  EXPECT_TRUE(has_points(intersect(diagonal, unit_cube(3)), {{0, 0, 0}, {1, 1, 1}}));
  EXPECT_EQ(intersect(diagonal, hull_of({{0.1, 0.1, 0.1}})).dimension(), 0);
  EXPECT_TRUE(intersect(hull_of({{0, 0, 0}}), hull_of({{0, 0, 1e-300}})).is_empty());
  EXPECT_TRUE(has_points(intersect(triangle, hull_of({{0, 0, 0}, {2, 2, 0}, {0, 0, 2}})),
                         {{0.5, 0.5, 0}, {0, 0, 1}}));
  const ConvexBody turned = hull_of({{-0.5, 0.75, 0.75}, {0.75, -0.5, 0.75}, {0.75, 0.75, -0.5}});
  EXPECT_EQ(intersect(std::array{triangle, turned, unit_cube(3)}).vertex_count(), 6);
  EXPECT_TRUE(intersect(triangle, hull_of({})).is_empty());
}

/// Planes through all triples that have every point on one side, for a solid of whole numbers.
void append_supporting_planes(const std::vector<Point>& points, std::vector<Halfspace>& sides) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < i; ++k) {
        const Point normal = cross(points[j] - points[i], points[k] - points[i]);
        const auto below = [&](const Point& p) { return normal.dot(p - points[i]) <= 0; };
        if (j != k && std::all_of(points.begin(), points.end(), below))
          sides.push_back({normal, normal.dot(points[i])});
      }
    }
  }
}

TEST(ConvexBody, IntersectionsOfLatticeSolidsEqualBruteForce) {
  std::mt19937 random(4);
  std::set<int> dimensions;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<ConvexBody> bodies;
    std::vector<Halfspace> sides;
    while (bodies.size() < 2) {
      std::vector<Point> points(5);
      for (Point& p : points) {
        for (double& x : p) x = static_cast<double>(random() % 3);
        p[0] += static_cast<double>(bodies.size() * (trial % 3));
      }
      if (hull_of(points).dimension() < 3) continue;
      bodies.push_back(hull_of(points));
      append_supporting_planes(columns_of(bodies.back().points()), sides);
    }
    std::vector<Point> expected;
    for (const Rational3& vertex : all_vertices(sides)) expected.push_back(rounded(vertex));
    const ConvexBody both = intersect(bodies);
    ASSERT_TRUE(has_points(both, expected));
    ASSERT_NEAR(both.volume(), hull_of(expected).volume(), 1e-13);
    dimensions.insert(both.dimension());
  }
  EXPECT_EQ(dimensions.size(), 5);
}

TEST(ConvexBody, UnboundedBodiesAndTheirBoxes) {
  const ConvexBody strip =
      ConvexBody::hull(Eigen::Matrix3d{{0, 1, 0.5}, {0, 0, 7}, {0, 0, 0}}, Point(0, 2, 0));
  EXPECT_TRUE(has_points(strip, {{0, 0, 0}, {1, 0, 0}}));
  EXPECT_EQ(Point(strip.bounding_box().high), Point(1, HUGE_VAL, 0));
  EXPECT_EQ(Point(strip.bounding_box().low), Point(0, 0, 0));
  EXPECT_EQ(strip.measure(), HUGE_VAL);
  EXPECT_THROW(strip.centroid(), InputError);
  EXPECT_THROW(strip.mesh(), InputError);
  // Opposite rays are a line.
  const ConvexBody half =
      ConvexBody::hull(Point(1, 2, 3), Eigen::Matrix3d{{1, -1, 1}, {0, 0, 1}, {0, 0, 0}});
  EXPECT_EQ(columns_of(half.rays()), std::vector{Point(0, 1, 0)});
  EXPECT_EQ(half.lines().cols(), 1);
  EXPECT_EQ(Point(hull_of({}).bounding_box().low), Point::Constant(HUGE_VAL));
}

TEST(ConvexBody, MergingRestoresWhatRoundingBroke) {
  for (int d = 2; d <= 5; ++d) {
    const VectorXd axis = VectorXd::LinSpaced(d, 1, 2.3).normalized();
    const auto mirrored = [&](const VectorXd& p) -> VectorXd { return p - 2 * axis.dot(p) * axis; };
    Eigen::MatrixXd corners = unit_cube(d).points();
    std::vector<Hyperplane> sides;
    for (auto corner : corners.colwise()) {
      corner = mirrored(2 * corner.array() - 1);
      sides.push_back({corner, 1});
    }
    const ConvexBody cube = ConvexBody::hull(corners);
    const ConvexBody diamond = ConvexBody::from_halfspaces(d, sides);
    EXPECT_EQ(cube.merged(1e-10).facets().size(), 2 * d);
    EXPECT_EQ(diamond.merged(1e-10).vertex_count(), 2 * d);
    EXPECT_EQ(diamond.merged(0).vertex_count(), diamond.vertex_count());
    EXPECT_NEAR(cube.merged(1e-10).volume(), 1 << d, 1e-12);
    EXPECT_TRUE(d < 4 || cube.facets().size() > 10);
  }
  std::vector<Point> sheet;
  for (int i = 0; i < 5; ++i) {
    for (int j = 0; j < 5; ++j) sheet.emplace_back(0.1 * i, 0.1 * j, 0.7 - 0.1 * i + 0.3 * j);
  }
  ASSERT_EQ(hull_of(sheet).dimension(), 3);
  const ConvexBody flat = hull_of(sheet).merged(1e-10);
  EXPECT_EQ(flat.dimension(), 2);
  EXPECT_TRUE(has_points(flat, {sheet[0], sheet[4], sheet[20], sheet[24]}));
  EXPECT_NEAR(flat.measure(), 0.16 * std::sqrt(11), 1e-14);
}

TEST(ConvexBody, CoarseMergingStillGivesAClosedSolid) {
  std::mt19937 random(5);
  std::normal_distribution<double> normal;
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<Point> points(40);
    std::vector<Hyperplane> sides;
    for (Point& p : points) {
      for (double& x : p) x = normal(random);
      sides.push_back({p.normalized(), 1});
    }
    const ConvexBody body =
        trial % 2 == 0 ? hull_of(points) : ConvexBody::from_halfspaces(3, sides);
    const Mesh mesh = body.merged(0.01).mesh();
    EXPECT_EQ(std::ssize(mesh.points) - std::ssize(mesh.face_points) / 2 + mesh.face_count(), 2);
    EXPECT_NEAR(body.merged(0.01).volume() / body.volume(), 1, 0.15);
  }
}

TEST(ConvexBody, RefusesBadInput) {
  EXPECT_THROW(hull_of({{0, 0, 0}, {NAN, 0, 0}}), InputError);
  EXPECT_THROW(intersect(unit_cube(2), unit_cube(3)), InputError);
  EXPECT_THROW(intersect({}), InputError);
  EXPECT_THROW(unit_cube(2).slice({Point(1, 0, 0), 0}), InputError);
  EXPECT_THROW(unit_cube(3).slice({Point(1, 0, 0), NAN}), InputError);
  EXPECT_THROW(unit_cube(3).merged(-1), InputError);
  EXPECT_THROW(ConvexBody::from_halfspaces(257, {}), LimitError);
  EXPECT_THROW(
      ConvexBody::from_halfspaces(1, std::array{Hyperplane{VectorXd::Constant(1, 1e-300), 1e300}}),
      LimitError);
}

}  // namespace
}  // namespace vorotide::test
