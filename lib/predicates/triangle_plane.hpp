#pragma once

#include <cmath>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/predicates/strict_arithmetic.hpp>

namespace vorotide::detail {

/// The filter of orient3d(a, b, c, p), prepared for many points p.
class TrianglePlane {
 public:
  TrianglePlane() = default;
  TrianglePlane(const Point& a, const Point& b, const Point& c) : origin_(a) {
    const Point u = b - a;
    const Point v = c - a;
    for (int i = 0; i < 3; ++i) {
      const double left = u[(i + 1) % 3] * v[(i + 2) % 3];
      const double right = u[(i + 2) % 3] * v[(i + 1) % 3];
      normal_[i] = left - right;
      // A term of the height takes eight roundings. The constants allow for underflow.
      error_[i] = 9 * 0x1p-53 * (std::abs(left) + std::abs(right)) + 0x1p-900;
    }
  }

  /// Positive on the side from which a, b, c turn counter-clockwise; not of unit scale.
  double height(const Point& p) const { return normal_.dot(p - origin_); }

  /// Whether `height`, which must be height(p), is sure to have the sign of orient3d.
  bool decides(const Point& p, double height) const {
    const double size = std::abs(height);
    return size > error_.dot((p - origin_).cwiseAbs()) + 0x1p-1000 && size < HUGE_VAL;
  }

  const Point& normal() const { return normal_; }
  /// Whether normal() has a relative error below 1e-13, and can be squared without overflow or
  /// underflow.
  bool is_accurate() const {
    const double size = normal_.cwiseAbs().sum();
    return error_.sum() < 1e-13 * size && size > 0x1p-400 && size < 0x1p400;
  }

 private:
  Point origin_ = Point::Zero();
  Point normal_ = Point::Zero();
  Point error_ = Point::Zero();
};

}  // namespace vorotide::detail
