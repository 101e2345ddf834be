#include <limits>
#include <optional>
#include <vorotide/lib/sign/big_float.hpp>
#include <vorotide/lib/sign/shifted_sign.hpp>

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

/// `link(on_segment, on_triangle)` is the arrow from the fixed one of the two to the shifted one.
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
