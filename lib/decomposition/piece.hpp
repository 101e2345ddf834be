#pragma once

#include <array>
#include <vorotide/lib/decomposition/decomposition.hpp>

namespace vorotide::detail {

/// The hull of rounded points, without the corners that only rounding keeps off an edge or apart
/// from each other. The piece is empty if only rounding keeps it from being flat. Neither
/// simplification is made if it would remove more volume than `negligible`.
ConvexPiece rounded_piece(std::span<const Point> points, double negligible);

/// The triangles of a fan over each face.
std::vector<std::array<int, 3>> fan_triangles(const ConvexPiece& piece);

/// The volume within the cell, in floating point.
double clipped_volume(const ConvexPiece& piece, std::span<const Halfspace> cell);

}  // namespace vorotide::detail
