#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>
#include <vorotide/lib/complex/cut_options.hpp>
#include <vorotide/lib/predicates/shifted_sign.hpp>
#include <vorotide/lib/solid/triangle_tree.hpp>
#include <vorotide/lib/solid_cut/facets.hpp>

namespace vorotide::detail {

/// Where a cell lies against a solid.
enum class Overlap : std::uint8_t { outside, inside, cut };

/// A solid made ready for cutting cells. Immutable and thread-safe.
///
/// The vertices of cells are rounded, so a face that is meant to lie in the surface lies a little
/// to either side of it. All crossings are therefore decided, with exact signs, against the inset:
/// a copy of the surface that is moved into the kept side by more than that rounding. Such a face
/// then leaves no sliver beyond it. Positions come from the true surface.
class InsetSurface {
 public:
  /// The depth of the inset is `deepening` times the least depth that rounding requires.
  InsetSurface(const Solid& solid, Keep keep, double deepening = 1);

  const Solid& solid() const { return solid_; }
  const Facets& facets() const { return facets_; }
  Keep keep() const { return keep_; }
  /// The distance by which the inset is moved from the true surface.
  double depth() const { return depth_; }
  /// The error that is allowed in a position. It does not depend on `deepening`.
  double precision() const { return precision_; }
  /// An upper bound on the distance by which any point has moved.
  double reach() const { return 32 * depth_; }
  /// The points of the inset. In shifted_sign() they belong to the shifted surface.
  const std::vector<Point>& points() const { return points_; }

  /// Returns `cut` if a triangle of the inset may meet the box, and otherwise the side on which the
  /// box lies. It is quickest if successive boxes of one thread are close together.
  Overlap overlap(const Bounds& box) const;
  Bounds widened(const Bounds& box) const {
    return {box.low.array() - reach(), box.high.array() + reach()};
  }
  /// Whether the inset encloses the point.
  bool contains(const Point& point) const;

 private:
  bool is_near(const Bounds& box) const;

  /// A number that no other InsetSurface ever has. It identifies this one in the cache of
  /// overlap().
  std::uint64_t serial_;
  Solid solid_;
  Keep keep_;
  double depth_;
  double precision_;
  Facets facets_;
  std::vector<Point> points_;
};

}  // namespace vorotide::detail
