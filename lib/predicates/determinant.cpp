#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/predicates/dyadic.hpp>

// The filters share one argument. If each term of a sum of products passes through at most k
// roundings, the error is below (k + 1) * 2^-53 times the computed sum of the terms' magnitudes.
// A product that underflows adds up to 2^-1074, times the factors that follow it. An overflow makes
// the bound infinite or NaN, which decides nothing.
namespace vorotide::detail {
namespace {

constexpr double one_rounding = 0x1p-53;
constexpr double underflow_allowance = 0x1p-1000;
constexpr int largest_expanded_order = 8;

/// Expands a determinant of order 4, the commonest, by the 2 x 2 minors of its upper and lower two
/// rows.
template <bool Signed, class Number, class Entry>
Number expand_row_pairs(Entry&& entry) {
  std::array<Number, 16> m;
  for (int at = 0; at < 16; ++at) m[at] = entry(at);
  const auto less = [](Number a, Number b) { return Signed ? a - b : a + b; };
  const auto upper = [&](int i, int j) { return less(m[i] * m[4 + j], m[j] * m[4 + i]); };
  const auto lower = [&](int i, int j) { return less(m[8 + i] * m[12 + j], m[8 + j] * m[12 + i]); };
  return less((upper(0, 1) * lower(2, 3) + upper(0, 3) * lower(1, 2)) +
                  (upper(1, 2) * lower(0, 3) + upper(2, 3) * lower(0, 1)),
              upper(0, 2) * lower(1, 3) + upper(1, 3) * lower(0, 2));
}

/// Laplace expansion that computes each minor of the leading rows once. A term passes through at
/// most n (n + 1) / 2 roundings. With `Signed` false this is the permanent.
template <bool Signed, class Number, class Entry>
Number expand_minors(int n, Entry&& entry) {
  if (n == 4) return expand_row_pairs<Signed, Number>(entry);
  std::array<Number, 1U << largest_expanded_order> minors;
  minors[0] = 1;
  for (unsigned columns = 1; columns < 1U << n; ++columns) {
    int row = -1;
    for (unsigned rest = columns; rest != 0; rest &= rest - 1) ++row;
    bool negative = Signed && row % 2 == 1;
    Number sum = 0;
    for (unsigned rest = columns; rest != 0; rest &= rest - 1) {
      const int column = std::countr_zero(rest);
      const Number term = entry(row * n + column) * minors[columns ^ (1U << column)];
      sum += negative ? -term : term;
      negative ^= Signed;
    }
    minors[columns] = sum;
  }
  return minors[(1U << n) - 1];
}

/// Bareiss's fraction-free elimination.
int eliminated_sign(std::vector<mpz_class>& matrix, int n) {
  int sign = 1;
  for (int k = 0; k < n; ++k) {
    int row = k;
    while (row < n && matrix[row * n + k] == 0) ++row;
    if (row == n) return 0;
    if (row != k) {
      for (int j = k; j < n; ++j) matrix[row * n + j].swap(matrix[k * n + j]);
      sign = -sign;
    }
    for (int i = k + 1; i < n; ++i) {
      for (int j = k + 1; j < n; ++j) {
        mpz_ptr entry = matrix[i * n + j].get_mpz_t();
        mpz_mul(entry, entry, matrix[k * n + k].get_mpz_t());
        mpz_submul(entry, matrix[i * n + k].get_mpz_t(), matrix[k * n + j].get_mpz_t());
        if (k > 0) mpz_divexact(entry, entry, matrix[(k - 1) * (n + 1)].get_mpz_t());
      }
    }
  }
  return sign * sgn(matrix[n * n - 1]);
}

/// Scales each column to whole numbers. The buffers are kept, so repeated calls allocate nothing.
int exact_determinant_sign(std::span<const double> entries, int n) {
  thread_local std::vector<Dyadic> part_buffer;
  thread_local std::vector<int> unit_buffer;
  std::vector<Dyadic>& parts = part_buffer;
  std::vector<int>& units = unit_buffer;
  parts.resize(entries.size());
  units.resize(entries.size());
  int bits = 0;
  int widest = 0;
  for (int column = 0; column < n; ++column) {
    int unit = Dyadic::zero_exponent;
    for (int at = column; at < n * n; at += n) {
      parts[at] = Dyadic(entries[at]);
      unit = std::min(unit, parts[at].exponent);
    }
    int width = 0;
    for (int at = column; at < n * n; at += n) {
      units[at] = unit;
      width = std::max(width, parts[at].width(unit));
    }
    if (width == 0) return 0;
    bits += width;
    widest = std::max(widest, width);
  }
  // The largest expansion sums 8! terms, so the sum needs up to 16 more bits than one term.
  if (n <= largest_expanded_order && bits + 16 <= 127 && widest <= 62) {
    const auto value = expand_minors<true, __int128>(n, [&](int at) -> std::int64_t {
      const Dyadic& part = parts[at];
      return part.mantissa == 0 ? 0 : part.mantissa << (part.exponent - units[at]);
    });
    return (value > 0) - (value < 0);
  }
  thread_local std::vector<mpz_class> matrix;
  if (matrix.size() < entries.size()) matrix.resize(entries.size());
  for (int at = 0; at < n * n; ++at) parts[at].in_units(units[at], matrix[at]);
  return eliminated_sign(matrix, n);
}

int sign_beyond(double value, double bound) { return (value > bound) - (value < -bound); }

/// The sign of dot(a, cross(b, c)), or zero if the filter cannot decide. A term takes 5 roundings
/// here, and 3 more if the rows are differences.
int filtered_triple_product(const Point& a, const Point& b, const Point& c) {
  double value = 0;
  double size = 0;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const double left = b[(i + 1) % 3] * c[(i + 2) % 3];
    const double right = b[(i + 2) % 3] * c[(i + 1) % 3];
    value += a[i] * (left - right);
    size += std::abs(a[i]) * (std::abs(left) + std::abs(right) + 0x1p-940);
  }
  return sign_beyond(value, 9 * one_rounding * size + underflow_allowance);
}

struct BoundedHeight {
  double value, error;
};

BoundedHeight rounded_height(std::span<const double> normal, double offset,
                             std::span<const double> point) {
  double value = -offset;
  double size = std::abs(offset);
  for (std::size_t k = 0; k < normal.size(); ++k) {
    value += normal[k] * point[k];
    size += std::abs(normal[k] * point[k]);
  }
  return {value,
          static_cast<double>(normal.size() + 2) * one_rounding * size + underflow_allowance};
}

double exact_height(std::span<const double> normal, double offset, std::span<const double> point) {
  thread_local mpz_class sum;
  thread_local mpz_class term;
  const Dyadic constant(-offset);
  int unit = constant.exponent;
  for (std::size_t k = 0; k < normal.size(); ++k) {
    unit = std::min(unit, Dyadic(normal[k]).exponent + Dyadic(point[k]).exponent);
  }
  constant.in_units(unit, sum);
  for (std::size_t k = 0; k < normal.size(); ++k) {
    if (normal[k] == 0 || point[k] == 0) continue;
    const Dyadic factor(normal[k]);
    Dyadic(point[k]).in_units(unit - factor.exponent, term);
    term *= static_cast<long>(factor.mantissa);
    sum += term;
  }
  if (sum == 0) return 0;
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, sum.get_mpz_t());
  const double size = std::ldexp(std::abs(fraction), static_cast<int>(exponent) + unit);
  using Limits = std::numeric_limits<double>;
  return std::copysign(std::clamp(size, Limits::denorm_min(), Limits::max()), fraction);
}

}  // namespace

int orient2d(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c) {
  const double left = (b[0] - a[0]) * (c[1] - a[1]);
  const double right = (b[1] - a[1]) * (c[0] - a[0]);
  const double bound = 5 * one_rounding * (std::abs(left) + std::abs(right)) + underflow_allowance;
  if (const int sign = sign_beyond(left - right, bound)) return sign;
  return exact_determinant_sign(std::array{1.0, a[0], a[1], 1.0, b[0], b[1], 1.0, c[0], c[1]}, 3);
}

int orient3d(const Point& a, const Point& b, const Point& c, const Point& d) {
  if (const int sign = filtered_triple_product(b - a, c - a, d - a)) return sign;
  return exact_determinant_sign(std::array{1.0, a[0], a[1], a[2], 1.0, b[0], b[1], b[2],  //
                                           1.0, c[0], c[1], c[2], 1.0, d[0], d[1], d[2]},
                                4);
}

bool collinear(const Point& a, const Point& b, const Point& c) {
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    if (orient2d({a[i], a[j]}, {b[i], b[j]}, {c[i], c[j]}) != 0) return false;
  }
  return true;
}

int determinant_sign(const Point& a, const Point& b, const Point& c) {
  if (const int sign = filtered_triple_product(a, b, c)) return sign;
  return exact_determinant_sign(std::array{a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]},
                                3);
}

int determinant_sign(std::span<const double> entries, int n) {
  if (n == 0) return 1;
  // Within this range no product of eight entries underflows or overflows.
  const auto moderate = [](double x) {
    return x == 0 || (std::abs(x) > 0x1p-110 && std::abs(x) < 0x1p110);
  };
  if (n <= largest_expanded_order && std::all_of(entries.begin(), entries.end(), moderate)) {
    const auto size =
        expand_minors<false, double>(n, [&](int at) { return std::abs(entries[at]); });
    if (size == 0) return 0;
    const auto value = expand_minors<true, double>(n, [&](int at) { return entries[at]; });
    const int roundings = n * (n + 1) / 2 + 1;
    if (const int sign = sign_beyond(value, roundings * one_rounding * size)) return sign;
  }
  return exact_determinant_sign(entries, n);
}

int plane_side(std::span<const double> normal, double offset, std::span<const double> point) {
  const auto [value, error] = rounded_height(normal, offset, point);
  if (const int sign = sign_beyond(value, error)) return sign;
  return sign_beyond(exact_height(normal, offset, point), 0);
}

double plane_height(std::span<const double> normal, double offset, std::span<const double> point) {
  const auto [value, error] = rounded_height(normal, offset, point);
  return std::abs(value) > 0x1p40 * error ? value : exact_height(normal, offset, point);
}

}  // namespace vorotide::detail
