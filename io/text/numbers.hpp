#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace vorotide::detail {

/// The double nearest to the word, if all of it is one number; the locale plays no part.
///
/// Takes a leading + or U+2212, Fortran's exponents (1.0D+00, 1.0-100), and nan and inf, which the
/// caller may have to refuse. Overflow gives infinity and underflow zero. `decimal_mark` is '.' or
/// ','.
std::optional<double> parse_real(std::string_view word, char decimal_mark = '.');

/// The word's value, if it is digits with an optional sign and fits.
std::optional<std::int64_t> parse_integer(std::string_view word);

/// The value as an integer, if it is whole and below 2^53, so that no digit can have been lost.
std::optional<std::int64_t> as_whole(double value);

}  // namespace vorotide::detail
