#pragma once

#include <vector>
#include <vorotide/voronoi/balls/plain_vector.hpp>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/solid/cut_cell.hpp>

namespace vorotide::detail {

/// The boundary of a cell as planes and rings of points, relative to its site. It is the same for
/// a convex cell and for one that a solid has cut.
struct Outline {
  using Index = Skeleton::Index;

  struct Side {
    /// The plane is dot(normal, x) = height, with a unit normal that points out.
    PlainVector normal;
    double height;
    /// For a face on the surface of a solid this is some wall, whose number means nothing.
    Ref beyond;
    /// The range of `ring` and `across` that belongs to this side.
    Index begin, end;
  };

  /// Side k is face k of the cell. In 2D the caps have no ring.
  void load(const CellGeometry& cell, bool is_2d);
  /// Side k is side k of the cut.
  void load(const Diagram& diagram, const CutCell& cut);

  /// The next place in `ring` around a side.
  static Index following(const Side& side, Index place) {
    return place + 1 < side.end ? place + 1 : side.begin;
  }

  bool in_2d = false;
  std::vector<PlainVector> points;
  std::vector<Side> sides;
  /// Counter-clockwise from outside. In 2D each side has its two ends, with the cell on the left.
  std::vector<Index> ring;
  /// By place in `ring`: the side across the edge that arrives there, or in 2D the other side at
  /// that end.
  std::vector<Index> across;
};

}  // namespace vorotide::detail
