#pragma once

#include <string_view>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// Small enough that volumes, and products of coordinates with far_away, stay finite.
inline constexpr double largest_coordinate = 1e60;

/// Unbounded domains have walls this far out. A vertex beyond counts as lying at infinity.
inline constexpr double far_away = 0x1p320;

/// How many periods away a neighbour may be. Twice this must fit an Image.
inline constexpr int largest_shift = 250;

inline bool in_range(double value) { return std::abs(value) <= largest_coordinate; }
inline bool in_range(const Point& p) { return in_range(p[0]) && in_range(p[1]) && in_range(p[2]); }

/// Throws InputError if the value is not finite and LimitError if it is too large.
void check_range(double value, std::string_view what);
void check_range(const Point& point, std::string_view what);

}  // namespace vorotide::detail
