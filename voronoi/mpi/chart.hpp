#pragma once

#include <vorotide/voronoi/domain/space.hpp>

namespace vorotide::detail {

/// Coordinates in which even a skewed box is orthogonal, for dividing space among ranks. They are
/// the distances of the wrapped position from the box's three low sides.
class Chart {
 public:
  explicit Chart(const Domain& domain) : space_(domain) {
    if (!domain.has_box()) return;
    const auto& [a, b, c] = domain.edges();
    const std::array<Point, 3> edges = {a, b, space_.is_2d() ? Point::UnitZ() : c};
    for (int axis = 0; axis < 3; ++axis) {
      const Point normal = cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]).stableNormalized();
      normals_.row(axis) = normal;
      if (domain.is_periodic(axis)) periods_[axis] = dot(normal, edges[axis]);
    }
  }

  Point operator()(const Point& position) const {
    return normals_ * (space_.wrap(position) - space_.domain().low());
  }
  /// Zero along an axis that does not wrap.
  const Point& periods() const { return periods_; }

 private:
  Space space_;
  Eigen::Matrix3d normals_ = Eigen::Matrix3d::Identity();
  Point periods_ = Point::Zero();
};

}  // namespace vorotide::detail
