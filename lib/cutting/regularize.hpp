#pragma once

#include <cstddef>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

struct RegularizeOptions {
  /// Edges shorter than this are collapsed.
  double min_edge = 0;
  /// In degrees, from 0 to 90. A face's warp is the steepest angle at which a corner rises over the
  /// face's mean plane, as seen from the mean of its corners.
  double max_warp = 20;
};

struct Regularized {
  Mesh mesh;
  /// The edges shorter than min_edge, before and after. Periodic images count once.
  std::size_t short_edges_before = 0;
  std::size_t short_edges_left = 0;
  /// Of the result: the length of the shortest edge, and the largest warp in degrees.
  double shortest_edge = 0;
  double warp = 0;
};

/// Collapses the short edges of a mesh of convex cells.
///
/// Every cell stays, in its place and with its arrays and fresh measures. Walls and tagged faces
/// stay in their planes, so edges and corners of the domain stay too, and periodic faces stay
/// paired. A collapse is refused if it would invert a cell, fold a face or warp one too much. The
/// cell array `collapse_distance` bounds how far each cell's points have moved; where it is
/// positive, the cell need no longer be convex. Throws InputError for a bad option or mesh.
Regularized regularize(const Mesh& mesh, const RegularizeOptions& options);

}  // namespace vorotide
