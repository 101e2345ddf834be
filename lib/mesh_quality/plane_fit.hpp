#pragma once

#include <Eigen/LU>
#include <array>
#include <vorotide/lib/basics/point.hpp>

// Steps for a point that lies on several faces.
namespace vorotide::detail {

/// The short step that best satisfies some conditions dot(normal, step) = height.
class PlaneFit {
 public:
  void add(const Point& normal, double height) {
    matrix_ += normal * normal.transpose();
    pull_ += height * normal;
  }
  /// Damping keeps the step short where the planes are nearly parallel. A second pass undoes most
  /// of its effect elsewhere.
  Point step() const {
    const Eigen::Matrix3d inverse =
        (matrix_ + 0.04 * (matrix_.trace() + 1e-9) * Eigen::Matrix3d::Identity()).inverse();
    const Point first = inverse * pull_;
    return first + inverse * (pull_ - matrix_ * first);
  }

 private:
  Eigen::Matrix3d matrix_ = Eigen::Matrix3d::Zero();
  Point pull_ = Point::Zero();
};

/// The directions in which a point may move if it is to stay in some planes.
class Directions {
 public:
  /// Forbids motion along a normal. A normal that is nearly a combination of the earlier ones is
  /// ignored.
  void forbid(const Point& unit_normal) {
    const Point rest = allowed_part(unit_normal);
    if (rest.norm() > 0.3) forbidden_[count_++] = rest.normalized();
  }
  Point allowed_part(Point way) const {
    for (int k = 0; k < count_; ++k) way -= dot(way, forbidden_[k]) * forbidden_[k];
    return way;
  }

 private:
  std::array<Point, 3> forbidden_ = {Point::Zero(), Point::Zero(), Point::Zero()};
  int count_ = 0;
};

/// The step of a point that raises each of its faces by that face's own height. A face with the
/// height 0 stays in its plane.
class Lift {
 public:
  void add(const Point& unit_normal, double height) {
    fit_.add(unit_normal, height);
    if (height == 0) ways_.forbid(unit_normal);
  }
  Point step() const { return ways_.allowed_part(fit_.step()); }

 private:
  PlaneFit fit_;
  Directions ways_;
};

}  // namespace vorotide::detail
