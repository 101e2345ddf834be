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

/// Adds each lane to the four doubles at `row(lane)`. Lanes may share a row.
template <class Row>
HWY_INLINE void add_to_rows(const Rows& rows, Row&& row) {
  const auto add = [&](Doubles values, std::size_t lane, std::size_t first) HWY_ATTR {
    double* const sums = &row(lane).x + first;
    hn::Store(hn::Add(hn::Load(doubles, sums), values), doubles, sums);
  };
#if HWY_TARGET == HWY_SCALAR
  add(rows.x, 0, 0);
  add(rows.y, 0, 1);
  add(rows.z, 0, 2);
  add(rows.w, 0, 3);
#else
  const auto pairs = [&](Doubles xy, Doubles zw, std::size_t lane) HWY_ATTR {
#if HWY_MAX_BYTES >= 32
    add(hn::ConcatLowerLower(doubles, zw, xy), lane, 0);
    add(hn::ConcatUpperUpper(doubles, zw, xy), lane + 2, 0);
#else
    add(xy, lane, 0);
    add(zw, lane, 2);
#endif
  };
  pairs(hn::InterleaveLower(doubles, rows.x, rows.y), hn::InterleaveLower(doubles, rows.z, rows.w),
        0);
  pairs(hn::InterleaveUpper(doubles, rows.x, rows.y), hn::InterleaveUpper(doubles, rows.z, rows.w),
        1);
#endif
}

HWY_INLINE Rows spokes(const Rows& from, const Rows& to) {
  return {hn::Sub(to.x, from.x), hn::Sub(to.y, from.y), hn::Sub(to.z, from.z), all(0)};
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

HWY_INLINE bool any_rough(const Rows& corners, double share) {
  const Doubles allowed = hn::Mul(sum_of_sizes(corners.x, corners.y, corners.z), all(share));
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
    rough |= any_rough(placed, rough_margin);
  }
  return rough;
}

HWY_INLINE double highest(Doubles values) { return hn::GetLane(hn::MaxOfLanes(doubles, values)); }

HWY_FLATTEN BisectorRange bisect(const Quad* balls, Slot own, const Ref* refs, std::size_t count,
                                 Plane* planes, double* slacks, double* distances) {
  const Rows site = {all(balls[own].x), all(balls[own].y), all(balls[own].z), all(balls[own].w)};
  Doubles least = all(infinity), largest = all(0);
  for (std::size_t k = 0; k < count; k += width) {
    std::array<const Quad*, width> others;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < width; ++lane) {
      const Slot slot = refs[std::min(k + lane, count - 1)].slot;
      others[lane] = balls + (slot < Ref::first_wall ? slot : own);
    }
    const Rows other = load_rows([&](std::size_t lane) -> auto& { return *others[lane]; });
    const Rows q = spokes(site, other);
    const Doubles longest = hn::Max(hn::Max(hn::Abs(q.x), hn::Abs(q.y)), hn::Abs(q.z));
    const Doubles scale =
        hn::IfThenElseZero(hn::Ge(longest, all(underflow_margin)),
                           hn::Div(all(1), hn::Max(longest, all(underflow_margin))));
    const Doubles x = hn::Mul(q.x, scale), y = hn::Mul(q.y, scale), z = hn::Mul(q.z, scale);
    const Doubles along = hn::Add(hn::Add(hn::Mul(x, q.x), hn::Mul(y, q.y)), hn::Mul(z, q.z));
    const Doubles weight =
        hn::Mul(hn::Mul(hn::Sub(site.w, other.w), scale), hn::Add(site.w, other.w));
    const Doubles slack = hn::Min(along, hn::Abs(weight));
    store_rows({x, y, z, hn::Mul(hn::Add(along, weight), all(0.5))},
               [&](std::size_t lane) -> auto& { return planes[k + lane]; });
    hn::StoreU(slack, doubles, slacks + k);
    hn::StoreU(longest, doubles, distances + k);
    least = hn::Min(least, longest);
    largest = hn::Max(largest, slack);
  }
  return {hn::GetLane(hn::MinOfLanes(doubles, least)), highest(largest)};
}

/// The vertex in lane 2 of the vector that starts at k. The count is even, and lanes past the end
/// repeat the last two.
HWY_INLINE std::size_t upper_pair(std::size_t k, std::size_t count) {
  return std::min(k + 2, count - 2);
}

HWY_FLATTEN bool place_all_corners(const Plane* planes, CornerKernels::Vertices cell, double slack,
                                   double rough_share, Corner* corners) {
  const Skeleton::Vertex* const vertices = cell.data();
  const std::size_t count = cell.size();
  bool rough = false;
  for (std::size_t k = 0; k < count; k += width) {
    const std::array<const Skeleton::Vertex*, 2> pairs = {vertices + k,
                                                          vertices + upper_pair(k, count)};
    const Rows placed =
        meet(planes, slack, [&](std::size_t lane) -> auto& { return pairs[lane / 2][lane % 2]; });
    store_rows(placed, [&](std::size_t lane) -> auto& { return corners[k + lane]; });
    rough |= any_rough(placed, rough_share);
  }
  return rough;
}

HWY_FLATTEN CornerSurvey survey_cell(const Plane* planes, CornerKernels::Vertices cell,
                                     double slack, const Corner* corners) {
  const Skeleton::Vertex* const vertices = cell.data();
  const std::size_t count = cell.size();
  Doubles volume = all(0), at_most = all(-infinity);
  Rows largest = {volume, volume, volume, volume};
  std::uint64_t suspects = 0;
  for (std::size_t k = 0; k < count; k += width) {
    const std::array<const Skeleton::Vertex*, 2> pairs = {vertices + k,
                                                          vertices + upper_pair(k, count)};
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
      // The edge runs counter-clockwise around the previous face. It spans a signed tetrahedron
      // with the site and the site's projection onto that face, and these tetrahedra add up to the
      // cell.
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

/// For each face, sums twice its area times the length of its plane's normal, and three times the
/// first moment of that quantity about the face's apex. During this pass the sums are kept in
/// Patch::centroid_and_area, and the apex in Patch::unit_normal.
HWY_INLINE void sum_triangles(const Plane* planes, const Skeleton::Vertex* vertices,
                              std::size_t count, const Corner* corners, Patch* patches) {
  for (std::size_t k = 0; k < count; k += width) {
    const std::array<const Skeleton::Vertex*, 2> pairs = {vertices + k,
                                                          vertices + upper_pair(k, count)};
    const auto vertex = [&](std::size_t lane) -> auto& { return pairs[lane / 2][lane % 2]; };
    const std::array<const Corner*, 2> places = {corners + k, corners + upper_pair(k, count)};
    const Rows from =
        load_rows([&](std::size_t lane) -> auto& { return places[lane / 2][lane % 2]; });
    const auto real = hn::FirstN(doubles, count - k);
#pragma GCC unroll 3
    for (Skeleton::Index side = 0; side < 3; ++side) {
      std::array<std::size_t, width> faces;
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < width; ++lane) faces[lane] = vertex(lane).planes[side];
      const Rows apex =
          load_rows([&](std::size_t lane) -> auto& { return patches[faces[lane]].unit_normal; });
      const Rows a = spokes(apex, from);
      const Rows b = spokes(apex, load_rows([&](std::size_t lane) -> auto& {
                              return corners[vertex(lane).next[Skeleton::after(side)]];
                            }));
      const Rows plane = load_rows([&](std::size_t lane) -> auto& { return planes[faces[lane]]; });
      // Rounding can give a sliver a negative area, which could move the centroid out of the face.
      const Doubles piece =
          hn::IfThenElseZero(real, hn::Max(dot_rows(plane, cross_rows(a, b)), all(0)));
      add_to_rows(
          {hn::Mul(piece, hn::Add(a.x, b.x)), hn::Mul(piece, hn::Add(a.y, b.y)),
           hn::Mul(piece, hn::Add(a.z, b.z)), piece},
          [&](std::size_t lane) -> auto& { return patches[faces[lane]].centroid_and_area; });
    }
  }
}

HWY_FLATTEN void measure_faces(const Plane* planes, std::span<const Skeleton::Vertex> vertices,
                               const Corner* corners, const Skeleton::Index* apexes,
                               Patch* patches) {
  const std::size_t faces = vertices.size() / 2 + 2;
  for (std::size_t face = 0; face < faces; ++face) {
    for (std::size_t first = 0; first < 4; first += width) {
      hn::Store(all(0), doubles, &patches[face].centroid_and_area.x + first);
      hn::Store(hn::Load(doubles, &corners[apexes[face]].x + first), doubles,
                &patches[face].unit_normal.x + first);
    }
  }
  sum_triangles(planes, vertices.data(), vertices.size(), corners, patches);
  for (std::size_t k = 0; k < faces; k += width) {
    const auto face = [&](std::size_t lane) { return std::min(k + lane, faces - 1); };
    const auto first_row = [&](std::size_t lane) -> auto& {
      return patches[face(lane)].centroid_and_area;
    };
    const auto second_row = [&](std::size_t lane) -> auto& {
      return patches[face(lane)].unit_normal;
    };
    const Rows plane = load_rows([&](std::size_t lane) -> auto& { return planes[face(lane)]; });
    const Rows sums = load_rows(first_row);
    const Rows apex = load_rows(second_row);
    const Doubles scale = hn::Div(all(1), hn::Sqrt(dot_rows(plane, plane)));
    const Doubles share =
        hn::IfThenElseZero(hn::Gt(sums.w, all(0)), hn::Div(all(1), hn::Mul(sums.w, all(3))));
    store_rows({hn::MulAdd(sums.x, share, apex.x), hn::MulAdd(sums.y, share, apex.y),
                hn::MulAdd(sums.z, share, apex.z), hn::Mul(hn::Mul(sums.w, scale), all(0.5))},
               first_row);
    store_rows({hn::Mul(plane.x, scale), hn::Mul(plane.y, scale), hn::Mul(plane.z, scale), all(0)},
               second_row);
  }
}

const CornerKernels* corner_kernels() {
  static constexpr CornerKernels table = {bisect, place_corners, place_all_corners, survey_cell,
                                          measure_faces};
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
