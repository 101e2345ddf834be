#pragma once

#include <optional>
#include <span>
#include <vector>
#include <vorotide/lib/surface/surface_index.hpp>

namespace vorotide::detail {

/// Nearest points on a fixed set of segments, which may have no length.
class SegmentIndex {
 public:
  SegmentIndex() = default;
  explicit SegmentIndex(std::vector<Segment> segments);

  struct Hit {
    Point point;
    int segment;
  };
  std::optional<Hit> nearest(const Point& point, double limit) const;
  std::span<const Segment> segments() const { return segments_; }
  const BoxTree& tree() const { return tree_; }

 private:
  std::vector<Segment> segments_;
  BoxTree tree_;
};

/// The curves of a surface that a mesh should follow with its edges: sharp edges, rims, borders
/// between patches, edges of three or more triangles, and where separate parts cross each other or
/// the sides of a box.
struct Features {
  /// Only what lies in the box counts. In two dimensions the surface is an upright_section(), and
  /// each curve is one point with z = 0. An edge is sharp if the surface turns there by more than
  /// `angle` degrees. Half of that angle is enough if both triangles are at least `wide` across.
  Features(const SurfaceIndex& surface, double angle, double wide, const std::optional<Bounds>& box,
           int dimension);

  /// Each runs from a corner or a loose end to the next, or is a loop that ends where it begins.
  struct Curve {
    std::vector<Point> points;
    bool is_loop = false;
  };
  /// The segments of the curves that are at least `least_length` long.
  SegmentIndex segments(double least_length = 0) const;

  std::vector<Curve> curves;
  /// The open edges.
  SegmentIndex rims;
  /// The shell of each triangle. A shell is a set of triangles that are connected across edges that
  /// have exactly two triangles.
  std::vector<int> shells;
};

}  // namespace vorotide::detail
