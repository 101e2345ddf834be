#pragma once

// Four boxes in single precision, which one vector instruction tests together. Every test here may
// let a box pass that should fail, but never the other way round.

#include <algorithm>
#include <array>
#include <cmath>
#include <vorotide/lib/basics/bounds.hpp>

namespace vorotide::detail {

using Lanes [[gnu::vector_size(16)]] = float;

inline Lanes in_all_lanes(float value) { return Lanes{value, value, value, value}; }
inline Lanes larger_of(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes smaller_of(Lanes a, Lanes b) { return a < b ? a : b; }

/// Turns coordinates into floats. They are first moved to an origin among the boxes and scaled, so
/// that any unit and offset work. Tests stay selective for boxes that are larger than about 1e-7 of
/// their distance from that origin.
class LaneFrame {
 public:
  LaneFrame() = default;
  LaneFrame(const Point& origin, double extent)
      : origin_(origin.allFinite() ? origin : Point::Zero()),
        scale_(extent > 1e-150 && extent < 1e150 ? 1 / extent : 1) {}

  double scale() const { return scale_; }
  /// The coordinate along an axis, rounded down or up.
  float below(double value, int axis) const { return rounded(value, axis, -slack); }
  float above(double value, int axis) const { return rounded(value, axis, slack); }

 private:
  static constexpr double slack = 0x1p-22;
  /// A coordinate of 0 is rounded outwards too, as if it had this size.
  static constexpr double smallest = 1e-12;
  /// The sum of three squares of this size is still a finite float.
  static constexpr double largest = 1e18;

  float rounded(double value, int axis, double share) const {
    const double local = std::min(std::max((value - origin_[axis]) * scale_, -largest), largest);
    return static_cast<float>(local + share * (std::abs(local) + smallest));
  }

  Point origin_ = Point::Zero();
  double scale_ = 1;
};

/// A lane without a box fails every test.
struct BoxLanes {
  /// The low and the high side along each axis.
  std::array<std::array<Lanes, 2>, 3> sides;

  BoxLanes() { sides.fill({in_all_lanes(HUGE_VALF), in_all_lanes(-HUGE_VALF)}); }
  /// The same box in all lanes.
  BoxLanes(const LaneFrame& frame, const Bounds& box) {
    for (int axis = 0; axis < 3; ++axis) {
      sides[axis] = {in_all_lanes(frame.below(box.low[axis], axis)),
                     in_all_lanes(frame.above(box.high[axis], axis))};
    }
  }
  void set(int lane, const LaneFrame& frame, const Bounds& box) {
    for (int axis = 0; axis < 3; ++axis) {
      sides[axis][0][lane] = frame.below(box.low[axis], axis);
      sides[axis][1][lane] = frame.above(box.high[axis], axis);
    }
  }

  /// The widest gap along any axis. It is not positive for boxes that meet.
  [[gnu::always_inline]] Lanes gap_to(const BoxLanes& other) const {
    return larger_of(larger_of(gap_along(0, other), gap_along(1, other)), gap_along(2, other));
  }
  /// The squared distance, which may be too large by a few roundings.
  [[gnu::always_inline]] Lanes square_to(const BoxLanes& other) const {
    const Lanes x = larger_of(gap_along(0, other), Lanes{});
    const Lanes y = larger_of(gap_along(1, other), Lanes{});
    const Lanes z = larger_of(gap_along(2, other), Lanes{});
    return x * x + y * y + z * z;
  }

 private:
  [[gnu::always_inline]] Lanes gap_along(int axis, const BoxLanes& other) const {
    return larger_of(sides[axis][0] - other.sides[axis][1], other.sides[axis][0] - sides[axis][1]);
  }
};

/// A segment, thickened by a margin, to be tested against boxes.
class LaneSegment {
 public:
  LaneSegment(const LaneFrame& frame, const Point& from, const Point& to, double margin)
      : start_(frame, {from.array() - margin, from.array() + margin}) {
    constexpr double steepest = 1e30;
    for (int axis = 0; axis < 3; ++axis) {
      const double rate = 1 / ((to[axis] - from[axis]) * frame.scale());
      rates_[axis] = in_all_lanes(static_cast<float>(std::clamp(rate, -steepest, steepest)));
      near_sides_[axis] = rate < 0 ? 1 : 0;
    }
  }

  /// The share of the way at which the segment's ray enters each box, up to a few roundings. It is
  /// infinite for a box that the ray misses.
  [[gnu::always_inline]] Lanes entries(const BoxLanes& boxes) const {
    const auto share = [&](int axis, int side) -> Lanes {
      return (boxes.sides[axis][side] - start_.sides[axis][1 - side]) * rates_[axis];
    };
    const auto [x, y, z] = near_sides_;
    const Lanes first =
        larger_of(larger_of(share(0, x), share(1, y)), larger_of(share(2, z), Lanes{}));
    const Lanes last = smaller_of(smaller_of(share(0, 1 - x), share(1, 1 - y)), share(2, 1 - z));
    return first <= 1.000001F * last ? first : in_all_lanes(HUGE_VALF);
  }

 private:
  BoxLanes start_;
  std::array<Lanes, 3> rates_;
  std::array<int, 3> near_sides_{};
};

}  // namespace vorotide::detail
