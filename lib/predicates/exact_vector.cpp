#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/lib/predicates/dyadic.hpp>
#include <vorotide/lib/predicates/exact_vector.hpp>

namespace vorotide::detail {
namespace {

long bit_length(const mpz_class& value) {
  return static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

double nearest_quotient(const mpz_class& above, const mpz_class& below) {
  if (above == 0) return 0;
  if (bit_length(above) <= 53 && bit_length(below) <= 53) return above.get_d() / below.get_d();
  // The quotient has 61 or 62 bits. Its last bit is set if there is a remainder, so that the
  // conversion to a double rounds correctly.
  const long shift = 61 + bit_length(below) - bit_length(above);
  mpz_class quotient = abs(above) << std::max(shift, 0L);
  mpz_class rest = abs(below) << std::max(-shift, 0L);
  mpz_tdiv_qr(quotient.get_mpz_t(), rest.get_mpz_t(), quotient.get_mpz_t(), rest.get_mpz_t());
  const auto size = static_cast<double>(quotient.get_ui() | (rest != 0 ? 1U : 0U));
  return sgn(above) * sgn(below) * std::ldexp(size, static_cast<int>(-shift));
}

void exact_dot(const ExactVector& a, const ExactVector& b, int first, mpz_class& sum) {
  sum = 0;
  for (int k = first; k < a.size(); ++k) {
    mpz_addmul(sum.get_mpz_t(), a[k].get_mpz_t(), b[k].get_mpz_t());
  }
}

std::vector<mpz_class> whole_multiple(double head, const Eigen::Ref<const Eigen::VectorXd>& tail) {
  int unit = Dyadic(head).exponent;
  for (const double value : tail) unit = std::min(unit, Dyadic(value).exponent);
  std::vector<mpz_class> entries(tail.size() + 1);
  Dyadic(head).in_units(unit, entries[0]);
  for (Eigen::Index k = 0; k < tail.size(); ++k) Dyadic(tail[k]).in_units(unit, entries[k + 1]);
  return entries;
}

/// All entries, divided by the largest magnitude among those after the first.
Eigen::VectorXd over_largest(const ExactVector& vector) {
  int largest = 1;
  for (int k = 2; k < vector.size(); ++k) {
    if (mpz_cmpabs(vector[k].get_mpz_t(), vector[largest].get_mpz_t()) > 0) largest = k;
  }
  const mpz_class size = abs(vector[largest]);
  Eigen::VectorXd result(vector.size());
  for (int k = 0; k < vector.size(); ++k) result[k] = nearest_quotient(vector[k], size);
  return result;
}

}  // namespace

ExactVector::ExactVector(std::vector<mpz_class> entries)
    : entries_(std::move(entries)), scaled_(entries_.size()) {
  thread_local mpz_class divisor;
  divisor = 0;
  for (const mpz_class& entry : entries_) {
    if (divisor != 1) mpz_gcd(divisor.get_mpz_t(), divisor.get_mpz_t(), entry.get_mpz_t());
  }
  long longest = 0;
  for (mpz_class& entry : entries_) {
    if (divisor > 1) mpz_divexact(entry.get_mpz_t(), entry.get_mpz_t(), divisor.get_mpz_t());
    longest = std::max(longest, bit_length(entry));
  }
  for (int k = 0; k < size(); ++k) {
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, entries_[k].get_mpz_t());
    scaled_[k] = std::ldexp(fraction, static_cast<int>(exponent - longest));
  }
}

ExactVector::ExactVector(double head, const Eigen::Ref<const Eigen::VectorXd>& tail)
    : ExactVector(whole_multiple(head, tail)) {}

ExactVector ExactVector::axis(int size, int index) {
  std::vector<mpz_class> entries(size);
  entries[index] = 1;
  return ExactVector(std::move(entries));
}

ExactVector ExactVector::operator-() const {
  ExactVector result = *this;
  for (mpz_class& entry : result.entries_) entry = -entry;
  for (double& entry : result.scaled_) entry = -entry;
  return result;
}

Eigen::VectorXd ExactVector::point() const {
  Eigen::VectorXd result(size() - 1);
  for (int k = 1; k < size(); ++k) result[k - 1] = nearest_quotient(entries_[k], entries_[0]);
  return result;
}

Eigen::VectorXd ExactVector::direction() const {
  return over_largest(*this).tail(size() - 1).normalized();
}

Hyperplane ExactVector::plane() const {
  const Eigen::VectorXd row = over_largest(*this);
  const double length = row.tail(size() - 1).norm();
  // Subtracting from zero leaves no negative zeros to be printed.
  return {(0.0 - row.tail(size() - 1).array()) / length, row[0] / length};
}

int dot_sign(const ExactVector& a, const ExactVector& b) {
  double value = 0;
  double size = 0;
  for (int k = 0; k < a.size(); ++k) {
    const double term = a.scaled_[k] * b.scaled_[k];
    value += term;
    size += std::abs(term);
  }
  // Each of a term's two factors was truncated, which counts as two roundings apiece. The product
  // and the sum together add one rounding for each entry.
  const double bound = (a.size() + 5) * 0x1p-53 * size + 0x1p-1000;
  if (std::abs(value) > bound) return value > 0 ? 1 : -1;
  thread_local mpz_class sum;
  exact_dot(a, b, 0, sum);
  return sgn(sum);
}

ExactVector slide_onto(const ExactVector& row, const ExactVector& vector, const ExactVector& step,
                       int first) {
  thread_local mpz_class height;
  thread_local mpz_class slope;
  exact_dot(row, vector, first, height);
  if (height == 0) return vector;
  exact_dot(row, step, first, slope);
  if (slope < 0) {
    slope = -slope;
    height = -height;
  }
  std::vector<mpz_class> entries(vector.size());
  for (int k = 0; k < vector.size(); ++k) {
    entries[k] = slope * vector[k];
    mpz_submul(entries[k].get_mpz_t(), height.get_mpz_t(), step[k].get_mpz_t());
  }
  return ExactVector(std::move(entries));
}

ExactVector cross_product(const ExactVector& a, const ExactVector& b, const ExactVector& c) {
  std::vector<mpz_class> entries(4);
  thread_local mpz_class minor;
  for (int left_out = 0; left_out < 4; ++left_out) {
    const auto column = [&](int k) { return k % 3 + (k % 3 >= left_out ? 1 : 0); };
    for (int k = 0; k < 3; ++k) {
      minor = b[column(k + 1)] * c[column(k + 2)];
      mpz_submul(minor.get_mpz_t(), b[column(k + 2)].get_mpz_t(), c[column(k + 1)].get_mpz_t());
      mpz_addmul(entries[left_out].get_mpz_t(), a[column(k)].get_mpz_t(), minor.get_mpz_t());
    }
    if (left_out % 2 == 1) entries[left_out] = -entries[left_out];
  }
  return ExactVector(std::move(entries));
}

}  // namespace vorotide::detail
