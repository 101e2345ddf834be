#pragma once

#include <gmpxx.h>

#include <Eigen/Core>
#include <vector>
#include <vorotide/lib/basics/hyperplane.hpp>

namespace vorotide::detail {

/// A vector of whole numbers up to a positive factor, in lowest terms. It stands for the point
/// (w, w x), the direction (0, x) or the inequality (offset, -normal), so that a point is inside
/// if the dot product is not negative.
class ExactVector {
 public:
  ExactVector() = default;
  explicit ExactVector(std::vector<mpz_class> entries);
  /// The numbers must be finite.
  ExactVector(double head, const Eigen::Ref<const Eigen::VectorXd>& tail);
  explicit ExactVector(const Hyperplane& plane) : ExactVector(plane.offset, -plane.normal) {}
  static ExactVector axis(int size, int index);

  int size() const { return static_cast<int>(entries_.size()); }
  const mpz_class& operator[](int k) const { return entries_[k]; }
  bool operator==(const ExactVector& other) const { return entries_ == other.entries_; }
  bool operator<(const ExactVector& other) const { return entries_ < other.entries_; }
  ExactVector operator-() const;

  bool is_direction() const { return entries_[0] == 0; }
  /// The point that the vector stands for, correctly rounded. A coordinate past the range of
  /// doubles is infinite.
  Eigen::VectorXd point() const;
  /// The entries after the first, scaled to length 1.
  Eigen::VectorXd direction() const;
  /// The inequality that the vector stands for, with a normal of length 1.
  Hyperplane plane() const;

  /// The sign of the dot product.
  friend int dot_sign(const ExactVector& a, const ExactVector& b);

 private:
  std::vector<mpz_class> entries_;
  /// The entries times a power of two that brings the largest just below 1.
  std::vector<double> scaled_;
};

/// Adds to `vector` the multiple of `step` that makes it orthogonal to `row`. The dot products use
/// only the entries from `first` on, and that of `step` and `row` must not be zero.
ExactVector slide_onto(const ExactVector& row, const ExactVector& vector, const ExactVector& step,
                       int first = 0);

/// The vector y for which dot(x, y) is the determinant of x, a, b, c, all of four entries.
ExactVector cross_product(const ExactVector& a, const ExactVector& b, const ExactVector& c);

}  // namespace vorotide::detail
