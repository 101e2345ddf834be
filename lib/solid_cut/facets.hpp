#pragma once

#include <vector>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide::detail {

/// The flat parts of a solid's surface: adjacent triangles of one patch that lie in one plane. A
/// facet may have holes, but its outlines pass no point twice. Edges between facets are creases.
struct Facets {
  struct Facet {
    /// Of unit length, pointing out.
    Point normal;
    int patch;
  };

  /// A point within `flatness` of a plane or a line lies in it.
  Facets(const Solid& solid, double flatness);

  std::vector<Facet> list;
  std::vector<int> of_triangle;
  /// By point: whether creases fork or turn there. No other point shows in a cut cell.
  std::vector<bool> is_corner;
};

/// Of unit length, pointing out.
Point triangle_normal(const Solid& solid, int triangle);

}  // namespace vorotide::detail
