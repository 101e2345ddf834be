#pragma once

#include <array>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

/// Whether edge k lies along axis k, pointing forwards, for all k.
bool is_orthogonal(const Domain& domain);

/// The edges of the box as three independent vectors. In 2D the third is the thickness of the slab,
/// and a domain without a box gets the unit vectors.
std::array<Point, 3> solid_edges(const Domain& domain);

/// The vectors whose dot products with an offset give its coordinates in the basis of the edges.
std::array<Point, 3> dual_basis(const std::array<Point, 3>& edges);

/// Along each edge, the most periods that can lie between two neighbours wrapped into the box.
/// Throws LimitError if that is more than largest_shift.
Shift shift_reach(const Domain& domain);

/// How far apart two sites can be along an edge of the box, in lengths of that edge.
inline int site_span(const Domain& domain, int edge) {
  return domain.has_outside_sites() && !domain.is_periodic(edge) ? 3 : 1;
}

}  // namespace vorotide::detail
