#include <gtest/gtest.h>

#include <cmath>
#include <vorotide/tests/lib/solid/blocks.hpp>
#include <vorotide/voronoi/relax/sampling.hpp>

namespace vorotide {
namespace {

const Domain sampled_cube = Domain::box({0, 0, 0}, {1, 1, 1});

/// Within four standard deviations.
void expect_share(const std::vector<Point>& points, double share,
                  const std::function<bool(const Point&)>& counts) {
  const auto total = static_cast<double>(points.size());
  EXPECT_NEAR(static_cast<double>(std::ranges::count_if(points, counts)), share * total,
              4 * std::sqrt(total * share * (1 - share)));
}

TEST(Sampling, FollowsTheSeed) {
  for (const auto sample : {sample_uniform, sample_poisson_disc}) {
    EXPECT_EQ(sample(sampled_cube, 100, {.seed = 7}), sample(sampled_cube, 100, {.seed = 7}));
    EXPECT_NE(sample(sampled_cube, 100, {.seed = 7}), sample(sampled_cube, 100, {.seed = 8}));
    for (const std::size_t count : {0, 1, 2, 33})
      EXPECT_EQ(sample(sampled_cube, count, {}).size(), count);
  }
}

TEST(Sampling, FillsATinyCornerOfTheBoxEvenly) {
  const double edge = 1e-7;
  const auto points = sample_uniform(sampled_cube.wall({{1, 1, 1}, edge}), 8000);
  expect_share(points, 1, [&](const Point& p) { return p.minCoeff() >= 0 && p.sum() <= edge; });
  expect_share(points, 0.125, [&](const Point& p) { return p.x() > edge / 2; });
}

TEST(Sampling, NeedsNoBoxBetweenWalls) {
  const Domain triangle =
      Domain::unbounded(2).wall({{-1, 0, 0}, -5}).wall({{0, -1, 0}, 0}).wall({{1, 1, 0}, 7});
  const auto points = sample_uniform(triangle, 4000);
  expect_share(points, 1, [](const Point& p) {
    return p.x() >= 5 && p.y() >= 0 && p.sum() <= 7 && p.z() == 0;
  });
  expect_share(points, 0.25, [](const Point& p) { return p.y() > 1; });
}

TEST(Sampling, LeavesOutTheCavityOfASolid) {
  const Solid shell = test::blocks(3, [](int x, int y, int z) { return x * y * z != 1; }).solid();
  const auto points = sample_uniform(Domain::solid(shell), 8000);
  expect_share(points, 1, [](const Point& p) {
    const double distance = (p.array() - 1.5).abs().maxCoeff();
    return distance >= 0.5 && distance <= 1.5;
  });
  expect_share(points, 8.0 / 26, [](const Point& p) { return p.z() > 1 && p.z() < 2; });
}

TEST(Sampling, FollowsASizeField) {
  // The integral of x^-3 from 1 to 2 over that from 1 to 5.
  const double share = (1 - 1 / 4.0) / (1 - 1 / 25.0);
  const SampleOptions options = {.size = [](const Point& p) { return 1 + 4 * p.x(); }};
  const auto is_fine = [](const Point& p) { return p.x() < 0.25; };
  expect_share(sample_uniform(sampled_cube, 20000, options), share, is_fine);
  const auto apart = sample_poisson_disc(sampled_cube, 5000, options);
  EXPECT_NEAR(static_cast<double>(std::ranges::count_if(apart, is_fine)) / 5000, share, 0.04);
}

TEST(Sampling, DiscsKeepApartAcrossPeriodicSides) {
  const std::vector<Domain> domains = {
      Domain::triclinic({5, 5, 5}, {1, 0, 0}, {0.4, 1, 0}, {0, -0.3, 1}).periodic(Axes::xyz),
      Domain::rectangle({0, 0}, {1, 1}).periodic(Axes::xy)};
  for (const Domain& domain : domains) {
    const auto points = sample_poisson_disc(domain, 500);
    double closest = 1;
    for (int image = 0; image < 27; ++image) {
      const auto& [a, b, c] = domain.edges();
      const int layer = image / 9;
      const Point step = (image % 3 - 1) * a + (image / 3 % 3 - 1) * b + (layer - 1) * c;
      for (std::size_t i = 0; i < points.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
          closest = std::min(closest, (points[i] + step - points[j]).norm());
      }
    }
    EXPECT_GT(closest, 0.74 * std::pow(500, -1.0 / domain.dimension()));
  }
}

TEST(Sampling, RefusesWhatCannotBeSampled) {
  EXPECT_THROW(sample_uniform(Domain::unbounded(), 1), InputError);
  EXPECT_THROW(sample_uniform(sampled_cube.wall({{1, 0, 0}, -1}), 1), InputError);
  EXPECT_THROW(sample_uniform(sampled_cube, 1, {.size = [](const Point&) { return 0.0; }}),
               InputError);
  EXPECT_THROW(sample_poisson_disc(sampled_cube, std::size_t{1} << 40), LimitError);
}

}  // namespace
}  // namespace vorotide
