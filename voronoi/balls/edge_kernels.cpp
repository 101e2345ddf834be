#include <cmath>
#include <numbers>
#include <vorotide/voronoi/balls/edge_kernels.hpp>
#include <vorotide/voronoi/search/vector_targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vorotide/voronoi/balls/edge_kernels.cpp"
#include <hwy/foreach_target.h>
// These must come after foreach_target.h, which includes this file again for each target.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vorotide::detail::HWY_NAMESPACE::edges {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, EdgeTable::padding> lanes;
using Reals = hn::Vec<decltype(lanes)>;
using Flags = hn::Mask<decltype(lanes)>;

HWY_INLINE Reals all(double value) { return hn::Set(lanes, value); }

struct Triple {
  Reals x, y, z;

  HWY_INLINE Triple times(Reals factor) const { return {x * factor, y * factor, z * factor}; }
  HWY_INLINE Triple plus(const Triple& b) const { return {x + b.x, y + b.y, z + b.z}; }
  HWY_INLINE Triple minus(const Triple& b) const { return {x - b.x, y - b.y, z - b.z}; }
  HWY_INLINE Reals dot(const Triple& b) const { return x * b.x + y * b.y + z * b.z; }
  HWY_INLINE Triple cross(const Triple& b) const {
    return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x};
  }
  /// One over the length, or 0 for the zero vector.
  HWY_INLINE Reals nearness() const {
    const Reals length = hn::Sqrt(dot(*this));
    return hn::IfThenElseZero(length > all(0), all(1) / length);
  }
};

/// The edges from `first` on, one in each lane.
struct Block {
  EdgeTable& table;
  std::size_t first;

  HWY_INLINE Reals get(int column) const { return hn::LoadU(lanes, table[column] + first); }
  HWY_INLINE Triple get_triple(int column) const {
    return {get(column), get(column + 1), get(column + 2)};
  }
  HWY_INLINE void set(int column, Reals values) const {
    hn::StoreU(values, lanes, table[column] + first);
  }
  HWY_INLINE void set(int column, const Triple& values) const {
    set(column, values.x);
    set(column + 1, values.y);
    set(column + 2, values.z);
  }
};

/// An angle, as the argument of a complex number. Multiplying two of them adds the angles.
struct Turn {
  Reals x, y;

  HWY_INLINE Turn then(const Turn& b) const { return {x * b.x - y * b.y, x * b.y + y * b.x}; }
  HWY_INLINE Turn until(const Turn& b) const { return Turn{x, hn::Neg(y)}.then(b); }
  HWY_INLINE Turn only_where(Flags flags) const {
    return {hn::IfThenElse(flags, x, all(1)), hn::IfThenElseZero(flags, y)};
  }
  HWY_INLINE Reals angle() const {
    const Reals acute = hn::Atan(lanes, hn::IfThenZeroElse(y == all(0), hn::Abs(y / x)));
    return hn::CopySign(hn::IfThenElse(x < all(0), all(std::numbers::pi) - acute, acute), y);
  }
};

bool find_edge_lines(EdgeTable& table, double radius) {
  bool has_far_ends = false;
  for (Block edges = {table, 0}; edges.first < table.size(); edges.first += hn::Lanes(lanes)) {
    const Triple from = edges.get_triple(EdgeTable::from);
    const Triple to = edges.get_triple(EdgeTable::to);
    const Triple along = to.minus(from).times(to.minus(from).nearness());
    const Triple out = along.cross(edges.get_triple(EdgeTable::normal));
    const Reals start = along.dot(from);
    const Reals end = along.dot(to);
    const Reals distance =
        hn::IfThenElse(hn::Abs(start) < hn::Abs(end), out.dot(from), out.dot(to));
    edges.set(EdgeTable::along, along);
    edges.set(EdgeTable::out, out);
    edges.set(EdgeTable::distance, distance);
    edges.set(EdgeTable::start, start);
    edges.set(EdgeTable::end, end);
    const Reals near = all(radius) + hn::Abs(edges.get(EdgeTable::height)) + hn::Abs(distance);
    has_far_ends |= !hn::AllFalse(lanes, hn::Min(hn::Neg(start), end) > all(far_ends) * near);
  }
  return has_far_ends;
}

// Along a piece of an edge, the angle around the foot is the change in atan(s / d), and the lifted
// angle is the change in atan(h s / (d R)). Here h is the side's height, d is the edge's distance
// from the foot, and R is the distance from the site. Up to two pieces lie outside the ball.
HWY_INLINE void set_angles(const Block& edges, double radius, Flags has_chord, Reals enter,
                           Reals leave) {
  const Reals d = edges.get(EdgeTable::distance);
  const Reals height = edges.get(EdgeTable::height);
  const Reals start = edges.get(EdgeTable::start);
  const Reals end = edges.get(EdgeTable::end);
  const Reals at_start = edges.get_triple(EdgeTable::from).nearness();
  const Reals at_end = edges.get_triple(EdgeTable::to).nearness();
  const Reals on_sphere = all(1 / radius);
  const Reals stop = hn::IfThenElse(has_chord, enter, end);
  const Reals at_stop = hn::IfThenElse(has_chord, on_sphere, at_end);
  // An edge in line with the foot spans no triangle.
  const Flags has_first = hn::AndNot(d == all(0), hn::Or(hn::Not(has_chord), start < enter));
  const Flags has_second = hn::AndNot(d == all(0), hn::And(has_chord, leave < end));

  const auto flat = [&](Reals s, Reals nearness)
                        HWY_ATTR { return Turn{d * nearness, s * nearness}; };
  const auto lifted = [&](Reals s, Reals nearness)
                          HWY_ATTR { return Turn{d, height * s * nearness}; };
  const auto over_pieces = [&](const auto& turn, Reals scale) HWY_ATTR {
    const Turn first = turn(start, at_start).until(turn(stop, at_stop));
    const Turn second = turn(leave, on_sphere).until(turn(end, at_end));
    return first.only_where(has_first)
        .then(Turn{scale * second.x, scale * second.y}.only_where(has_second))
        .angle();
  };
  edges.set(EdgeTable::angle, over_pieces(flat, all(1)));
  // The scale keeps a product of four lengths within the range of doubles.
  edges.set(EdgeTable::lifted_angle, over_pieces(lifted, on_sphere * on_sphere));
}

void cut_edges(EdgeTable& table, double radius) {
  for (Block edges = {table, 0}; edges.first < table.size(); edges.first += hn::Lanes(lanes)) {
    const Reals d = edges.get(EdgeTable::distance);
    const Reals height = edges.get(EdgeTable::height);
    const Reals start = edges.get(EdgeTable::start);
    const Reals end = edges.get(EdgeTable::end);
    const Reals half =
        hn::Sqrt(hn::Max(all(0), (all(radius) - height) * (all(radius) + height) - d * d));
    const Reals enter = hn::Max(start, hn::Neg(half));
    const Reals leave = hn::Min(end, half);
    const Flags has_chord = enter < leave;
    const Reals length = hn::IfThenElseZero(has_chord, leave - enter);
    const Reals area = d * length * all(0.5);
    const Triple both_ends = edges.get_triple(EdgeTable::out)
                                 .times(d + d)
                                 .plus(edges.get_triple(EdgeTable::along).times(enter + leave));
    edges.set(EdgeTable::enter, enter);
    edges.set(EdgeTable::chord_length, length);
    edges.set(EdgeTable::area, area);
    edges.set(EdgeTable::first_moment, both_ends.times(area * all(1.0 / 3)));
    edges.set(
        EdgeTable::polar_moment,
        area * all(1.0 / 6) * (all(3) * d * d + enter * enter + enter * leave + leave * leave));
    edges.set(EdgeTable::crosses,
              hn::IfThenElseZero(hn::And(has_chord, hn::Or(start < enter, leave < end)), all(1)));
    if (radius > 0 && std::isfinite(radius)) set_angles(edges, radius, has_chord, enter, leave);
  }
}

}  // namespace vorotide::detail::HWY_NAMESPACE::edges

namespace vorotide::detail::HWY_NAMESPACE {
using edges::cut_edges;
using edges::find_edge_lines;
}  // namespace vorotide::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vorotide::detail {

HWY_EXPORT(find_edge_lines);
HWY_EXPORT(cut_edges);

bool find_edge_lines(EdgeTable& edges, double radius) {
  return HWY_DYNAMIC_DISPATCH(find_edge_lines)(edges, radius);
}

void cut_edges(EdgeTable& edges, double radius) { HWY_DYNAMIC_DISPATCH(cut_edges)(edges, radius); }

}  // namespace vorotide::detail
#endif
