#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/lib/decomposition/sign_sum.hpp>
#include <vorotide/tests/lib/decomposition/solids.hpp>

namespace vorotide::test {
namespace {

using testing::ElementsAre;
using Verdict = SeriesVerdict::Kind;

Point point_near(const Solid& solid, std::mt19937& random) {
  std::uniform_real_distribution share(-0.05, 1.05);
  const Point shares{share(random), share(random), share(random)};
  return solid.low() + shares.cwiseProduct(solid.high() - solid.low());
}

Decomposition checked_decomposition(const Solid& solid, double tolerance = 1e-12) {
  Decomposition result(solid);
  EXPECT_NEAR(result.volume() / solid.volume(), 1, tolerance);
  std::mt19937 random(1);
  int wrong = 0;
  for (int k = 0; k < 500; ++k) {
    const Point point = point_near(solid, random);
    wrong += sign_sum(result.pieces(), point) != (solid.contains(point) ? 1 : 0);
  }
  EXPECT_EQ(wrong, 0);
  return result;
}

std::vector<double> signed_volumes(const Decomposition& result) {
  std::vector<double> volumes;
  for (const ConvexPiece& piece : result.pieces()) volumes.push_back(piece.sign * piece.volume);
  return volumes;
}

void expect_verdict(const Shell& shell, Verdict kind, int depth) {
  const SeriesVerdict verdict = diagnose_series(shell.solid());
  EXPECT_EQ(verdict.kind, kind);
  EXPECT_EQ(verdict.depth, depth);
}

TEST(Decomposition, MachinedBlocksGiveTheirFeatures) {
  const auto expect_series = [](const Shell& shell, const std::vector<double>& volumes) {
    EXPECT_THAT(signed_volumes(checked_decomposition(shell.solid())),
                testing::UnorderedElementsAreArray(volumes));
    expect_verdict(shell, Verdict::converges, static_cast<int>(volumes.size()) - 1);
  };
  expect_series(Shell().add_box({0, 0, 0}, {1, 2, 3}), {6});
  expect_series(slotted_block(), {27, -3});
  expect_series(block_with_hole(), {27, -3});
  expect_series(pocket_with_island(), {75, -18, 1});
  expect_series(Shell()
                    .add_box({0, 0, 0}, {5, 5, 5})
                    .add_box({1, 1, 1}, {4, 4, 4})
                    .add_box({2, 2, 2}, {3, 3, 3}),
                {125, -27, 1});
}

TEST(Decomposition, ClassifiesTheCorners) {
  const auto corners = classify_vertices(pocket_with_island().solid());
  EXPECT_EQ(corners.size(), 24);
  for (const auto& [point, kind] : corners) {
    const bool is_outer = point[0] == 0 || point[0] == 5;
    EXPECT_EQ(kind, is_outer        ? VertexKind::weak
                    : point[2] == 3 ? VertexKind::strong
                                    : VertexKind::internal);
  }
}

TEST(Decomposition, SeparationRemediesWeakNonconvergence) {
  const Shell schoenhardt = twisted_prism(3, 30);
  expect_verdict(schoenhardt, Verdict::weakly_nonconvergent, 0);
  const Decomposition result = checked_decomposition(schoenhardt.solid());
  EXPECT_EQ(result.splits(), 0);
  ASSERT_EQ(result.pieces().size(), 4);
  for (const ConvexPiece& piece : result.pieces().subspan(1)) EXPECT_EQ(piece.points.size(), 4);
}

TEST(Decomposition, APlaneRemediesStrongNonconvergenceWithoutALocalCause) {
  Shell waisted = twisted_prism(8, 67.5);
  expect_verdict(waisted, Verdict::strongly_nonconvergent, 0);
  EXPECT_GT(checked_decomposition(waisted.solid()).splits(), 0);
  waisted.add_box({-2, -2, -2}, {2, 2, 2});
  expect_verdict(waisted, Verdict::strongly_nonconvergent, 1);
  EXPECT_GT(checked_decomposition(waisted.solid()).splits(), 0);
}

TEST(Decomposition, APlaneRemediesANonsupportableVertex) {
  const Solid solid = tripod().solid();
  expect_verdict(tripod(), Verdict::nonsupportable_vertex, 0);
  EXPECT_EQ(diagnose_series(solid).where, Point(1, 1, 1));
  checked_decomposition(solid);
}

TEST(Decomposition, CurvedSolidsInAnyUnitAndPlace) {
  for (const double roughness : {0.0, 0.3}) {
    for (const double unit : {1.0, 1e-30, 1e30}) {
      Shell shell = torus(12, 8, roughness);
      for (Point& point : shell.points) point *= unit;
      checked_decomposition(shell.solid());
    }
    Shell far = torus(12, 8, roughness);
    for (Point& point : far.points) point += Point(1e5, -2e5, 3e4);
    checked_decomposition(far.solid(), 1e-9);
  }
}

TEST(Decomposition, FacesThatRoundingHasBent) {
  const Point u = Point(1, 2, 3).normalized();
  const Point v = cross(u, {0, 0, 1}).normalized();
  for (Shell shell : {slotted_block(), block_with_hole(), pocket_with_island(), tripod()}) {
    for (Point& point : shell.points) point = point[0] * u + point[1] * v + point[2] * cross(u, v);
    checked_decomposition(shell.solid());
  }
}

TEST(Decomposition, PiecesDoNotDependOnThreads) {
  const Solid solid = torus(12, 8, 0.2).solid();
  const auto with = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return signed_volumes(Decomposition(solid)); });
  };
  EXPECT_EQ(with(1), with(4));
}

TEST(Decomposition, VolumeInsideABoxIsItsOverlapWithTheCubes) {
  const Solid solid = tripod().solid();
  const Decomposition result(solid);
  std::mt19937 random(2);
  for (int round = 0; round < 200; ++round) {
    Point low = point_near(solid, random);
    Point high = point_near(solid, random).cwiseMax(low + Point::Constant(0.1));
    if (round % 2 == 0) low = low.array().floor();
    if (round % 3 == 0) high = high.array().ceil();
    std::vector<Halfspace> box;
    const auto overlap = [&](const Point& cube) {
      return (high.cwiseMin(cube + Point::Ones()) - low.cwiseMax(cube)).cwiseMax(0).prod();
    };
    double expected = overlap(Point::Zero());
    for (int axis = 0; axis < 3; ++axis) {
      box.push_back({3 * Point::Unit(axis), 3 * high[axis]});
      box.push_back({-Point::Unit(axis), -low[axis]});
      expected += overlap(Point::Unit(axis));
    }
    EXPECT_NEAR(result.volume_inside(box), expected, 1e-13);
  }
}

TEST(Decomposition, VolumeInsideUnboundedEmptyAndBadCells) {
  const Decomposition result(tripod().solid());
  const auto inside = [&](const std::vector<Halfspace>& cell) {
    return result.volume_inside(cell);
  };
  EXPECT_NEAR(inside({{{1, 1, 1}, 2}}), 5.0 / 6 + 3.0 / 6, 1e-14);
  EXPECT_NEAR(inside({{{1, -1, 0}, 0}, {{0, 1, -1}, 0}}), 4.0 / 6, 1e-14);
  EXPECT_NEAR(inside({{{1, 1, 0}, 1}, {{-1, -1, 0}, -1.5}}), 0, 1e-14);
  EXPECT_THROW(inside({{{1, NAN, 0}, 1}}), InputError);
}

TEST(Decomposition, TheMeshHasACellForEachPiece) {
  const Mesh mesh = Decomposition(pocket_with_island().solid()).mesh();
  EXPECT_THAT(mesh.cell_offsets, ElementsAre(0, 6, 12, 18));
  EXPECT_EQ(mesh.points.size(), 24);
}

}  // namespace
}  // namespace vorotide::test
