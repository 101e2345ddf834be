#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <vorotide/lib/predicates/dyadic.hpp>
#include <vorotide/lib/predicates/exact_planes.hpp>

namespace vorotide::detail {
namespace {

/// With normals below 2^61 and offsets below 2^125, the largest sum here is below 2^313.
constexpr int normal_bits = 61;
constexpr int offset_bits = 125;
constexpr std::size_t most_junctions = 48;
/// Only the walls that stand for infinity lie beyond this.
constexpr double distant_position = 0x1p300;

/// Converts doubles to integers in units of 2^unit, for the caller to add up. `finest` and
/// `overflow` record whether a value was too fine or too large for that.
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

/// Cramer's rule for three planes, with `offset` as their right-hand sides.
template <class Row, class Square>
auto homogeneous(const Row& a, const Row& b, const Row& c, Square Row::* offset) {
  const auto bc = exact_cross(b.normal, c.normal);
  const auto ca = exact_cross(c.normal, a.normal);
  const auto ab = exact_cross(a.normal, b.normal);
  const auto component = [&](int k) {
    return a.*offset * bc[k] + b.*offset * ca[k] + c.*offset * ab[k];
  };
  return std::pair(std::array{component(0), component(1), component(2)}, exact_dot(a.normal, bc));
}

/// How far the vertex of the first three rows is beyond the fourth, times their determinant.
template <class Row, class Square>
auto excess_of_fourth(const std::array<const Row*, 4>& rows, Square Row::* offset) {
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], offset);
  return exact_dot(rows[3]->normal, scaled) - rows[3]->*offset * weight;
}

/// Has the sign of an edge's length minus `length`. The edge runs along the second and third rows,
/// from the first row to the fourth.
template <class Row>
auto edge_surplus(const std::array<const Row*, 4>& rows, double length) {
  using Number = decltype(Row::offset);
  const auto along = exact_cross(rows[1]->normal, rows[2]->normal);
  const Number excess = excess_of_fourth(rows, &Row::offset);
  const Number limit =
      Number(2 * length) * exact_dot(rows[0]->normal, along) * exact_dot(rows[3]->normal, along);
  return excess * excess * exact_dot(along, along) - limit * limit;
}

template <class Number>
Number converted(const BigFloat& value) {
  if constexpr (std::is_same_v<Number, BigFloat>) {
    return value;
  } else {
    const double high = ratio(value, BigFloat(1));
    if (!std::isfinite(high)) return {0, 0, HUGE_VAL};
    FineFloat result = FineFloat::sum(high, ratio(value - BigFloat(high), BigFloat(1)));
    result.error = 0x1p-100 * std::abs(high) + 0x1p-900;
    return result;
  }
}

template <int N>
FineFloat converted(const WideInt<N>& value) {
  const bool negative = value.sign_mask() != 0;
  const WideInt<N> magnitude = negative ? -value : value;
  FineFloat sum;
  double unit = 1;
  for (const std::uint64_t limb : magnitude.limbs) {
    sum = sum + FineFloat::sum(static_cast<double>(limb >> 32) * 0x1p32 * unit,
                               static_cast<double>(limb & 0xffffffffU) * unit);
    unit *= 0x1p64;
  }
  return negative ? -sum : sum;
}

/// The derivative of excess_of_fourth() with respect to the offset of row k, that is, as plane k
/// moves outwards.
template <class Row>
auto response(std::array<const Row*, 4> rows, int k) {
  if (k == 3) return normals_determinant(*rows[1], *rows[0], *rows[2]);
  rows[k] = rows[3];
  return normals_determinant(*rows[0], *rows[1], *rows[2]);
}

bool is_shifted(const Generator& generator) {
  return (generator.shift[0] | generator.shift[1] | generator.shift[2]) != 0;
}

bool outranks(const Generator& a, const Generator& b) {
  if (a.rank == b.rank) [[unlikely]]
    return a.shift < b.shift;
  return a.rank < b.rank;
}

std::uint64_t plane_bit(std::uint32_t plane) { return plane < 64 ? std::uint64_t{1} << plane : 0; }

}  // namespace

void ExactPlanes::reset(const Generator& own, const std::array<Point, 3>& periods) {
  own_ = own;
  periods_ = &periods;
  planes_.clear();
  fine_rows_.clear();
  big_rows_.clear();
  junctions_.clear();
  memo_.start_cell();
  unit_ = Dyadic::zero_exponent;
  unit_length_ = units_per_length_ = 0;
}

// The fast path for the usual plane. Its generator is an unshifted ball of the same radius as the
// cell's own, and the difference of their centres is a whole number of units.
bool ExactPlanes::make_plain_row(Entry& entry) const {
  const Generator& generator = entry.generator;
  if (!generator.ball || is_shifted(generator) || generator.ball->radius != own_.ball->radius)
    return false;
  Int128 offset = 0;
  for (int k = 0; k < 3; ++k) {
    const double to = generator.ball->center[k];
    const double from = own_.ball->center[k];
    const double difference = to - from;
    const double units = difference * units_per_length_;
    // Checks that the subtraction was exact. At least one of the two inverse operations is free of
    // rounding, and so reveals any error in `difference`.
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
    if (std::abs(wall->position) > distant_position) {
      entry.row = {};
      entry.row.normal[wall->axis] = {{static_cast<std::uint64_t>(wall->direction)}};
      return Fit::distant;
    }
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
    // The unit is too coarse for this plane. The new one has two bits to spare, because the next
    // plane often needs one or two more.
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
bool ExactPlanes::all_narrow(const std::array<Index, N>& planes, bool needs_offsets) {
  const Entry* distant = nullptr;
  for (bool again = true; again;) {
    const int unit = unit_;
    for (const Index plane : planes) {
      Entry& entry = planes_[plane];
      if (entry.fit == Fit::unknown) entry.fit = make_narrow(entry);
      if (entry.fit == Fit::narrow) [[likely]]
        continue;
      if (entry.fit == Fit::big || needs_offsets || (distant && distant != &entry)) return false;
      distant = &entry;
    }
    again = unit != unit_;
  }
  // The position of a distant wall does not affect the signs if all the other planes are parallel
  // to its axis. That is so for the bisectors of sites that lie in one plane across that axis.
  return !distant || std::ranges::all_of(planes, [&](Index plane) {
    const Entry& entry = planes_[plane];
    return &entry == distant || sign(entry.row.normal[distant->generator.wall->axis]) == 0;
  });
}

template <class Number>
ExactPlanes::Row<Number, Number> ExactPlanes::make_row(const Generator& generator) const {
  const Point& origin = own_.ball->center;
  Row<Number, Number> row;
  if (const ExactWall* wall = generator.wall) {
    if (wall->axis >= 0) {
      row.normal[wall->axis] = Number(wall->direction);
      row.offset =
          Number(2 * wall->direction) * (Number(wall->position) - Number(origin[wall->axis]));
      return row;
    }
    for (int k = 0; k < 3; ++k) row.normal[k] = converted<Number>(wall->normal[k]);
    row.offset =
        converted<Number>(BigFloat(2) * (wall->offset - exact_dot(wall->normal, to_big(origin))));
    return row;
  }
  for (int k = 0; k < 3; ++k) {
    const double to = generator.ball->center[k];
    if constexpr (std::is_same_v<Number, FineFloat>) {
      row.normal[k] = FineFloat::sum(to, -origin[k]);
    } else {
      row.normal[k] = Number(to) - Number(origin[k]);
    }
    for (int edge = 0; edge < 3; ++edge) {
      if (generator.shift[edge] == 0 || (*periods_)[edge][k] == 0) continue;
      row.normal[k] = row.normal[k] + Number(generator.shift[edge]) * Number((*periods_)[edge][k]);
    }
  }
  row.offset = exact_dot(row.normal, row.normal);
  if (generator.ball->radius == own_.ball->radius) return row;
  const Number own_radius(own_.ball->radius);
  const Number radius(generator.ball->radius);
  row.weight = (own_radius - radius) * (own_radius + radius);
  row.offset = row.offset + row.weight;
  return row;
}

template <class Number, std::size_t N>
std::array<const ExactPlanes::Row<Number, Number>*, N> ExactPlanes::rows_of(
    const std::array<Index, N>& planes, std::vector<Row<Number, Number>>& made,
    int Entry::* place) {
  // Making a row may move the others, so all are made before any is pointed to.
  for (const Index plane : planes) {
    Entry& entry = planes_[plane];
    if (entry.*place >= 0) continue;
    made.push_back(make_row<Number>(entry.generator));
    entry.*place = static_cast<int>(made.size() - 1);
  }
  std::array<const Row<Number, Number>*, N> rows{};
  for (std::size_t k = 0; k < N; ++k) rows[k] = &made[planes_[planes[k]].*place];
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

// Values 0 to 5 are the high and low parts of the exact vector from the cell's ball to the
// generator. Values 6 and 7 are the two radii if they differ, or a wall's axis and direction.
SignMemo::Name ExactPlanes::name_of(const Generator& generator) {
  const Ball& own = *own_.ball;
  SignMemo::Values values{};
  if (const ExactWall* wall = generator.wall) {
    if (wall->axis < 0) return SignMemo::no_name;
    const FineFloat offset = FineFloat::sum(wall->position, -own.center[wall->axis]);
    values[wall->axis] = offset.high;
    values[wall->axis + 3] = offset.low;
    // A negative value marks a wall, because no radius is negative.
    values[6] = -1 - wall->axis;
    values[7] = wall->direction;
    return memo_.name_of(values);
  }
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const FineFloat offset = FineFloat::sum(generator.ball->center[k], -own.center[k]);
    values[k] = offset.high;
    values[k + 3] = offset.low;
  }
  for (int edge = 0; is_shifted(generator) && edge < 3; ++edge) {
    if (std::abs(generator.shift[edge]) > 2) return SignMemo::no_name;
    for (int k = 0; k < 3 && generator.shift[edge] != 0; ++k) {
      const FineFloat moved =
          FineFloat::sum(values[k], generator.shift[edge] * (*periods_)[edge][k]);
      if (moved.low != 0) return SignMemo::no_name;
      values[k] = moved.high;
    }
  }
  if (generator.ball->radius != own.radius) {
    values[6] = own.radius;
    values[7] = generator.ball->radius;
  }
  return memo_.name_of(values);
}

inline SignMemo::Signs& ExactPlanes::known_signs(const Four& planes) {
  std::array<SignMemo::Name, 4> names;
  bool all_named = true;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; ++k) {
    Entry& entry = planes_[planes[k]];
    if (!entry.was_named) [[unlikely]] {
      entry.name = name_of(entry.generator);
      entry.was_named = true;
    }
    names[k] = entry.name;
    all_named &= entry.name != SignMemo::no_name;
  }
  return all_named ? memo_.signs_of(names) : unnamed_signs_ = SignMemo::nothing_known;
}

int ExactPlanes::side(const Four& planes, bool narrow) {
  if (!narrow) {
    const FineFloat excess = excess_of_fourth(fine_rows(planes), &FineRow::offset);
    if (excess.is_within(0.5)) return excess.high > 0 ? 1 : -1;
    return sign(excess_of_fourth(big_rows(planes), &BigRow::offset));
  }
  const Index plane = planes[3];
  Junction& point = junction({planes[0], planes[1], planes[2]});
  if ((point.through & plane_bit(plane)) != 0) return 0;
  const NarrowRow& row = planes_[plane].row;
  const int result = sign(exact_dot(row.normal, point.scaled) - row.offset * point.weight);
  if (result == 0) point.through |= plane_bit(plane);
  return result;
}

template <class AnyRow>
int ExactPlanes::shifted_side(const std::array<const AnyRow*, 4>& rows, const Four& planes,
                              int question) const {
  if (question < if_own_wins) return -sign(response(rows, question));
  if (question == if_weights_grow) {
    const bool weighted =
        std::ranges::any_of(rows, [](const AnyRow* row) { return sign(row->weight) != 0; });
    return weighted ? sign(excess_of_fourth(rows, &AnyRow::weight)) : 0;
  }
  // More weight on the cell's own ball moves all its bisectors outwards.
  decltype(response(rows, 0)) total{};
  for (int k = 0; k < 4; ++k) {
    if (!planes_[planes[k]].generator.wall) total = total + response(rows, k);
  }
  return sign(total);
}

int ExactPlanes::work_out(const Four& planes, int question) {
  const bool narrow = all_narrow(planes);
  if (question == as_it_is) return side(planes, narrow);
  if (!narrow) return shifted_side(big_rows(planes), planes, question);
  const std::array<const NarrowRow*, 4> rows = {&planes_[planes[0]].row, &planes_[planes[1]].row,
                                                &planes_[planes[2]].row, &planes_[planes[3]].row};
  return shifted_side(rows, planes, question);
}

inline int ExactPlanes::break_tie(const Four& planes, SignMemo::Signs& known) {
  std::array<const Generator*, 5> generators;
  generators[if_own_wins] = &own_;
  unsigned walls = 0;
#pragma GCC unroll 4
  for (int k = 0; k < 4; ++k) {
    generators[k] = &planes_[planes[k]].generator;
    walls |= unsigned{generators[k]->wall != nullptr} << k;
  }
  const auto first_answer = [&](unsigned set) {
    while (set != 0) {
      int first = std::countr_zero(set);
      for (unsigned rest = set & (set - 1); rest != 0; rest &= rest - 1) {
        const int k = std::countr_zero(rest);
        first += (k - first) & -int{outranks(*generators[k], *generators[first])};
      }
      if (const int result = answer(planes, first, known)) return result;
      set &= ~(1U << first);
    }
    return 0;
  };
  if (const int result = first_answer(walls)) return result;
  if (const int result = answer(planes, if_weights_grow, known)) return result;
  // This is never zero, because the response() of the fourth plane is minus the determinant of the
  // vertex's own planes.
  return first_answer(0b11111 & ~walls);
}

int ExactPlanes::orientation(const Triple& planes) {
  if (all_narrow(planes)) {
    return sign(normals_determinant(planes_[planes[0]].row, planes_[planes[1]].row,
                                    planes_[planes[2]].row));
  }
  const auto fine = fine_rows(planes);
  const FineFloat determinant = normals_determinant(*fine[0], *fine[1], *fine[2]);
  if (determinant.is_within(0.5)) return determinant.high > 0 ? 1 : -1;
  const auto rows = big_rows(planes);
  return sign(normals_determinant(*rows[0], *rows[1], *rows[2]));
}

bool ExactPlanes::beyond(const Triple& vertex, Index plane) {
  const Four planes = {vertex[0], vertex[1], vertex[2], plane};
  SignMemo::Signs& known = known_signs(planes);
  const int result = answer(planes, as_it_is, known);
  return (result != 0 ? result : break_tie(planes, known)) > 0;
}

bool ExactPlanes::touches(const Triple& vertex, Index plane) {
  const Four planes = {vertex[0], vertex[1], vertex[2], plane};
  return answer(planes, as_it_is, known_signs(planes)) == 0;
}

Point ExactPlanes::position(const Triple& vertex) {
  if (all_narrow(vertex, true)) {
    const Junction& point = junction(vertex);
    const double weight = to_double(point.weight);
    const auto coordinate = [&](int k) {
      return std::scalbn(to_double(point.scaled[k]) / weight, unit_ - 1);
    };
    return {coordinate(0), coordinate(1), coordinate(2)};
  }
  const FinePoint fine = fine_position(vertex);
  if (std::ranges::all_of(fine, [](const FineFloat& x) { return x.is_within(0x1p-50); }))
    return {fine[0].high, fine[1].high, fine[2].high};
  const auto rows = big_rows(vertex);
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], &BigRow::offset);
  return 0.5 * Point(ratio(scaled[0], weight), ratio(scaled[1], weight), ratio(scaled[2], weight));
}

FinePoint ExactPlanes::fine_position(const Triple& vertex) {
  const auto rows = fine_rows(vertex);
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], &FineRow::offset);
  const FineFloat factor = inverse(weight + weight);
  return {scaled[0] * factor, scaled[1] * factor, scaled[2] * factor};
}

FinePoint ExactPlanes::finest_position(const Triple& vertex) {
  if (all_narrow(vertex, true) && unit_length_ > 0) {
    const Junction& point = junction(vertex);
    const FineFloat factor = inverse(converted(point.weight));
    const auto coordinate = [&](int k) {
      return converted(point.scaled[k]) * factor * FineFloat(unit_length_ / 2);
    };
    return {coordinate(0), coordinate(1), coordinate(2)};
  }
  const BigPoint point = precise_position(vertex, 128);
  return {converted<FineFloat>(point[0]), converted<FineFloat>(point[1]),
          converted<FineFloat>(point[2])};
}

FineFloat ExactPlanes::height_times(Index plane, const FinePoint& area) {
  const FineRow& row = *fine_rows<1>({plane})[0];
  const FineFloat squared = exact_dot(row.normal, row.normal);
  return row.offset * inverse(squared + squared) * exact_dot(row.normal, area);
}

BigPoint ExactPlanes::precise_position(const Triple& vertex, int bits) {
  const auto rows = big_rows(vertex);
  const auto [scaled, weight] = homogeneous(*rows[0], *rows[1], *rows[2], &BigRow::offset);
  const BigFloat twice = weight + weight;
  return {quotient(scaled[0], twice, bits), quotient(scaled[1], twice, bits),
          quotient(scaled[2], twice, bits)};
}

bool ExactPlanes::is_within(const Triple& vertex, Index edge, Index plane, double length) {
  const std::array<Index, 4> planes = {vertex[edge], vertex[(edge + 1) % 3], vertex[(edge + 2) % 3],
                                       plane};
  const FineFloat surplus = edge_surplus(fine_rows(planes), length);
  if (surplus.is_within(0.5)) return surplus.high < 0;
  return sign(edge_surplus(big_rows(planes), length)) <= 0;
}

}  // namespace vorotide::detail
