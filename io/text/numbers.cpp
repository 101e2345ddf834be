#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>
#include <vorotide/io/text/double_chars.hpp>
#include <vorotide/io/text/numbers.hpp>

namespace vorotide::detail {
namespace {

constexpr std::string_view typographic_minus = "\xE2\x88\x92";

bool is_decimal_digit(char letter) { return letter >= '0' && letter <= '9'; }

// The value of a well-formed number outside the range of double: infinity on overflow, and zero on
// underflow.
double beyond_range(std::string_view number) {
  const std::size_t e = number.find_first_of("eE");
  const std::string_view digits = number.substr(0, e);
  double magnitude = static_cast<double>(std::min(digits.find('.'), digits.size())) -
                     static_cast<double>(digits.find_first_of("123456789"));
  if (e != std::string_view::npos) {
    const std::string_view exponent = number.substr(e + 1);
    const std::int64_t endless = std::numeric_limits<std::int64_t>::max();
    magnitude += static_cast<double>(
        parse_integer(exponent).value_or(exponent.front() == '-' ? -endless : endless));
  }
  const double value = magnitude > 0 ? std::numeric_limits<double>::infinity() : 0.0;
  return number.front() == '-' ? -value : value;
}

// Rewrites the word in the syntax of std::from_chars. Returns "" if it has a point although the
// decimal mark is a comma.
std::string respell(std::string_view word, char decimal_mark) {
  std::string plain;
  bool has_mark = false;
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  for (std::size_t k = 0; k < word.size(); ++k) {
    char letter = word[k];
    if (word.substr(k).starts_with(typographic_minus)) {
      letter = '-';
      k += typographic_minus.size() - 1;
    }
    if (letter == decimal_mark) {
      letter = '.';
      has_mark = true;
    } else if (letter == '.') {
      return {};
    } else if (letter == 'd' || letter == 'D') {
      letter = 'e';
    } else if ((letter == '+' || letter == '-') && has_mark && is_decimal_digit(plain.back()) &&
               word.size() - k == 4 && word[k + 1] != '0') {
      // Fortran drops the E to make room for a third digit of the exponent.
      plain += 'e';
    }
    plain += letter;
  }
  return plain;
}

}  // namespace

std::optional<double> parse_real(std::string_view word, char decimal_mark) {
  double value = 0;
  if (decimal_mark == '.') {
    const auto [end, error] = double_from_chars(word.data(), word.data() + word.size(), value);
    if (error == std::errc() && end == word.data() + word.size()) return value;
  }
  const std::string plain = respell(word, decimal_mark);
  const auto [end, error] = double_from_chars(plain.data(), plain.data() + plain.size(), value);
  if (error == std::errc::invalid_argument || end != plain.data() + plain.size()) {
    return std::nullopt;
  }
  return error == std::errc() ? value : beyond_range(plain);
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && is_decimal_digit(word[1])) word.remove_prefix(1);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

std::optional<std::int64_t> as_whole(double value) {
  if (!(std::abs(value) < 0x1p53) || value != std::trunc(value)) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

}  // namespace vorotide::detail
