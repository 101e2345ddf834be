#pragma once

#include <Eigen/Core>

namespace vorotide {

/// The points x with dot(normal, x) = offset, in any dimension. Where it bounds something, the
/// inside is dot(normal, x) <= offset. The normal may have any length.
struct Hyperplane {
  Eigen::VectorXd normal;
  double offset = 0;
};

}  // namespace vorotide
