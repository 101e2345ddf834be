#pragma once

#include <algorithm>
#include <vorotide/lib/decomposition/decomposition.hpp>

namespace vorotide::test {

/// The signs of the pieces around a point, in plain floating point as a user would find them.
inline int sign_sum(std::span<const ConvexPiece> pieces, const Point& point) {
  int sum = 0;
  for (const ConvexPiece& piece : pieces) {
    const auto is_below = [&](const std::vector<int>& face) {
      const Point& hub = piece.points[face[0]];
      Point normal = Point::Zero();
      for (std::size_t k = 2; k < face.size(); ++k) {
        normal += cross(piece.points[face[k - 1]] - hub, piece.points[face[k]] - hub);
      }
      return dot(normal, point - hub) <= 0;
    };
    if (std::ranges::all_of(piece.faces, is_below)) sum += piece.sign;
  }
  return sum;
}

}  // namespace vorotide::test
