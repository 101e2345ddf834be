#include <bit>
#include <vorotide/voronoi/search/candidate_kernels.hpp>
#include <vorotide/voronoi/search/vector_targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vorotide/voronoi/search/candidate_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vorotide::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, float_padding> floats;
constexpr hn::RebindToSigned<decltype(floats)> ints;
constexpr int lanes = hn::MaxLanes(floats);
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats all(float value) { return hn::Set(floats, value); }

HWY_INLINE Floats squared_length(Floats x, Floats y, Floats z) {
  return hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z)));
}

/// A lower bound of |q|^2 / 2, which is the offset of a bisector without weights.
HWY_INLINE Floats plain_offset(Floats squared, float error) {
  return hn::MulSub(squared, all(0.5F - error), all(2 * error));
}

/// Moves the lanes that a mask selects to the front of a vector, to be appended to a column.
class Selector {
 public:
  using Mask = hn::Mask<decltype(floats)>;

#if HWY_TARGET <= HWY_AVX3 || HWY_TARGET == HWY_SCALAR
  explicit Selector(Mask mask) : mask_(mask) {}
  Floats operator()(Floats values) const { return hn::Compress(values, mask_); }

 private:
  Mask mask_;
#else
  // Highway 1.0's Compress copies its table to the stack at each call.
  explicit Selector(Mask mask) {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(floats, mask, bits.data());
    order_ = hn::SetTableIndices(floats, orders[bits[0]].data());
  }
  Floats operator()(Floats values) const { return hn::TableLookupLanes(values, order_); }

 private:
  alignas(32) static constexpr auto orders = lane_orders<lanes>();
  decltype(hn::SetTableIndices(floats, orders[0].data())) order_;
#endif
};

HWY_INLINE void store_numbers(const Selector& selected, hn::Vec<decltype(ints)> numbers,
                              std::int32_t* to) {
  hn::StoreU(hn::BitCast(ints, selected(hn::BitCast(floats, numbers))), ints, to);
}

template <bool Weighted>
HWY_INLINE int keep_near(FloatColumns list, int size, Viewpoint site, FloatColumns out,
                         std::int32_t* numbers) {
  const Floats reach = all(site.reach * site.reach);
  auto number = hn::Iota(ints, 0);
  int count = 0;
  for (int k = 0; k < size; k += lanes, number = hn::Add(number, hn::Set(ints, lanes))) {
    const Floats x = hn::Sub(hn::Load(floats, list.x + k), all(site.x));
    const Floats y = hn::Sub(hn::Load(floats, list.y + k), all(site.y));
    const Floats z = hn::Sub(hn::Load(floats, list.z + k), all(site.z));
    const Floats squared = squared_length(x, y, z);
    auto near = hn::Lt(squared, hn::Mul(reach, all(4)));
    if constexpr (Weighted) {
      const Floats weight = hn::Load(floats, list.w + k);
      const Floats own = all(site.weight * (0.5F - 0x1p-20F));
      const Floats other = hn::MulAdd(hn::Abs(weight), all(0x1p-20F), hn::Mul(weight, all(0.5F)));
      const Floats offset = hn::Add(plain_offset(squared, site.error), hn::Sub(own, other));
      near = hn::Lt(hn::Mul(offset, hn::Abs(offset)), hn::Mul(reach, squared));
      hn::StoreU(Selector(near)(offset), floats, out.w + count);
    }
    const Selector selected(near);
    hn::StoreU(selected(x), floats, out.x + count);
    hn::StoreU(selected(y), floats, out.y + count);
    hn::StoreU(selected(z), floats, out.z + count);
    store_numbers(selected, number, numbers + count);
    count += static_cast<int>(hn::CountTrue(floats, near));
  }
  return count;
}

Selection select_candidates(const FloatColumns& list, int size, const Viewpoint& site,
                            const FloatColumns& columns, std::int32_t* numbers) {
  const FloatColumns out = columns;
  const int count = site.weighted ? keep_near<true>(list, size, site, out, numbers)
                                  : keep_near<false>(list, size, site, out, numbers);
  if (count > most_candidates) return {count, false};
  Floats least = all(1);
  for (int k = 0; k < count; k += lanes) {
    const auto real = hn::FirstN(floats, count - k);
    const Floats x = hn::IfThenElseZero(real, hn::Load(floats, out.x + k));
    const Floats y = hn::IfThenElseZero(real, hn::Load(floats, out.y + k));
    const Floats z = hn::IfThenElseZero(real, hn::Load(floats, out.z + k));
    const Floats offset =
        hn::IfThenElse(real,
                       site.weighted ? hn::Load(floats, out.w + k)
                                     : plain_offset(squared_length(x, y, z), site.error),
                       all(1));
    least = hn::Min(least, offset);
    const Floats inverse = hn::Div(all(1), hn::Max(offset, all(least_offset)));
    hn::Store(hn::Mul(x, inverse), floats, out.x + k);
    hn::Store(hn::Mul(y, inverse), floats, out.y + k);
    hn::Store(hn::Mul(z, inverse), floats, out.z + k);
    hn::Store(offset, floats, out.w + k);
  }
  return {count, !hn::AllTrue(floats, hn::Gt(least, all(least_offset)))};
}

HWY_INLINE Floats scores(const FloatColumns& h, int k, float x, float y, float z) {
  return hn::MulAdd(
      hn::Load(floats, h.x + k), all(x),
      hn::MulAdd(hn::Load(floats, h.y + k), all(y), hn::Mul(hn::Load(floats, h.z + k), all(z))));
}

int strongest(const FloatColumns& candidates, int count, float x, float y, float z) {
  const auto low_bits = hn::Set(ints, most_candidates - 1);
  auto number = hn::Iota(ints, 0);
  // Positive floats order as their bits do, and negative ones stay below zero.
  auto best = hn::Zero(ints);
  for (int k = 0; k < count; k += lanes, number = hn::Add(number, hn::Set(ints, lanes))) {
    const auto score = hn::BitCast(ints, scores(candidates, k, x, y, z));
    best = hn::Max(best, hn::Or(hn::AndNot(low_bits, score), number));
  }
  constexpr auto harmless = std::bit_cast<std::int32_t>(harmless_score);
  if (hn::AllTrue(ints, hn::Lt(best, hn::Set(ints, harmless)))) return -1;
  return hn::GetLane(hn::MaxOfLanes(ints, best)) & (most_candidates - 1);
}

int suspects(const FloatColumns& candidates, int count, float x, float y, float z,
             std::int32_t* numbers) {
  int found = 0;
  for (int k = 0; k < count; k += lanes) {
    const auto suspect = hn::Ge(scores(candidates, k, x, y, z), all(harmless_score));
    store_numbers(Selector(suspect), hn::Add(hn::Iota(ints, 0), hn::Set(ints, k)), numbers + found);
    found += static_cast<int>(hn::CountTrue(floats, suspect));
  }
  return found;
}

int count_suspects(const FloatColumns& candidates, int count,
                   std::span<const std::array<float, 3>> vertices) {
  const FloatColumns h = candidates;
  // A true comparison gives -1.
  auto sum = hn::Zero(ints);
  for (std::size_t pair = 0; pair < vertices.size(); pair += 2) {
    const std::array<float, 3> a = vertices[pair];
    const std::array<float, 3> b = vertices[pair + 1];
    for (int k = 0; k < count; k += lanes) {
      const auto is_suspect = [&](const std::array<float, 3>& v) HWY_ATTR {
        const auto mask = hn::Ge(scores(h, k, v[0], v[1], v[2]), all(harmless_score));
        return hn::BitCast(ints, hn::VecFromMask(floats, mask));
      };
      sum = hn::Sub(sum, hn::Add(is_suspect(a), is_suspect(b)));
    }
  }
  return hn::GetLane(hn::SumOfLanes(ints, sum));
}

std::array<int, 2> first_hits(const FloatColumns& candidates, int count,
                              const std::array<FloatRay, 2>& rays) {
  const auto low_bits = hn::Set(ints, most_candidates - 1);
  auto number = hn::Iota(ints, 0);
  auto first = hn::Set(ints, -1);
  auto second = first;
  for (int k = 0; k < count; k += lanes, number = hn::Add(number, hn::Set(ints, lanes))) {
    const Floats x = hn::Load(floats, candidates.x + k);
    const Floats y = hn::Load(floats, candidates.y + k);
    const Floats z = hn::Load(floats, candidates.z + k);
    const auto times = [&](const std::array<float, 3>& v, float less) HWY_ATTR {
      return hn::MulAdd(x, all(v[0]),
                        hn::MulAdd(y, all(v[1]), hn::MulSub(z, all(v[2]), all(less))));
    };
    // The inverse of the distance along the ray, with the candidate's number in its low bits.
    const auto nearness = [&](const FloatRay& ray) HWY_ATTR {
      const Floats inverse =
          hn::Div(times(ray.along, ray.least_slope), hn::Abs(times(ray.from, 1)));
      return hn::Or(hn::AndNot(low_bits, hn::BitCast(ints, inverse)), number);
    };
    first = hn::Max(first, nearness(rays[0]));
    second = hn::Max(second, nearness(rays[1]));
  }
  const auto winner = [](auto best) HWY_ATTR {
    const int bits = hn::GetLane(hn::MaxOfLanes(ints, best));
    return bits < most_candidates ? -1 : bits & (most_candidates - 1);
  };
  return {winner(first), winner(second)};
}

const CandidateKernels* candidate_kernels() {
  static constexpr CandidateKernels table = {select_candidates, strongest, suspects, count_suspects,
                                             first_hits};
  return &table;
}

}  // namespace vorotide::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vorotide::detail {

HWY_EXPORT(candidate_kernels);

const CandidateKernels& candidate_kernels() { return *HWY_DYNAMIC_DISPATCH(candidate_kernels)(); }

}  // namespace vorotide::detail
#endif
