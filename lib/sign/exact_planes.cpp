#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <vorotide/lib/sign/dyadic.hpp>
#include <vorotide/lib/sign/exact_planes.hpp>

namespace vorotide::detail {
namespace {

/// With normals below 2^61 and offsets below 2^125, the largest sum here is below 2^313.
constexpr int normal_bits = 61;
constexpr int offset_bits = 125;
constexpr std::size_t most_junctions = 48;

/// Adds up multiples of doubles in units of 2^unit, and notes when that is not exact.
struct WholeSum {
  int unit;
  int finest = Dyadic::zero_exponent;
  bool overflow = false;

  Int128 operator()(double value) {
    const Dyadic parts(value);
    if (parts.mantissa == 0) return 0;
    finest = std::min(finest, parts.exponent);
    // 110 bits leave room for a factor of a few hundred periods.
    overflow |= parts.width(unit) > 110;
    if (overflow || parts.exponent < unit) return 0;
    return Int128{parts.mantissa} << (parts.exponent - unit);
  }
};

bool fits_in(Int128 value, int bits) {
  return value < (Int128{1} << bits) && value > -(Int128{1} << bits);
}

template <class Row>
[[gnu::flatten]] auto normals_determinant(const Row& a, const Row& b, const Row& c) {
  return exact_dot(a.normal, exact_cross(b.normal, c.normal));
}

using NarrowNormal = std::array<std::int64_t, 3>;

/// The sign of the determinant, for components below 2^62.
int narrow_orientation(const NarrowNormal& a, const NarrowNormal& b, const NarrowNormal& c) {
  Int128 high = 0;
  Int128 low = 0;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3;
    const int j = (k + 2) % 3;
    const Int128 minor = Int128{b[i]} * c[j] - Int128{b[j]} * c[i];
    // With both halves signed, each product is one instruction.
    const auto lower = static_cast<std::int64_t>(minor);
    const std::int64_t upper = static_cast<std::int64_t>(minor >> 64) - (lower >> 63);
    low += Int128{a[k]} * lower;
    high += Int128{a[k]} * upper;
  }
  high += low >> 64;
  return high < 0 ? -1 : int{high != 0 || static_cast<std::uint64_t>(low) != 0};
}

/// Cramer's rule for three planes, with `offset` as their right-hand sides.
template <class Row, class Square>
auto homogeneous(const Row& a, const Row& b, const Row& c, Square Row::*offset) {
  const auto bc = exact_cross(b.normal, c.normal);
  const auto ca = exact_cross(c.normal, a.normal);
  const auto ab = exact_cross(a.normal, b.normal);
  const auto component = [&](int k) {
    return a.*offset * bc[k] + b.*offset * ca[k] + c.*offset * ab[k];
  };
  return std::pair(std::array{component(0), component(1), component(2)}, exact_dot(a.normal, bc));
}

template <class Row, class Square>
int side_of_fourth(const std::array<const Row*, 4>& rows, Square Row::*offset) {
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], offset);
  return sign(exact_dot(rows[3]->normal, scaled) - rows[3]->*offset * weight);
}

/// How fast the vertex of the first three rows passes the fourth as row k moves outwards.
template <class Row>
auto response(std::array<const Row*, 4> rows, int k) {
  if (k == 3) return normals_determinant(*rows[1], *rows[0], *rows[2]);
  rows[k] = rows[3];
  return normals_determinant(*rows[0], *rows[1], *rows[2]);
}

bool outranks(const Generator& a, const Generator& b) {
  return a.rank != b.rank ? a.rank < b.rank : a.shift < b.shift;
}

std::uint64_t plane_bit(std::uint32_t plane) { return plane < 64 ? std::uint64_t{1} << plane : 0; }

}  // namespace

void ExactPlanes::reset(const Generator& own, const std::array<Point, 3>& periods) {
  own_ = own;
  periods_ = &periods;
  planes_.clear();
  big_rows_.clear();
  junctions_.clear();
  unit_ = Dyadic::zero_exponent;
  unit_length_ = units_per_length_ = 0;
}

// The usual plane: an unshifted ball of the same radius, whose offset is a whole number of units.
bool ExactPlanes::make_plain_row(Entry& entry) const {
  const Generator& generator = entry.generator;
  entry.plain =
      generator.ball && generator.shift == Shift{} && generator.ball->radius == own_.ball->radius;
  if (!entry.plain) return false;
  Int128 offset = 0;
  for (int k = 0; k < 3; ++k) {
    const double to = generator.ball->center[k];
    const double from = own_.ball->center[k];
    const double difference = to - from;
    const double units = difference * units_per_length_;
    // One of the two ways back is free of rounding, and so shows any in the difference.
    if (difference + from != to || to - difference != from || !(std::abs(units) < 0x1p61))
      return false;
    const auto whole = static_cast<std::int64_t>(units);
    if (static_cast<double>(whole) * unit_length_ != difference) return false;
    entry.row.normal[k] = {{static_cast<std::uint64_t>(whole)}};
    offset += Int128{whole} * whole;
  }
  entry.row.offset = to_wide(offset);
  entry.row.weight = {};
  return true;
}

ExactPlanes::Fit ExactPlanes::make_narrow(Entry& entry) {
  if (make_plain_row(entry)) return Fit::narrow;
  const Generator& generator = entry.generator;
  WholeSum whole{unit_};
  std::array<Int128, 3> normal = {0, 0, 0};
  Int128 offset = 0;
  Int128 own_radius = 0;
  Int128 radius = 0;
  if (const ExactWall* wall = generator.wall) {
    if (wall->axis < 0) return Fit::big;
    normal[wall->axis] = wall->direction;
    offset = 2 * wall->direction * (whole(wall->position) - whole(own_.ball->center[wall->axis]));
  } else {
    for (int k = 0; k < 3; ++k) {
      normal[k] = whole(generator.ball->center[k]) - whole(own_.ball->center[k]);
    }
    for (int edge = 0; edge < 3; ++edge) {
      if (generator.shift[edge] == 0) continue;
      for (int k = 0; k < 3; ++k) normal[k] += generator.shift[edge] * whole((*periods_)[edge][k]);
    }
    if (generator.ball->radius != own_.ball->radius) {
      own_radius = whole(own_.ball->radius);
      radius = whole(generator.ball->radius);
    }
  }
  if (whole.finest < unit_) {
    // Two bits to spare, as the next plane often needs one or two more.
    unit_ = whole.finest - 2;
    unit_length_ = std::abs(unit_) < 1000 ? std::ldexp(1.0, unit_) : 0;
    units_per_length_ = unit_length_ > 0 ? 1 / unit_length_ : 0;
    for (Entry& other : planes_) other.fit = Fit::unknown;
    junctions_.clear();
    return make_narrow(entry);
  }
  bool fits = !whole.overflow && fits_in(offset, offset_bits);
  for (const Int128 value : {normal[0], normal[1], normal[2], own_radius, radius}) {
    fits &= fits_in(value, normal_bits);
  }
  if (!fits) return Fit::big;

  NarrowRow& row = entry.row;
  for (int k = 0; k < 3; ++k) row.normal[k] = {{static_cast<std::uint64_t>(normal[k])}};
  row.weight = to_wide((own_radius - radius) * (own_radius + radius));
  row.offset = generator.wall ? to_wide(offset) : exact_dot(row.normal, row.normal) + row.weight;
  return Fit::narrow;
}

template <std::size_t N>
bool ExactPlanes::all_narrow(const std::array<Index, N>& planes) {
  for (;;) {
    const int unit = unit_;
    for (const Index plane : planes) {
      Entry& entry = planes_[plane];
      if (entry.fit == Fit::unknown) entry.fit = make_narrow(entry);
      if (entry.fit == Fit::big) return false;
    }
    if (unit == unit_) return true;
  }
}

const ExactPlanes::BigRow& ExactPlanes::big_row(Index plane) {
  Entry& entry = planes_[plane];
  if (entry.big_row >= 0) return big_rows_[entry.big_row];
  const Generator& generator = entry.generator;
  const BigPoint origin = to_big(own_.ball->center);
  BigRow row;
  if (generator.wall) {
    row.normal = generator.wall->normal;
    row.offset = BigFloat(2) * (generator.wall->offset - exact_dot(row.normal, origin));
  } else {
    row.normal = exact_difference(to_big(generator.ball->center), origin);
    for (int edge = 0; edge < 3; ++edge) {
      if (generator.shift[edge] == 0) continue;
      for (int k = 0; k < 3; ++k) {
        row.normal[k] =
            row.normal[k] + BigFloat(generator.shift[edge]) * BigFloat((*periods_)[edge][k]);
      }
    }
    const BigFloat own_radius(own_.ball->radius);
    const BigFloat radius(generator.ball->radius);
    row.weight = (own_radius - radius) * (own_radius + radius);
    row.offset = exact_dot(row.normal, row.normal) + row.weight;
  }
  entry.big_row = static_cast<int>(big_rows_.size());
  return big_rows_.emplace_back(std::move(row));
}

template <std::size_t N>
std::array<const ExactPlanes::BigRow*, N> ExactPlanes::big_rows(
    const std::array<Index, N>& planes) {
  // Making a row may move the others, so all are made before any is pointed to.
  for (const Index plane : planes) big_row(plane);
  std::array<const BigRow*, N> rows{};
  for (std::size_t k = 0; k < N; ++k) rows[k] = &big_row(planes[k]);
  return rows;
}

ExactPlanes::Junction& ExactPlanes::junction(const Triple& vertex) {
  const std::uint64_t through = plane_bit(vertex[0]) | plane_bit(vertex[1]) | plane_bit(vertex[2]);
  if ((vertex[0] | vertex[1] | vertex[2]) < 64) {
    for (auto known = junctions_.rbegin(); known != junctions_.rend(); ++known) {
      if ((known->through & through) == through) return *known;
    }
  }
  if (junctions_.size() == most_junctions) junctions_.clear();
  const auto [scaled, weight] = homogeneous(planes_[vertex[0]].row, planes_[vertex[1]].row,
                                            planes_[vertex[2]].row, &NarrowRow::offset);
  return junctions_.emplace_back(Junction{through, scaled, weight});
}

int ExactPlanes::side(const Triple& vertex, Index plane, bool narrow) {
  if (!narrow) {
    return side_of_fourth(big_rows<4>({vertex[0], vertex[1], vertex[2], plane}), &BigRow::offset);
  }
  Junction& point = junction(vertex);
  if ((point.through & plane_bit(plane)) != 0) return 0;
  const NarrowRow& row = planes_[plane].row;
  const int result = sign(exact_dot(row.normal, point.scaled) - row.offset * point.weight);
  if (result == 0) point.through |= plane_bit(plane);
  return result;
}

// break_tie() for narrow rows without walls, weights or images: nearly every tie of a lattice.
int ExactPlanes::break_plain_tie(const std::array<Index, 4>& planes) const {
  constexpr std::size_t own = 4;
  std::array<NarrowNormal, 5> balls{};
  std::array<std::uint64_t, 5> ranks{};
  ranks[own] = own_.rank;
  for (std::size_t k = 0; k < own; ++k) {
    const Entry& entry = planes_[planes[k]];
    balls[k] = std::bit_cast<NarrowNormal>(entry.row.normal);
    ranks[k] = entry.generator.rank;
  }
  // A ball's weight counts by the orientation of the other four, with alternating signs.
  for (int tries = 0; tries < 5; ++tries) {
    std::size_t first = 0;
    for (std::size_t k = 1; k <= own; ++k) first = ranks[k] < ranks[first] ? k : first;
    ranks[first] = ~std::uint64_t{0};
    const NarrowNormal& apex = balls[first == own ? 3 : own];
    const auto edge = [&](std::size_t k) {
      const NarrowNormal& ball = balls[k + (k >= first)];
      return NarrowNormal{ball[0] - apex[0], ball[1] - apex[1], ball[2] - apex[2]};
    };
    if (const int result = narrow_orientation(edge(0), edge(1), edge(2)))
      return first % 2 == 0 ? -result : result;
  }
  return 0;
}

template <class AnyRow>
int ExactPlanes::break_tie(const std::array<const AnyRow*, 4>& rows,
                           const std::array<Index, 4>& planes) const {
  constexpr int own = 4;
  std::array<const Generator*, 5> generators{};
  generators[own] = &own_;
  unsigned walls = 0;
  bool weighted = false;
  for (int k = 0; k < 4; ++k) {
    generators[k] = &planes_[planes[k]].generator;
    walls |= unsigned{generators[k]->wall != nullptr} << k;
    weighted |= sign(rows[k]->weight) != 0;
  }
  const auto take_first = [&](unsigned& set) {
    int first = std::countr_zero(set);
    for (unsigned rest = set & (set - 1); rest != 0; rest &= rest - 1) {
      const int k = std::countr_zero(rest);
      first = outranks(*generators[k], *generators[first]) ? k : first;
    }
    set &= ~(1U << first);
    return first;
  };

  for (unsigned left = walls; left != 0;) {
    if (const int result = sign(response(rows, take_first(left)))) return -result;
  }
  if (weighted) {
    if (const int result = side_of_fourth(rows, &AnyRow::weight)) return result;
  }
  // This ends at the fourth row at the latest, whose response is the vertex's own determinant.
  for (unsigned left = 0b11111 & ~walls; left != 0;) {
    const int k = take_first(left);
    if (k != own) {
      if (const int result = sign(response(rows, k))) return -result;
      continue;
    }
    // More weight on the cell's own ball moves all its bisectors outwards.
    decltype(response(rows, 0)) total{};
    for (int other = 0; other < 4; ++other) {
      if (((walls >> other) & 1) == 0) total = total + response(rows, other);
    }
    if (const int result = sign(total)) return result;
  }
  return 0;
}

int ExactPlanes::orientation(const Triple& planes) {
  if (all_narrow(planes)) {
    return sign(normals_determinant(planes_[planes[0]].row, planes_[planes[1]].row,
                                    planes_[planes[2]].row));
  }
  const auto rows = big_rows(planes);
  return sign(normals_determinant(*rows[0], *rows[1], *rows[2]));
}

bool ExactPlanes::beyond(const Triple& vertex, Index plane) {
  const std::array<Index, 4> planes = {vertex[0], vertex[1], vertex[2], plane};
  const bool narrow = all_narrow(planes);
  if (const int result = side(vertex, plane, narrow)) return result > 0;
  if (!narrow) return break_tie(big_rows(planes), planes) > 0;
  if (std::ranges::all_of(planes, [&](Index k) { return planes_[k].plain; }))
    return break_plain_tie(planes) > 0;
  const std::array<const NarrowRow*, 4> rows = {&planes_[planes[0]].row, &planes_[planes[1]].row,
                                                &planes_[planes[2]].row, &planes_[plane].row};
  return break_tie(rows, planes) > 0;
}

bool ExactPlanes::touches(const Triple& vertex, Index plane) {
  return side(vertex, plane, all_narrow<4>({vertex[0], vertex[1], vertex[2], plane})) == 0;
}

Point ExactPlanes::position(const Triple& vertex) {
  if (all_narrow(vertex)) {
    const Junction& point = junction(vertex);
    const double weight = to_double(point.weight);
    const auto coordinate = [&](int k) {
      return std::scalbn(to_double(point.scaled[k]) / weight, unit_ - 1);
    };
    return {coordinate(0), coordinate(1), coordinate(2)};
  }
  const auto rows = big_rows(vertex);
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], &BigRow::offset);
  return 0.5 * Point(ratio(scaled[0], weight), ratio(scaled[1], weight), ratio(scaled[2], weight));
}

BigPoint ExactPlanes::precise_position(const Triple& vertex) {
  constexpr int bits = 256;
  const auto rows = big_rows(vertex);
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], &BigRow::offset);
  const BigFloat twice = weight + weight;
  return {quotient(scaled[0], twice, bits), quotient(scaled[1], twice, bits),
          quotient(scaled[2], twice, bits)};
}

bool ExactPlanes::within(const Triple& a, const Triple& b, double distance) {
  const auto rows = big_rows<6>({a[0], a[1], a[2], b[0], b[1], b[2]});
  const auto [from, from_weight] = homogeneous(*rows[0], *rows[1], *rows[2], &BigRow::offset);
  const auto [to, to_weight] = homogeneous(*rows[3], *rows[4], *rows[5], &BigRow::offset);
  BigPoint gap;
  for (int k = 0; k < 3; ++k) gap[k] = to[k] * from_weight - from[k] * to_weight;
  const BigFloat limit = BigFloat(2 * distance) * from_weight * to_weight;
  return sign(exact_dot(gap, gap) - limit * limit) <= 0;
}

}  // namespace vorotide::detail
