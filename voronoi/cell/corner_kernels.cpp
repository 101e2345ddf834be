#include <vorotide/voronoi/cell/corner_kernels.hpp>
#include <vorotide/voronoi/search/vector_targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vorotide/voronoi/cell/corner_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vorotide::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, corner_padding> doubles;
constexpr std::size_t width = hn::MaxLanes(doubles);
using Doubles = hn::Vec<decltype(doubles)>;

/// One Plane or Corner in each lane.
struct Rows {
  Doubles x, y, z, w;
};

HWY_INLINE Doubles all(double value) { return hn::Set(doubles, value); }

/// Loads the four doubles at `row(lane)` for each lane. Gather instructions are far slower.
template <class Row>
HWY_INLINE Rows load_rows(Row&& row) {
#if HWY_TARGET == HWY_SCALAR
  const double* const at = &row(0).x;
  return {all(at[0]), all(at[1]), all(at[2]), all(at[3])};
#else
  const auto pairs = [&](std::size_t lane, std::size_t first) HWY_ATTR {
#if HWY_MAX_BYTES >= 32
    const hn::Half<decltype(doubles)> half;
    return hn::Combine(doubles, hn::Load(half, &row(lane + 2).x + first),
                       hn::Load(half, &row(lane).x + first));
#else
    return hn::Load(doubles, &row(lane).x + first);
#endif
  };
  const Doubles xy0 = pairs(0, 0), xy1 = pairs(1, 0), zw0 = pairs(0, 2), zw1 = pairs(1, 2);
  return {hn::InterleaveLower(doubles, xy0, xy1), hn::InterleaveUpper(doubles, xy0, xy1),
          hn::InterleaveLower(doubles, zw0, zw1), hn::InterleaveUpper(doubles, zw0, zw1)};
#endif
}

template <class Row>
HWY_INLINE void store_rows(const Rows& rows, Row&& row) {
#if HWY_TARGET == HWY_SCALAR
  row(0) = {hn::GetLane(rows.x), hn::GetLane(rows.y), hn::GetLane(rows.z), hn::GetLane(rows.w)};
#else
  const auto pairs = [&](Doubles values, std::size_t lane, std::size_t first) HWY_ATTR {
#if HWY_MAX_BYTES >= 32
    const hn::Half<decltype(doubles)> half;
    hn::Store(hn::LowerHalf(half, values), half, &row(lane).x + first);
    hn::Store(hn::UpperHalf(half, values), half, &row(lane + 2).x + first);
#else
    hn::Store(values, doubles, &row(lane).x + first);
#endif
  };
  pairs(hn::InterleaveLower(doubles, rows.x, rows.y), 0, 0);
  pairs(hn::InterleaveUpper(doubles, rows.x, rows.y), 1, 0);
  pairs(hn::InterleaveLower(doubles, rows.z, rows.w), 0, 2);
  pairs(hn::InterleaveUpper(doubles, rows.z, rows.w), 1, 2);
#endif
}

HWY_INLINE Rows cross_rows(const Rows& a, const Rows& b) {
  return {hn::MulSub(a.y, b.z, hn::Mul(a.z, b.y)), hn::MulSub(a.z, b.x, hn::Mul(a.x, b.z)),
          hn::MulSub(a.x, b.y, hn::Mul(a.y, b.x)), all(0)};
}

HWY_INLINE Doubles dot_rows(const Rows& a, const Rows& b) {
  return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, hn::Mul(a.z, b.z)));
}

HWY_INLINE Doubles sum_of_sizes(Doubles a, Doubles b, Doubles c) {
  return hn::Add(hn::Add(hn::Abs(a), hn::Abs(b)), hn::Abs(c));
}

/// The corners of the vertices `vertex(lane)`.
template <class Vertex>
HWY_INLINE Rows meet(const Plane* planes, double slack, Vertex&& vertex) {
  const Rows a =
      load_rows([&](std::size_t lane) -> auto& { return planes[vertex(lane).planes[0]]; });
  const Rows b =
      load_rows([&](std::size_t lane) -> auto& { return planes[vertex(lane).planes[1]]; });
  const Rows c =
      load_rows([&](std::size_t lane) -> auto& { return planes[vertex(lane).planes[2]]; });
  const Rows bc = cross_rows(b, c), ca = cross_rows(c, a), ab = cross_rows(a, b);
  const Doubles determinant = dot_rows(a, bc);
  const Doubles inverse = hn::Div(all(1), hn::Max(determinant, all(least_determinant)));
  const Rows offsets = {a.w, b.w, c.w, a.w};
  const Doubles x = hn::Mul(dot_rows(offsets, {bc.x, ca.x, ab.x, a.w}), inverse);
  const Doubles y = hn::Mul(dot_rows(offsets, {bc.y, ca.y, ab.y, a.w}), inverse);
  const Doubles z = hn::Mul(dot_rows(offsets, {bc.z, ca.z, ab.z, a.w}), inverse);

  const Doubles size = sum_of_sizes(x, y, z);
  const Doubles error = hn::MulAdd(size, all(3.1 * (determinant_error + 12 * unit_roundoff)),
                                   hn::MulAdd(sum_of_sizes(a.w, b.w, c.w), all(3.1 * offset_error),
                                              all(3.1 * slack_error * slack)));
  const Doubles margin =
      hn::MulAdd(error, inverse, hn::MulAdd(size, all(evaluation_margin), all(underflow_margin)));
  // The second test also catches NaN.
  const auto known =
      hn::And(hn::Gt(determinant, all(least_determinant)), hn::Lt(margin, all(infinity)));
  return {x, y, z, hn::IfThenElse(known, margin, all(infinity))};
}

HWY_INLINE bool any_rough(const Rows& corners) {
  const Doubles allowed = hn::Mul(sum_of_sizes(corners.x, corners.y, corners.z), all(rough_margin));
  return !hn::AllTrue(doubles, hn::Lt(corners.w, allowed));
}

HWY_FLATTEN bool place_corners(const Plane* planes, const Skeleton::Vertex* vertices,
                               const Skeleton::Index* list, std::size_t count, double slack,
                               Corner* corners) {
  bool rough = false;
  for (std::size_t k = 0; k < count; k += width) {
    const Rows placed =
        meet(planes, slack, [&](std::size_t lane) -> auto& { return vertices[list[k + lane]]; });
    store_rows(placed, [&](std::size_t lane) -> auto& { return corners[list[k + lane]]; });
    rough |= any_rough(placed);
  }
  return rough;
}

HWY_INLINE double highest(Doubles values) { return hn::GetLane(hn::MaxOfLanes(doubles, values)); }

/// The vertex in lane 2 of the vector that starts at k. The count is even, and lanes past the end
/// repeat the last two.
HWY_INLINE std::size_t upper_pair(std::size_t k, std::size_t count) {
  return std::min(k + 2, count - 2);
}

template <class Vertex>
HWY_INLINE bool place_all(const Plane* planes, const Vertex* vertices, std::size_t count,
                          double slack, Corner* corners) {
  bool rough = false;
  for (std::size_t k = 0; k < count; k += width) {
    const std::array<const Vertex*, 2> pairs = {vertices + k, vertices + upper_pair(k, count)};
    const Rows placed =
        meet(planes, slack, [&](std::size_t lane) -> auto& { return pairs[lane / 2][lane % 2]; });
    store_rows(placed, [&](std::size_t lane) -> auto& { return corners[k + lane]; });
    rough |= any_rough(placed);
  }
  return rough;
}

HWY_FLATTEN bool place_all_corners(const Plane* planes, const Record& record, double slack,
                                   Corner* corners) {
  const std::size_t count = record.vertex_count();
  return record.is_large()
             ? place_all(planes, record.vertices<const Skeleton::Vertex>(), count, slack, corners)
             : place_all(planes, record.vertices<const SmallVertex>(), count, slack, corners);
}

template <class Vertex>
HWY_INLINE Survey survey(const Plane* planes, const Vertex* vertices, std::size_t count,
                         double slack, const Corner* corners) {
  Doubles volume = all(0), at_most = all(-infinity);
  Rows largest = {volume, volume, volume, volume};
  std::uint64_t suspects = 0;
  for (std::size_t k = 0; k < count; k += width) {
    const std::array<const Vertex*, 2> pairs = {vertices + k, vertices + upper_pair(k, count)};
    const auto vertex = [&](std::size_t lane) -> auto& { return pairs[lane / 2][lane % 2]; };
    const std::array<const Corner*, 2> places = {corners + k, corners + upper_pair(k, count)};
    const Rows from =
        load_rows([&](std::size_t lane) -> auto& { return places[lane / 2][lane % 2]; });
    largest = {hn::Max(largest.x, hn::Abs(from.x)), hn::Max(largest.y, hn::Abs(from.y)),
               hn::Max(largest.z, hn::Abs(from.z)), hn::Max(largest.w, from.w)};
    const auto face = [&](std::size_t side) HWY_ATTR {
      return load_rows(
          [&](std::size_t lane) -> auto& { return planes[vertex(lane).planes[side]]; });
    };
    Doubles pyramids = all(0), worst = all(-infinity);
    Rows plane = face(2);
#pragma GCC unroll 3
    for (std::size_t edge = 0; edge < 3; ++edge) {
      const Rows to =
          load_rows([&](std::size_t lane) -> auto& { return corners[vertex(lane).next[edge]]; });
      // The edge runs counter-clockwise along the previous face. With the site and its foot on
      // that face it spans a tetrahedron, and these add up to the cell.
      pyramids = hn::MulAdd(dot_rows(plane, cross_rows(from, to)),
                            hn::Div(plane.w, dot_rows(plane, plane)), pyramids);
      plane = face(edge);
      worst = hn::Max(worst, hn::Add(hn::Sub(dot_rows(plane, to), plane.w), to.w));
    }
    at_most = hn::Max(at_most, worst);
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(doubles, hn::Ge(worst, all(-slack_margin * slack)), bits.data());
    suspects |= k < 64 ? std::uint64_t{bits[0]} << k : 0;
    volume =
        hn::Add(volume, k + width <= count ? pyramids
                                           : hn::IfThenElseZero(hn::FirstN(doubles, 2), pyramids));
  }
  const double margin = highest(largest.w);
  return {hn::GetLane(hn::SumOfLanes(doubles, volume)) / 6,
          margin < infinity ? highest(at_most) + slack_margin * slack : infinity,
          margin < infinity ? suspects : ~std::uint64_t{0},
          margin,
          {highest(largest.x), highest(largest.y), highest(largest.z)}};
}

HWY_FLATTEN Survey survey_cell(const Plane* planes, const Record& record, double slack,
                               const Corner* corners) {
  const std::size_t count = record.vertex_count();
  return record.is_large()
             ? survey(planes, record.vertices<const Skeleton::Vertex>(), count, slack, corners)
             : survey(planes, record.vertices<const SmallVertex>(), count, slack, corners);
}

const CornerKernels* corner_kernels() {
  static constexpr CornerKernels table = {place_corners, place_all_corners, survey_cell};
  return &table;
}

}  // namespace vorotide::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vorotide::detail {

HWY_EXPORT(corner_kernels);

const CornerKernels& corner_kernels() { return *HWY_DYNAMIC_DISPATCH(corner_kernels)(); }

}  // namespace vorotide::detail
#endif
