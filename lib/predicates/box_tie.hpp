#pragma once

#include <array>
#include <cstdint>

namespace vorotide::detail {

/// The outcome of the tie-breaking of ExactPlanes for eight equal balls at the corners of a
/// rectangular box, computed in one step. Their centres lie on one sphere however the coordinates
/// were rounded.
///
/// Bit k of a corner's number says whether it differs from corner 0 along axis k.
struct BoxTie {
  /// The ranks must be distinct. Lower wins.
  explicit BoxTie(const std::array<std::uint64_t, 8>& ranks);

  /// The vertices that the cell of corner 0 has at the centre of the box. Each is given by the
  /// three corners whose bisectors meet in it. Their order has a positive determinant if the box
  /// extends from corner 0 in the positive direction of all axes.
  std::array<std::array<std::uint8_t, 3>, 7> vertices;
  int count = 0;
};

}  // namespace vorotide::detail
