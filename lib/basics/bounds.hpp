#pragma once

#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// A closed box along the axes. It is empty by default.
struct Bounds {
  Point low = Point::Constant(HUGE_VAL);
  Point high = Point::Constant(-HUGE_VAL);

  static Bounds of(const Point& a, const Point& b, const Point& c) {
    return {a.cwiseMin(b).cwiseMin(c), a.cwiseMax(b).cwiseMax(c)};
  }
  void stretch(const Point& point) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  void stretch(const Bounds& other) {
    low = low.cwiseMin(other.low);
    high = high.cwiseMax(other.high);
  }
  bool meets(const Bounds& other) const {
    return (low.array() <= other.high.array()).all() && (other.low.array() <= high.array()).all();
  }
  /// The squared distance to a point.
  double square_to(const Point& point) const {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double gap = point[axis] - std::min(std::max(point[axis], low[axis]), high[axis]);
      sum += gap * gap;
    }
    return sum;
  }
};

}  // namespace vorotide::detail
