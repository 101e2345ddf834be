#pragma once

#include <cstddef>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

struct RegularizeOptions {
  /// Edges shorter than this are collapsed.
  double min_edge = 0;
  /// The largest warp that a collapse may give a face, in degrees from 0 to 90. A face's warp is
  /// the steepest angle at which a corner rises over the face's mean plane, as seen from the mean
  /// of its corners.
  double max_warp = 20;
  /// An edge is also collapsed if it is shorter than this share, from 0 to 1, of the size of the
  /// smallest cell that has it. A cell's size is the cube root of its volume, or in 2D the square
  /// root of its area.
  double relative_edge = 0;
};

struct Regularized {
  Mesh mesh;
  /// The number of short edges in the input. Periodic images count once.
  std::size_t short_edges_before = 0;
  /// The number of short edges that had to stay.
  std::size_t short_edges_left = 0;
  /// The length of the shortest edge of the result.
  double shortest_edge = 0;
  /// The largest warp of a face of the result, in degrees.
  double warp = 0;
  /// The largest relative change of a cell's volume, with its sign.
  double volume_change = 0;
  /// The cell that has that change.
  Mesh::Index most_changed = 0;
};

/// Collapses the short edges of a mesh.
///
/// Every cell stays, in its place and with its arrays and fresh measures. Walls and tagged faces
/// stay in their planes, so edges and corners of the domain stay too, as do the borders between
/// tags, and periodic faces stay paired. A collapse is refused if it would invert a cell, make
/// two faces cross, fold a face or warp one too much. The cell array `collapse_distance` bounds how
/// far each cell's points have moved. Throws InputError for a bad option or mesh.
///
/// In a polycrystal with flat sides, the cells with one `id` count as one. The largest of them
/// stays, and a small piece that a side has cut off may vanish.
Regularized regularize(const Mesh& mesh, const RegularizeOptions& options);

}  // namespace vorotide
