#pragma once

#include <array>
#include <cstdint>

namespace vorotide::detail {

__extension__ using Uint128 = unsigned __int128;
__extension__ using Int128 = __int128;

/// A two's-complement integer of N 64-bit limbs, lowest first. A product is as wide as its factors
/// together; a sum keeps the width, so the caller must leave it room.
template <int N>
struct WideInt {
  std::array<std::uint64_t, N> limbs;

  /// All ones if negative.
  std::uint64_t sign_mask() const {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(limbs[N - 1]) >> 63);
  }

  friend WideInt operator+(const WideInt& a, const WideInt& b) { return add(a, b, 0); }
  friend WideInt operator-(const WideInt& a, const WideInt& b) {
    return add(a, b, ~std::uint64_t{0});
  }
  friend WideInt operator-(const WideInt& a) { return WideInt{} - a; }

  friend int sign(const WideInt& a) {
    std::uint64_t any = 0;
#pragma GCC unroll 8
    for (const std::uint64_t limb : a.limbs) any |= limb;
    return static_cast<int>(a.sign_mask()) | int{any != 0};
  }

  /// The value as a double, with an error of at most N roundings.
  friend double to_double(const WideInt& a) {
    const bool negative = a.sign_mask() != 0;
    const WideInt magnitude = negative ? -a : a;
    double value = 0;
    for (int k = N - 1; k >= 0; --k)
      value = value * 0x1p64 + static_cast<double>(magnitude.limbs[k]);
    return negative ? -value : value;
  }

 private:
  [[gnu::always_inline]] static WideInt add(const WideInt& a, const WideInt& b,
                                            std::uint64_t negate) {
    WideInt sum;
    Uint128 carry = negate & 1;
#pragma GCC unroll 8
    for (int k = 0; k < N; ++k) {
      carry += Uint128{a.limbs[k]} + (b.limbs[k] ^ negate);
      sum.limbs[k] = static_cast<std::uint64_t>(carry);
      carry >>= 64;
    }
    return sum;
  }
};

inline WideInt<2> to_wide(Int128 value) {
  return {{static_cast<std::uint64_t>(value), static_cast<std::uint64_t>(value >> 64)}};
}

template <int N, int M>
[[gnu::always_inline]] inline WideInt<N + M> operator*(const WideInt<N>& a, const WideInt<M>& b) {
  if constexpr (N + M == 2) {
    return to_wide(Int128{static_cast<std::int64_t>(a.limbs[0])} *
                   static_cast<std::int64_t>(b.limbs[0]));
  } else if constexpr (N == 1 && M == 2) {
    // The commonest case, in two products: only the low limb of b is unsigned.
    const Uint128 low =
        Uint128{a.limbs[0]} * b.limbs[0] - (Uint128{b.limbs[0] & a.sign_mask()} << 64);
    const WideInt<2> high = to_wide(Int128{static_cast<std::int64_t>(a.limbs[0])} *
                                        static_cast<std::int64_t>(b.limbs[1]) +
                                    (static_cast<Int128>(low) >> 64));
    return {{static_cast<std::uint64_t>(low), high.limbs[0], high.limbs[1]}};
  } else {
    // Read as unsigned, a negative factor of N limbs is too large by 2^(64 N). `excess_of_a` and
    // `excess_of_b` are what that adds to the product, and are subtracted at the end.
    WideInt<N + M> product{};
    WideInt<N + M> excess_of_a{};
    WideInt<N + M> excess_of_b{};
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) {
      Uint128 carry = 0;
#pragma GCC unroll 8
      for (int j = 0; j < M; ++j) {
        carry += Uint128{a.limbs[i]} * b.limbs[j] + product.limbs[i + j];
        product.limbs[i + j] = static_cast<std::uint64_t>(carry);
        carry >>= 64;
        excess_of_a.limbs[N + j] = b.limbs[j] & a.sign_mask();
      }
      product.limbs[i + M] = static_cast<std::uint64_t>(carry);
      excess_of_b.limbs[M + i] = a.limbs[i] & b.sign_mask();
    }
    return product - excess_of_a - excess_of_b;
  }
}

}  // namespace vorotide::detail
