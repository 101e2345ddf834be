#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/basics/rings.hpp>

// Viewers take a polygon for the fan of triangles from one of its corners, which is wrong for a
// concave one. So such a polygon is written as convex parts, and joined again when it is read.
namespace vorotide::detail {

/// Divides each planar concave polygon of a list into convex parts, without adding points. A warped
/// polygon stays whole, because dividing it would change the volume of its cells.
///
/// A polygon's first part begins with the polygon's first point and ends with its last. So
/// joined_parts() restores the starting point, both of the polygon and of its reverse.
class FaceParts {
 public:
  using Index = Rings::Index;

  FaceParts() = default;
  /// Polygon k has indices[offsets[k]] up to indices[offsets[k + 1]], which are all in range.
  FaceParts(std::span<const Point> points, std::span<const Index> offsets,
            std::span<const Index> indices);

  bool empty() const { return runs_.empty(); }
  /// 0 for a polygon that stays whole.
  Index count(Index polygon) const { return empty() ? 0 : runs_[polygon].count; }
  std::span<const Index> part(Index polygon, Index k) const {
    return parts_[runs_[polygon].first + k];
  }
  void keep_whole(Index polygon) { runs_[polygon].count = 0; }

 private:
  struct Run {
    Index first = 0, count = 0;
  };
  std::vector<Run> runs_;
  Rings parts_;
};

/// Joins the rings from `begin` to `end` into the polygon that they are the parts of. It starts at
/// the first point of the first ring. The result is empty if they do not form one polygon.
std::vector<Rings::Index> joined_parts(const Rings& rings, Rings::Index begin, Rings::Index end);

/// Whether a polygon turns the wrong way at some corner, by more than rounding.
bool is_concave_polygon(std::span<const Point> points, std::span<const Rings::Index> ring);

/// The position in the ring of the first corner from which a fan of triangles covers the polygon
/// without overlap, or 0 if there is no such corner.
std::size_t fan_corner(std::span<const Point> points, std::span<const Rings::Index> ring);

}  // namespace vorotide::detail
