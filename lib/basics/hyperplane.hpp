#pragma once

#include <Eigen/Core>

// With AVX or the address sanitizer, Eigen allocates its matrices differently, and code built
// without cannot free them. The types that pass such matrices get other link names then, so that a
// mismatch fails to link rather than crashing.
#if EIGEN_DEFAULT_ALIGN_BYTES == 0 || EIGEN_MALLOC_ALREADY_ALIGNED
#define VOROTIDE_EIGEN_ABI
#else
#define VOROTIDE_EIGEN_ABI \
  [[gnu::abi_tag("build_vorotide_with_your_flags_" EIGEN_MAKESTRING(EIGEN_DEFAULT_ALIGN_BYTES))]]
#endif

namespace vorotide {

/// The points x with dot(normal, x) = offset, in any dimension. Where it bounds something, the
/// inside is dot(normal, x) <= offset. The normal may have any length.
struct VOROTIDE_EIGEN_ABI Hyperplane {
  Eigen::VectorXd normal;
  double offset = 0;
};

}  // namespace vorotide
