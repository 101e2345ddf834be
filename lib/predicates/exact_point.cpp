#include <algorithm>
#include <cmath>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/predicates/exact_point.hpp>

// A difference of two rounded coordinates, each at most M in size, is within 4 * 2^-53 M of the
// true one. The bounds below take twice that, which also covers the roundings of the products.
namespace vorotide::detail {
namespace {

struct Estimate {
  double value = 0;
  double error = 0;

  /// Zero means undecided.
  int sign() const { return (value > error) - (value < -error); }
};

double size_of(const Point& point) { return point.cwiseAbs().maxCoeff(); }

Estimate estimated_determinant(const Point& a, const Point& b, const Point& c, const Point& d) {
  const double slack =
      0x1p-50 * std::max({size_of(a), size_of(b), size_of(c), size_of(d)}) + 1e-100;
  const double u = size_of(b - a) + slack;
  const double v = size_of(c - a) + slack;
  const double w = size_of(d - a) + slack;
  return {dot(cross(b - a, c - a), d - a), 6 * slack * (u * v + v * w + w * u)};
}

void set_minor(mpz_class& minor, const ExactVector& a, const ExactVector& b, int i, int j) {
  mpz_mul(minor.get_mpz_t(), a[i].get_mpz_t(), b[j].get_mpz_t());
  mpz_submul(minor.get_mpz_t(), a[j].get_mpz_t(), b[i].get_mpz_t());
}

/// The determinant of four rows. The result is valid until the next call.
const mpz_class& whole_determinant(const ExactVector& a, const ExactVector& b, const ExactVector& c,
                                   const ExactVector& d) {
  constexpr int even_orders[6][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2},
                                     {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}};
  thread_local mpz_class upper;
  thread_local mpz_class lower;
  thread_local mpz_class sum;
  sum = 0;
  for (const auto& order : even_orders) {
    set_minor(upper, a, b, order[0], order[1]);
    set_minor(lower, c, d, order[2], order[3]);
    mpz_addmul(sum.get_mpz_t(), upper.get_mpz_t(), lower.get_mpz_t());
  }
  return sum;
}

int turn_seen_along(int axis, const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) {
  const int i = (axis + 1) % 3;
  const int j = (axis + 2) % 3;
  const auto flat = [&](const ExactPoint& p) {
    return Eigen::Vector2d(p.rounded()[i], p.rounded()[j]);
  };
  if (a.is_given() && b.is_given() && c.is_given()) return orient2d(flat(a), flat(b), flat(c));
  const Eigen::Vector2d u = flat(b) - flat(a);
  const Eigen::Vector2d v = flat(c) - flat(a);
  const double slack =
      0x1p-50 * std::max({size_of(a.rounded()), size_of(b.rounded()), size_of(c.rounded())}) +
      1e-100;
  const Estimate estimate = {u[0] * v[1] - u[1] * v[0],
                             2 * slack * (u.cwiseAbs().sum() + v.cwiseAbs().sum() + slack)};
  if (estimate.sign() != 0) return estimate.sign();
  static const std::array axes = {ExactVector::axis(4, 1), ExactVector::axis(4, 2),
                                  ExactVector::axis(4, 3)};
  return sgn(whole_determinant(a.exact(), b.exact(), c.exact(), axes[axis]));
}

ExactVector axis_row(int axis, const ExactVector& point) {
  std::vector<mpz_class> entries(4);
  entries[0] = point[axis + 1];
  entries[axis + 1] = -point[0];
  return ExactVector(std::move(entries));
}

}  // namespace

ExactPoint::ExactPoint(const Point& point)
    : exact_(std::make_shared<ExactVector>(1.0, point)), rounded_(point), given_(true) {}

ExactPoint::ExactPoint(ExactVector vector)
    : exact_(std::make_shared<ExactVector>(std::move(vector))),
      rounded_(exact_->point()),
      given_(false) {}

bool operator<(const ExactPoint& a, const ExactPoint& b) {
  thread_local mpz_class difference;
  for (int k = 0; k < 3; ++k) {
    if (a.rounded()[k] != b.rounded()[k]) return a.rounded()[k] < b.rounded()[k];
    if (a.is_given() && b.is_given()) continue;
    set_minor(difference, a.exact(), b.exact(), 0, k + 1);
    if (difference != 0) return difference > 0;
  }
  return false;
}

ExactPoint midpoint(const ExactPoint& a, const ExactPoint& b) {
  std::vector<mpz_class> entries(4);
  for (int k = 0; k < 4; ++k)
    entries[k] = a.exact()[k] * b.exact()[0] + b.exact()[k] * a.exact()[0];
  return ExactPoint(ExactVector(std::move(entries)));
}

int orient3d(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c, const ExactPoint& d) {
  if (a.is_given() && b.is_given() && c.is_given() && d.is_given()) {
    return orient3d(a.rounded(), b.rounded(), c.rounded(), d.rounded());
  }
  const int sign = estimated_determinant(a.rounded(), b.rounded(), c.rounded(), d.rounded()).sign();
  return sign != 0 ? sign : sgn(whole_determinant(a.exact(), b.exact(), c.exact(), d.exact()));
}

bool collinear(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) {
  return turn_seen_along(0, a, b, c) == 0 && turn_seen_along(1, a, b, c) == 0 &&
         turn_seen_along(2, a, b, c) == 0;
}

int volume_sign(std::span<const ExactPoint> points, std::span<const std::array<int, 3>> triangles) {
  const ExactPoint& apex = points[0];
  Estimate sum;
  for (const auto& [a, b, c] : triangles) {
    const Estimate term = estimated_determinant(apex.rounded(), points[a].rounded(),
                                                points[b].rounded(), points[c].rounded());
    sum.value += term.value;
    sum.error += term.error + 0x1p-52 * std::abs(sum.value);
  }
  if (sum.sign() != 0) return sum.sign();
  mpq_class exact;
  for (const auto& triangle : triangles) {
    const ExactVector& a = points[triangle[0]].exact();
    const ExactVector& b = points[triangle[1]].exact();
    const ExactVector& c = points[triangle[2]].exact();
    mpq_class term(whole_determinant(apex.exact(), a, b, c), a[0] * b[0] * c[0]);
    term.canonicalize();
    exact += term;
  }
  return sgn(exact);
}

ExactPlane::ExactPlane(ExactVector row) : row_(std::make_shared<ExactVector>(std::move(row))) {
  for (int k = 1; k < 3; ++k) {
    if (mpz_cmpabs((*row_)[k + 1].get_mpz_t(), (*row_)[axis_ + 1].get_mpz_t()) > 0) axis_ = k;
  }
}

ExactPlane::ExactPlane(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c)
    : ExactPlane(cross_product(a.exact(), b.exact(), c.exact())) {}

ExactPlane::ExactPlane(int axis, const ExactPoint& point)
    : ExactPlane(axis_row(axis, point.exact())) {}

ExactPlane ExactPlane::operator-() const {
  ExactPlane other = *this;
  other.sign_ = -sign_;
  return other;
}

bool ExactPlane::coincides(const ExactPlane& other) const {
  if (axis_ != other.axis_) return false;
  const int factor = sgn((*row_)[axis_ + 1]) * sgn((*other.row_)[axis_ + 1]);
  for (int k = 0; k < 4; ++k) {
    const mpz_class& own = (*row_)[k];
    const mpz_class& theirs = (*other.row_)[k];
    if (sgn(own) != factor * sgn(theirs) || mpz_cmpabs(own.get_mpz_t(), theirs.get_mpz_t()) != 0) {
      return false;
    }
  }
  return true;
}

int ExactPlane::turn(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) const {
  return -sign_ * sgn((*row_)[axis_ + 1]) * turn_seen_along(axis_, a, b, c);
}

ExactPoint ExactPlane::crossing(const ExactPoint& a, const ExactPoint& b) const {
  return ExactPoint(slide_onto(*row_, a.exact(), b.exact()));
}

}  // namespace vorotide::detail
