#include <vorotide/lib/predicates/box_tie.hpp>

namespace vorotide::detail {
namespace {

using BoxCorners = std::array<std::uint8_t, 3>;

constexpr int box_orientation(int a, int b, int c) {
  int sum = 0;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3;
    const int j = (k + 2) % 3;
    sum += (a >> k & 1) * ((b >> i & 1) * (c >> j & 1) - (b >> j & 1) * (c >> i & 1));
  }
  return sum;
}

/// If corner 0 is among the four corners of a tetrahedron, returns the other three in positive
/// orientation. Otherwise returns zeros.
constexpr BoxCorners seen_from_corner_zero(const std::array<int, 4>& corners) {
  std::array<std::uint8_t, 4> others{};
  int count = 0;
  for (const int corner : corners) {
    if (corner != 0) others[count++] = static_cast<std::uint8_t>(corner);
  }
  if (count == 4) return {};
  const auto [a, b, c, unused] = others;
  return box_orientation(a, b, c) > 0 ? BoxCorners{a, b, c} : BoxCorners{b, a, c};
}

/// A table indexed by apex, axis and corner. It holds the two tetrahedra from the apex to the
/// opposite side of the box along that axis, when the diagonal from that corner halves the side.
constexpr auto box_cones = [] {
  std::array<std::array<std::array<std::array<BoxCorners, 2>, 8>, 3>, 8> cones{};
  for (int apex = 0; apex < 8; ++apex) {
    for (int axis = 0; axis < 3; ++axis) {
      const int u = 1 << (axis + 1) % 3;
      const int v = 1 << (axis + 2) % 3;
      for (int corner = 0; corner < 8; ++corner) {
        if (((corner ^ apex) >> axis & 1) == 0) continue;
        cones[apex][axis][corner] = {
            seen_from_corner_zero({apex, corner, corner ^ u, corner ^ u ^ v}),
            seen_from_corner_zero({apex, corner, corner ^ v, corner ^ u ^ v})};
      }
    }
  }
  return cones;
}();

}  // namespace

// In the order of rank, each ball gains infinitely more weight than the next. So every Delaunay
// tetrahedron has the ball of lowest rank as its apex, and its base in one of the three sides that
// do not touch that ball. Each of those sides is halved by the diagonal from its own ball of lowest
// rank. This is known as the pulling triangulation.
BoxTie::BoxTie(const std::array<std::uint64_t, 8>& ranks) {
  const auto first_of = [&](int a, int b) { return ranks[b] < ranks[a] ? b : a; };
  int apex = 0;
  for (int corner = 1; corner < 8; ++corner) apex = first_of(apex, corner);
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    const int across = apex ^ 1 << axis;
    const int u = 1 << (axis + 1) % 3;
    const int v = 1 << (axis + 2) % 3;
    const int first = first_of(first_of(across, across ^ u), first_of(across ^ v, across ^ u ^ v));
    for (const BoxCorners& vertex : box_cones[apex][axis][first]) {
      vertices[count] = vertex;
      count += vertex[0] != 0;
    }
  }
}

}  // namespace vorotide::detail
