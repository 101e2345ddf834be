#include <gtest/gtest.h>

#include <functional>
#include <random>
#include <tuple>
#include <vorotide/lib/basics/box_tree.hpp>

namespace vorotide::test {
namespace {

/// Boxes and points on a grid of whole numbers, so that many touch, in some unit and at some
/// offset.
class BoxTreeTest : public ::testing::TestWithParam<std::tuple<int, double, double>> {
 protected:
  BoxTreeTest() : boxes_(std::get<0>(GetParam())) {
    for (detail::Bounds& box : boxes_) {
      box.low = any_point();
      box.high = box.low + any_step(16);
    }
    tree_ = detail::BoxTree(boxes_);
  }

  Point any_step(unsigned bound) {
    Point step;
    for (double& x : step) x = unit_ * static_cast<double>(random_() % bound);
    return step;
  }
  Point any_point() { return any_step(1000).array() + unit_ * std::get<2>(GetParam()); }
  double square_to(int k, const Point& point) const {
    return (point.cwiseMax(boxes_[k].low).cwiseMin(boxes_[k].high) - point).squaredNorm();
  }
  std::vector<int> scan(const std::function<bool(int)>& is_wanted) const {
    std::vector<int> items;
    for (int k = 0; k < std::ssize(boxes_); ++k) {
      if (is_wanted(k)) items.push_back(k);
    }
    return items;
  }

  std::mt19937 random_{1};
  double unit_ = std::get<1>(GetParam());
  std::vector<detail::Bounds> boxes_;
  detail::BoxTree tree_;
};

TEST_P(BoxTreeTest, FindsWhatAScanFinds) {
  for (int query = 0; query < 20; ++query) {
    const Point point = any_point();
    const detail::Bounds window = {point, point.array() + 300 * unit_};
    std::vector<int> found, searched;
    tree_.overlapping(window, [&](int k) { found.push_back(k); });
    tree_.search([&](const detail::Bounds& box) { return box.meets(window); },
                 [&](int k) { searched.push_back(k); });
    EXPECT_EQ(found, searched);
    std::ranges::sort(found);
    EXPECT_EQ(found, scan([&](int k) { return boxes_[k].meets(window); }));

    const double reach = 300 * unit_;
    found.clear();
    tree_.within(point, reach, [&](int k) { found.push_back(k); });
    std::ranges::sort(found);
    EXPECT_EQ(found, scan([&](int k) { return square_to(k, point) <= reach * reach; }));
  }
}

TEST_P(BoxTreeTest, FindsTheNearestBoxInAFewVisits) {
  for (int query = 0; query < 20; ++query) {
    const Point point = any_point();
    double least = HUGE_VAL;
    for (int k = 0; k < std::ssize(boxes_); ++k) least = std::min(least, square_to(k, point));
    double best = HUGE_VAL;
    int visits = 0;
    const auto visit = [&](int k) {
      ++visits;
      return best = std::min(best, square_to(k, point));
    };
    tree_.nearest(point, HUGE_VAL, visit);
    EXPECT_EQ(std::exchange(best, HUGE_VAL), least);
    EXPECT_LT(std::exchange(visits, 0), 20);
    tree_.cheapest([&](const detail::Bounds& box) { return box.square_to(point); }, HUGE_VAL,
                   visit);
    EXPECT_EQ(best, least);
    EXPECT_LT(visits, 20);
  }
}

TEST_P(BoxTreeTest, ASegmentFindsABoxThatItOnlyTouches) {
  for (int k = 0; k < std::ssize(boxes_); k += 1 + k / 8) {
    const Point along_an_axis = 7 * unit_ * Point::Unit(k % 3);
    for (const Point& way : {Point(any_point() - any_point()), along_an_axis}) {
      for (const Point& corner : {boxes_[k].low, boxes_[k].high}) {
        std::vector<int> found;
        tree_.along(corner - way, corner, 0, [&](int item) {
          found.push_back(item);
          return 1.0;
        });
        EXPECT_TRUE(std::ranges::contains(found, k));
        EXPECT_LT(found.size(), 30);
      }
    }
  }
}

TEST_P(BoxTreeTest, APointThatIsNotANumberIsNearNothing) {
  tree_.within(Point::Constant(NAN), unit_, [](int k) { ADD_FAILURE() << k; });
}

INSTANTIATE_TEST_SUITE_P(, BoxTreeTest,
                         ::testing::Combine(::testing::Values(0, 1, 2, 7, 33, 20'000),
                                            ::testing::Values(0x1p-90, 1, 0x1p90),
                                            ::testing::Values(0, 1e12)));

}  // namespace
}  // namespace vorotide::test
