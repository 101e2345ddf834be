#include <gtest/gtest.h>

#include <functional>
#include <map>
#include <random>
#include <vorotide/lib/polytope/polytope.hpp>
#include <vorotide/tests/lib/polytope/brute_force.hpp>
#include <vorotide/tests/lib/polytope/families.hpp>

namespace vorotide::test {
namespace {

struct Truth {
  bool empty = false;
  std::set<Rational3> vertices, directions;

  Truth() = default;
  explicit Truth(std::vector<Halfspace> sides) : vertices(all_vertices(sides)) {
    const std::set<Rational3> ideal = all_edge_directions(sides);
    // A set that is not empty has a vertex within some octant.
    empty = vertices.empty();
    for (int octant = 0; empty && octant < 8; ++octant) {
      for (int k = 0; k < 3; ++k)
        sides.push_back({Point::Unit(k) * ((octant >> k & 1) * 2 - 1), 0});
      empty = all_vertices(sides).empty();
      sides.resize(sides.size() - 3);
    }
    if (!empty) directions = ideal;
  }
};

std::vector<Point> only_in(const std::set<Rational3>& a, const std::set<Rational3>& b, bool unit) {
  std::vector<Point> points;
  for (const Rational3& p : a) {
    if (!b.contains(p)) points.push_back(unit ? rounded(p).normalized() : rounded(p));
  }
  return points;
}

void expect_difference(const std::vector<Polytope::Vertex>& listed, const Truth& a,
                       const Truth& b) {
  std::array<std::vector<Point>, 2> by_kind;
  for (const Polytope::Vertex& vertex : listed)
    by_kind[vertex.ideal ? 1 : 0].push_back(vertex.position);
  EXPECT_TRUE(same_points(by_kind[0], only_in(a.vertices, b.vertices, false)));
  EXPECT_TRUE(same_points(by_kind[1], only_in(a.directions, b.directions, true)));
}

void expect_state(const Polytope& polytope, const std::vector<Halfspace>& sides,
                  const Truth& truth) {
  EXPECT_TRUE(polytope.validate().empty());
  ASSERT_EQ(polytope.is_empty(), truth.empty);
  EXPECT_EQ(polytope.is_bounded(),
            truth.empty || (!truth.vertices.empty() && truth.directions.empty()));
  const ConvexBody body = polytope.body();
  ASSERT_EQ(body.vertex_count(), truth.vertices.size());
  if (!truth.vertices.empty()) {
    EXPECT_TRUE(same_points(columns_of(body.points()), only_in(truth.vertices, {}, false)));
    EXPECT_TRUE(same_points(columns_of(body.rays()), only_in(truth.directions, {}, true)));
  }
  std::vector<Hyperplane> planes;
  planes.reserve(sides.size());
  for (const Halfspace& side : sides) planes.push_back({side.normal, side.offset});
  const ConvexBody general = ConvexBody::from_halfspaces(3, planes);
  EXPECT_EQ(body.dimension(), general.dimension());
  EXPECT_EQ(body.vertex_count(), general.vertex_count());
  EXPECT_EQ(body.facets().size(), general.facets().size());
  EXPECT_EQ(body.edges().size(), general.edges().size());
}

using Draw = std::function<Halfspace(std::mt19937&)>;

void edit_at_random(int steps, std::size_t most, const Draw& draw) {
  std::mt19937 random(7);
  Polytope polytope;
  std::vector<HalfspaceId> ids;
  std::vector<Halfspace> sides;
  Truth truth;
  for (int step = 0; step < steps && !testing::Test::HasFailure(); ++step) {
    SCOPED_TRACE(step);
    const Truth before = truth;
    if (random() % most >= ids.size() / 2 + (truth.empty ? most / 3 : 0) && ids.size() < most) {
      sides.push_back(draw(random));
      const auto [id, effect] = polytope.add(sides.back());
      ids.push_back(id);
      truth = Truth(sides);
      EXPECT_EQ(effect == Polytope::Effect::empty, truth.empty);
      if (!truth.vertices.empty()) {
        EXPECT_EQ(effect == Polytope::Effect::redundant,
                  truth.vertices == before.vertices && truth.directions == before.directions);
      }
    } else {
      std::vector<HalfspaceId> leaving;
      for (int count = random() % 5 == 0 ? 3 : 1; count > 0 && !ids.empty(); --count) {
        const auto k = static_cast<std::ptrdiff_t>(random() % ids.size());
        leaving.push_back(ids[k]);
        ids.erase(ids.begin() + k);
        sides.erase(sides.begin() + k);
      }
      const Polytope::Removal removal = polytope.remove(leaving);
      truth = Truth(sides);
      expect_difference(removal.gone, before, truth);
      expect_difference(removal.made, truth, before);
    }
    expect_state(polytope, sides, truth);
  }
}

Point small_vector(std::mt19937& random, int reach) {
  std::uniform_int_distribution<int> entry(-reach, reach);
  Point p;
  for (double& value : p) value = entry(random);
  return p;
}

TEST(PolytopeEdits, TinyIntegersWithFlatAndEmptyStates) {
  edit_at_random(1000, 9, [](std::mt19937& random) {
    return Halfspace{small_vector(random, 1),
                     std::max(-1.0, std::trunc(small_vector(random, 4)[0] / 3))};
  });
}

TEST(PolytopeEdits, SmallIntegersAroundTheOrigin) {
  edit_at_random(400, 18, [](std::mt19937& random) {
    return Halfspace{small_vector(random, 1), 2 + small_vector(random, 1)[0]};
  });
}

TEST(PolytopeEdits, DecimalsThatNearlyTie) {
  edit_at_random(200, 12, [](std::mt19937& random) {
    const Point normal = 0.1 * small_vector(random, 3);
    return Halfspace{normal, normal.dot(Point(0.1, 0.7, 1000.3)) + 0.1 * (random() % 2)};
  });
}

TEST(PolytopeEdits, GeneralPlanesAtAnyScale) {
  for (const double scale : {1.0, 1e-150, 1e150}) {
    edit_at_random(scale == 1 ? 150 : 40, 13, [&](std::mt19937& random) {
      const Point normal = small_vector(random, 1000) / 777;
      return Halfspace{normal / std::sqrt(scale), normal.norm() * std::sqrt(scale)};
    });
  }
}

TEST(PolytopeEdits, ManyHiddenPlanesReturn) {
  std::mt19937 random(3);
  std::vector<Halfspace> sides = fibonacci_planes(1500);
  for (Halfspace& side : sides) side.offset += 1e-4 * static_cast<double>(random() % 1000);
  Polytope polytope;
  std::map<HalfspaceId, Halfspace> present;
  for (const Halfspace& side : sides) present[polytope.add(side).id] = side;
  for (const std::size_t count : {1, 10, 1000, 1, 1000, 1000, 3, 1000}) {
    const ConvexBody before = polytope.body();
    std::vector<HalfspaceId> leaving;
    for (std::size_t k = 0; k < std::min(count, before.facets().size()); ++k) {
      leaving.push_back(HalfspaceId(before.facets()[k].source));
      present.erase(leaving.back());
    }
    const Polytope::Removal removal = polytope.remove(leaving);
    std::vector<Hyperplane> planes;
    planes.reserve(present.size());
    for (const auto& [id, side] : present) planes.push_back({side.normal, side.offset});
    const ConvexBody fresh = ConvexBody::from_halfspaces(3, planes);
    EXPECT_TRUE(polytope.validate().empty());
    EXPECT_TRUE(same_points(columns_of(polytope.body().points()), columns_of(fresh.points())));
    EXPECT_EQ(before.vertex_count() - removal.gone.size() + removal.made.size(),
              fresh.vertex_count());
    EXPECT_NEAR(polytope.body().volume(), fresh.volume(), 1e-11);
  }
}

}  // namespace
}  // namespace vorotide::test
