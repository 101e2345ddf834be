#pragma once

#include <array>
#include <cmath>
#include <vorotide/lib/predicates/strict_arithmetic.hpp>

namespace vorotide::detail {

/// A number to about 30 digits, as the sum of two doubles (Dekker), with a bound on its error that
/// every operation carries along. It is ten times as quick as BigFloat. After an overflow it is
/// not finite, and decides nothing.
struct FineFloat {
  double high = 0;
  double low = 0;
  double error = 0;

  FineFloat() = default;
  explicit FineFloat(double value) : high(value) {}
  FineFloat(double first, double second, double bound) : high(first), low(second), error(bound) {}

  /// Whether the error bound is below this share of the number. If it is for a share of 0.5, `high`
  /// has the true sign.
  bool is_within(double share) const {
    return error < share * std::abs(high) && std::abs(high) < HUGE_VAL;
  }

  /// Without rounding (Knuth's two-sum).
  static FineFloat sum(double a, double b) {
    const double total = a + b;
    const double taken = total - a;
    return {total, (a - (total - taken)) + (b - taken), 0};
  }

  /// Without rounding, unless it underflows.
  static FineFloat product(double a, double b) {
    const double rounded = a * b;
#ifdef FP_FAST_FMA
    return {rounded, std::fma(a, b, -rounded), 0};
#else
    const auto upper_half = [](double value) {
      const double spread = (0x1p27 + 1) * value;
      return spread - (spread - value);
    };
    const double a1 = upper_half(a), a2 = a - a1, b1 = upper_half(b), b2 = b - b1;
    return {rounded, ((a1 * b1 - rounded) + a1 * b2 + a2 * b1) + a2 * b2, 0};
#endif
  }

  // With u = 2^-53, rounding the low parts adds an error of 3 u^2 times the size of the terms to a
  // sum, and of 8 u^2 times the result to a product.
  friend FineFloat operator+(const FineFloat& a, const FineFloat& b) {
    const FineFloat lead = sum(a.high, b.high);
    FineFloat result = sum(lead.high, lead.low + (a.low + b.low));
    result.error = a.error + b.error + 0x1p-104 * (std::abs(a.high) + std::abs(b.high));
    return result;
  }
  friend FineFloat operator-(const FineFloat& a) { return {-a.high, -a.low, a.error}; }
  friend FineFloat operator-(const FineFloat& a, const FineFloat& b) { return a + -b; }

  friend FineFloat operator*(const FineFloat& a, const FineFloat& b) {
    const FineFloat lead = product(a.high, b.high);
    const double rest = lead.low + (a.high * b.low + a.low * b.high);
    const double total = lead.high + rest;
    // The last term covers underflow.
    return {total, rest - (total - lead.high),
            a.error * (std::abs(b.high) + b.error) + b.error * std::abs(a.high) +
                (0x1p-102 * std::abs(total) + 0x1p-900)};
  }

  friend FineFloat inverse(const FineFloat& a) {
    if (!a.is_within(0.25)) return {0, 0, HUGE_VAL};
    const double guess = 1 / a.high;
    const FineFloat miss = FineFloat(1) - FineFloat(guess) * a;
    FineFloat result = sum(guess, guess * miss.high);
    result.error = std::abs(guess) * (2 * miss.error + 0x1p-102) + 0x1p-900;
    return result;
  }
};

using FinePoint = std::array<FineFloat, 3>;

}  // namespace vorotide::detail
