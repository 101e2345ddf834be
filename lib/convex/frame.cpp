#include <Eigen/QR>
#include <vorotide/lib/convex/frame.hpp>

namespace vorotide::detail {

Frame::Frame(const Eigen::MatrixXd& vectors)
    : axes(Eigen::MatrixXd::Identity(vectors.rows(), vectors.rows())),
      heights(Eigen::VectorXd::Zero(vectors.rows())) {
  const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(vectors);
  // One reflection at a time: householderQ() would compile the blocked algorithm as well.
  Eigen::VectorXd workspace(axes.cols());
  for (Eigen::Index k = factors.hCoeffs().size() - 1; k >= 0; --k) {
    const Eigen::Index rest = axes.rows() - k;
    heights[k] = std::abs(factors.matrixQR()(k, k));
    axes.bottomRightCorner(rest, rest)
        .applyHouseholderOnTheLeft(factors.matrixQR().col(k).tail(rest - 1), factors.hCoeffs()[k],
                                   workspace.data());
  }
}

}  // namespace vorotide::detail
