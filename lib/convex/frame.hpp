#pragma once

#include <Eigen/Core>

namespace vorotide::detail {

/// Orthonormal axes for some vectors. Each axis in turn points at the vector that is farthest from
/// the span of the axes before it.
struct Frame {
  explicit Frame(const Eigen::MatrixXd& vectors);

  /// A square matrix.
  Eigen::MatrixXd axes;
  /// For each axis, the distance of its vector from that span. They descend, and are zero for the
  /// axes that no vector needed.
  Eigen::VectorXd heights;
};

}  // namespace vorotide::detail
