#pragma once

#include <array>
#include <vorotide/lib/decomposition/decomposition.hpp>

namespace vorotide::detail {

/// The hull of rounded points, without the corners that lie on an edge or on each other but for
/// rounding, and empty if it is flat but for rounding. Neither takes more volume than `negligible`.
ConvexPiece rounded_piece(std::span<const Point> points, double negligible);

/// Each face as a fan.
std::vector<std::array<int, 3>> fan_triangles(const ConvexPiece& piece);

/// The volume within the cell, in floating point.
double clipped_volume(const ConvexPiece& piece, std::span<const Halfspace> cell);

}  // namespace vorotide::detail
