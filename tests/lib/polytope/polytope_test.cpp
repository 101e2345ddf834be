#include <gtest/gtest.h>

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/polytope/polytope.hpp>
#include <vorotide/tests/lib/polytope/brute_force.hpp>
#include <vorotide/tests/lib/polytope/families.hpp>

namespace vorotide::test {
namespace {

using Effect = Polytope::Effect;

Polytope polytope_of(const std::vector<Halfspace>& sides, Polytope::Options options = {}) {
  Polytope polytope(options);
  for (const Halfspace& side : sides) polytope.add(side);
  return polytope;
}

/// Dimension, vertices, rays, lines, facets, and edges that are segments, rays and lines.
using Census = std::array<Eigen::Index, 8>;

Census census(const std::vector<Halfspace>& sides) {
  const ConvexBody body = polytope_of(sides).body();
  Census result = {body.dimension(), body.vertex_count(), body.rays().cols(), body.lines().cols(),
                   std::ssize(body.facets())};
  for (const ConvexBody::Edge& edge : body.edges()) ++result[5 + static_cast<int>(edge.kind)];
  return result;
}

TEST(Polytope, KnowsEveryKindOfSet) {
  const Halfspace x{{1, 0, 0}, 0};
  const Halfspace y{{0, 1, 0}, 0};
  const Halfspace z{{0, 0, 1}, 0};
  const Halfspace against_x{{-1, 0, 0}, 0};
  EXPECT_EQ(census({}), (Census{3, 0, 0, 3, 0, 0, 0, 0}));
  EXPECT_EQ(census({x}), (Census{3, 0, 1, 2, 1, 0, 0, 0}));
  EXPECT_EQ(census({x, {{-1, 0, 0}, 1}}), (Census{3, 0, 0, 2, 2, 0, 0, 0}));
  EXPECT_EQ(census({x, against_x}), (Census{2, 0, 0, 2, 0, 0, 0, 0}));
  EXPECT_EQ(census({x, y}), (Census{3, 0, 2, 1, 2, 0, 0, 1}));
  EXPECT_EQ(census({x, y, {{-1, -1, 0}, 1}}), (Census{3, 0, 0, 1, 3, 0, 0, 3}));
  EXPECT_EQ(census({x, y, {{-1, -1, 0}, 0}}), (Census{1, 0, 0, 1, 0, 0, 0, 1}));
  EXPECT_EQ(census({x, y, {{-1, -1, 0}, 0}, z}), (Census{1, 1, 1, 0, 1, 0, 1, 0}));
  EXPECT_EQ(census({x, y, z}), (Census{3, 1, 3, 0, 3, 0, 3, 0}));
  EXPECT_EQ(census({x, y, z, against_x, {{0, -1, -1}, 1}}), (Census{2, 3, 0, 0, 3, 3, 0, 0}));
  EXPECT_EQ(census({x, y, z, {{-1, -1, -1}, 0}}), (Census{0, 1, 0, 0, 0, 0, 0, 0}));
  EXPECT_EQ(census({x, y, z, {{-1, -1, -1}, -1e-300}}), (Census{-1, 0, 0, 0, 0, 0, 0, 0}));
  EXPECT_EQ(census(pyramid_planes(50)), (Census{3, 51, 0, 0, 51, 100, 0, 0}));
}

TEST(Polytope, MeasuresACubeFarFromTheOrigin) {
  const Point centre(1e9, -3, 0.5);
  const Polytope cube = polytope_of(cube_planes(centre));
  EXPECT_EQ(cube.body().volume(), 8);
  EXPECT_EQ(Point(cube.body().centroid()), centre);
  EXPECT_TRUE(cube.contains(centre + Point(1, 1, 1)));
  EXPECT_FALSE(cube.contains({1e9, -3, std::nextafter(1.5, 2)}));
  EXPECT_FALSE(cube.body().contains(Point(1e9, -3, std::nextafter(1.5, 2))));
  const Mesh mesh = cube.body().mesh();
  ASSERT_EQ(mesh.face_count(), 6);
  for (int face = 0; face < 6; ++face) {
    const auto corner = [&](int k) { return mesh.points[mesh.points_of(face)[k]]; };
    EXPECT_EQ(cross(corner(1) - corner(0), corner(2) - corner(0)),
              4 * cube.halfspace(HalfspaceId(mesh.face_sides[face].tag)).normal);
  }
}

TEST(Polytope, RedundantHalfspacesReturnEvenFromEmptiness) {
  Polytope cube = polytope_of(cube_planes(), {.validate_and_rebuild = true});
  EXPECT_EQ(cube.add({{1, 1, 1}, 3}).effect, Effect::redundant);
  EXPECT_EQ(cube.add({{0, 0, 0}, 0}).effect, Effect::redundant);
  const auto blocker = cube.add({{0, 0, -1}, -2});
  const auto never = cube.add({{0, 0, 0}, -1});
  EXPECT_EQ(blocker.effect, Effect::empty);
  EXPECT_EQ(cube.add({{0, 0, 1}, 2.5}).effect, Effect::empty);
  EXPECT_TRUE(cube.remove(HalfspaceId{5}).made.empty());
  EXPECT_FALSE(cube.contains({-1, -1, 2}));
  const Polytope::Removal removal = cube.remove(never.id);
  EXPECT_EQ(removal.made.size(), 10);
  EXPECT_NEAR(cube.body().volume(), 2 - (1.5 * 1.5 * 1.5 - 1) / 6, 1e-14);
}

TEST(Polytope, RefusesBadEditsAndChangesNothing) {
  Polytope cube = polytope_of(cube_planes());
  EXPECT_THROW(cube.add({{NAN, 0, 0}, 1}), InputError);
  EXPECT_THROW(cube.add({{1, 0, 0}, INFINITY}), InputError);
  EXPECT_THROW(cube.remove(std::array{HalfspaceId{0}, HalfspaceId{6}}), InputError);
  EXPECT_THROW(cube.remove(std::array{HalfspaceId{0}, HalfspaceId{0}}), InputError);
  EXPECT_EQ(cube.halfspace_count(), 6);
  EXPECT_EQ(cube.body().volume(), 8);
  cube.remove(HalfspaceId{0});
  EXPECT_EQ(cube.add({{-1, 0, 0}, 2}).id, HalfspaceId{6});
  EXPECT_FALSE(cube.has(HalfspaceId{0}));
  EXPECT_THROW(cube.remove(HalfspaceId{0}), InputError);
}

TEST(Polytope, APyramidWithoutItsBaseIsACone) {
  const Polytope pyramid = polytope_of(pyramid_planes(300));
  Polytope cone = pyramid;
  const Polytope::Removal removal = cone.remove(HalfspaceId{0});
  EXPECT_EQ(removal.gone.size(), 300);
  EXPECT_EQ(removal.made.size(), 300);
  EXPECT_FALSE(cone.is_bounded());
  EXPECT_EQ(cone.body().rays().cols(), 300);
  EXPECT_EQ(columns_of(cone.body().points()), std::vector{Point(0, 0, 1)});
  EXPECT_NEAR(pyramid.body().volume(), 100 * std::tan(std::numbers::pi / 300), 1e-12);
}

TEST(Polytope, ALargeFaceGivesWayToARoof) {
  // Slopes around an ellipse, under a lid whose removal uncovers a ridge and a hidden plane.
  std::vector<Halfspace> sides = pyramid_planes(101);
  for (Halfspace& side : sides) side.normal[0] *= 2 + side.normal[1];
  for (std::size_t k = 1; k < sides.size(); ++k) sides[k].offset = sides[k].normal.norm();
  sides.push_back({{0.1, 0, 1}, 1.2});
  Polytope polytope = polytope_of(sides);
  const ConvexBody expected = polytope.body();
  const HalfspaceId lid = polytope.add({{0, 0, 1}, 0.1}).id;
  EXPECT_GT(polytope.remove(lid).gone.size(), 50);
  EXPECT_TRUE(polytope.validate().empty());
  EXPECT_TRUE(same_points(columns_of(polytope.body().points()), columns_of(expected.points())));
}

TEST(Polytope, FourteenThousandRemovalsKeepEulersFormula) {
  for (const int count : {20, 30, 40, 50}) {
    const std::vector<Halfspace> sides = fibonacci_planes(count);
    Polytope polytope = polytope_of(sides);
    for (int step = 0; step < 100 * count; ++step) {
      polytope.remove(HalfspaceId(step));
      const Mesh mesh = polytope.body().mesh();
      ASSERT_EQ(mesh.face_count(), count - 1);
      ASSERT_EQ(std::ssize(mesh.points) - std::ssize(mesh.face_points) / 2 + mesh.face_count(), 2);
      ASSERT_EQ(polytope.add(sides[step % count]).effect, Effect::cut);
    }
    EXPECT_TRUE(polytope.validate().empty());
  }
}

}  // namespace
}  // namespace vorotide::test
