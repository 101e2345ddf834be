#pragma once

#include <algorithm>
#include <array>
#include <bit>

namespace vorotide::detail {

/// The number whose bytes start at `bytes`.
template <class Number>
Number binary_number(const char* bytes, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> copy{};
  std::copy_n(bytes, copy.size(), copy.begin());
  if (order != std::endian::native) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

}  // namespace vorotide::detail
