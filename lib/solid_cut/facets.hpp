#pragma once

#include <vector>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide::detail {

/// The planar parts of a solid's surface. A facet is a set of adjacent triangles of one patch that
/// lie in one plane. It may have holes, but its outlines pass no point twice. The edges between
/// facets are called creases.
struct Facets {
  struct Facet {
    /// Of unit length, pointing out.
    Point normal;
    int patch;
  };

  /// A point within the distance `flatness` of a plane or a line counts as lying on it.
  Facets(const Solid& solid, double flatness);

  std::vector<Facet> list;
  std::vector<int> of_triangle;
  /// For each point, whether creases branch or turn there. Only such points of the solid become
  /// vertices of a cut cell.
  std::vector<bool> is_corner;
};

/// Of unit length, pointing out.
Point triangle_normal(const Solid& solid, int triangle);

}  // namespace vorotide::detail
