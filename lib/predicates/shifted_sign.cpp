#include <limits>
#include <optional>
#include <vorotide/lib/predicates/big_float.hpp>
#include <vorotide/lib/predicates/shifted_sign.hpp>

namespace vorotide::detail {
namespace {

BigPoint exact_arrow(const Arrow& arrow) {
  return exact_difference(to_big(arrow.to), to_big(arrow.from));
}

template <class Real>
std::optional<double> rounded_share(const Point& a, const Point& b, const Point& c,
                                    const Arrow& arrow, double slack) {
  Real height = 0;
  Real rise = 0;
  Real size = 0;
  Real length = 0;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3;
    const int j = (k + 2) % 3;
    const Real left = (Real{b[i]} - a[i]) * (Real{c[j]} - a[j]);
    const Real right = (Real{b[j]} - a[j]) * (Real{c[i]} - a[i]);
    const Real offset = Real{a[k]} - arrow.from[k];
    const Real step = Real{arrow.to[k]} - arrow.from[k];
    height += (left - right) * offset;
    rise += (left - right) * step;
    size += (std::abs(left) + std::abs(right)) * (std::abs(offset) + std::abs(step));
    length += std::abs(step);
  }
  const Real error = 5 * std::numeric_limits<Real>::epsilon() * size + Real{0x1p-900};
  if (error / std::abs(rise) * length < slack) return static_cast<double>(height / rise);
  return {};
}

/// `link(on_segment, on_triangle)` must return the arrow between those two points that leads from
/// the fixed surface to the shifted one.
template <class Link>
bool segment_pierces(const Arrow& segment, const Point& a, const Point& b, const Point& c,
                     Link&& link) {
  const auto turn = [&](const Point& from, const Point& to) {
    return shifted_sign(segment, {from, to}, link(segment.from, from));
  };
  const auto side = [&](const Point& end) { return shifted_sign({a, b}, {a, c}, link(end, a)); };
  const int first = turn(a, b);
  return first == turn(b, c) && first == turn(c, a) && side(segment.from) != side(segment.to);
}

}  // namespace

unsigned shifted_turns(const Arrow& line, const Point& a, const Point& b, const Point& c) {
  using Triple = std::array<double, 3>;
  const auto offset = [&](const Point& point) {
    return Triple{point[0] - line.from[0], point[1] - line.from[1], point[2] - line.from[2]};
  };
  const auto size = [](const Triple& t) {
    return std::abs(t[0]) + std::abs(t[1]) + std::abs(t[2]);
  };
  const std::array<const Point*, 3> corners = {&a, &b, &c};
  const std::array<Triple, 3> offsets = {offset(a), offset(b), offset(c)};
  const Triple step = offset(line.to);
  unsigned turns = 0;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    double value = exact_dot(exact_cross(step, offsets[next]), offsets[k]);
    // The product of the three sizes bounds the sum of the terms' magnitudes, and each term takes
    // eight roundings.
    const double error =
        (9 * 0x1p-53 * size(step) * size(offsets[next]) + 0x1p-900) * size(offsets[k]) + 0x1p-1000;
    if (!(std::abs(value) > error)) [[unlikely]] {
      value = shifted_sign(line, {*corners[k], *corners[next]}, {line.from, *corners[k]});
    }
    turns |= static_cast<unsigned>(value > 0) << k;
  }
  return turns;
}

bool pierces_shifted(const Arrow& segment, const Point& a, const Point& b, const Point& c) {
  return segment_pierces(segment, a, b, c, [](const Point& fixed, const Point& shifted) {
    return Arrow{fixed, shifted};
  });
}

bool pierces_fixed(const Arrow& segment, const Point& a, const Point& b, const Point& c) {
  return segment_pierces(segment, a, b, c, [](const Point& shifted, const Point& fixed) {
    return Arrow{fixed, shifted};
  });
}

int exact_shifted_sign(const Arrow& u, const Arrow& v, const Arrow& w) {
  const BigPoint normal = exact_cross(exact_arrow(u), exact_arrow(v));
  int result = sign(exact_dot(normal, exact_arrow(w)));
  for (int k = 0; k < 3 && result == 0; ++k) result = sign(normal[k]);
  return result;
}

double crossing_share(const Point& a, const Point& b, const Point& c, const Arrow& arrow,
                      double slack) {
  if (const auto share = rounded_share<double>(a, b, c, arrow, slack)) return *share;
  if (const auto share = rounded_share<long double>(a, b, c, arrow, slack)) return *share;
  const BigPoint normal = exact_cross(exact_arrow({a, b}), exact_arrow({a, c}));
  const BigFloat rise = exact_dot(normal, exact_arrow(arrow));
  if (sign(rise) == 0) return std::numeric_limits<double>::quiet_NaN();
  return ratio(exact_dot(normal, exact_arrow({arrow.from, a})), rise);
}

}  // namespace vorotide::detail
