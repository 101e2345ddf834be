#pragma once

#include <compare>
#include <cstdint>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// Where a site is stored. Slots are in spatial order, not in that of the ids, and change when the
/// storage is sorted again.
using Slot = std::uint32_t;
inline constexpr Slot no_slot = ~Slot{0};

/// A Shift as the digits of one number in base 1024, each from -512 to 511, so that shifts add and
/// compare as integers.
using Image = std::int32_t;

constexpr Image to_image(const Shift& shift) {
  return shift[0] + 1024 * (shift[1] + 1024 * shift[2]);
}

constexpr Shift to_shift(Image image) {
  const Image biased = image + to_image({512, 512, 512});
  return {(biased & 1023) - 512, ((biased >> 10) & 1023) - 512, (biased >> 20) - 512};
}

/// What lies beyond a plane of a cell: an image of a site, or a facet of a wall.
struct Ref {
  static constexpr Slot first_wall = Slot{1} << 31;

  Slot slot;
  Image image = 0;

  static Ref wall(std::uint32_t facet) { return {first_wall + facet}; }
  bool is_wall() const { return slot >= first_wall; }
  std::uint32_t facet() const { return slot - first_wall; }

  /// This Ref as seen from the cell of a neighbour that lies at the image `viewer`.
  Ref seen_from(Image viewer) const { return {slot, is_wall() ? 0 : image - viewer}; }

  friend auto operator<=>(const Ref&, const Ref&) = default;
};

}  // namespace vorotide::detail
