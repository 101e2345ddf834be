#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/surface/surface.hpp>

namespace vorotide::detail {

using Segment = std::array<Point, 2>;

Point nearest_on_segment(const Segment& segment, const Point& point);

/// Keeps the part of a segment over which a linear function, given at its ends, is not negative.
/// Returns false if there is no such part.
bool trim_segment(Segment& segment, double first, double second);

/// Turns the list of corners so that the longest edge runs from the first to the second.
void longest_edge_first(std::array<Point, 3>& corners);

/// Where a triangle passes through a plane, given the heights of its corners. A corner at height 0
/// counts as below. Two triangles with a common edge get the same point on it.
std::optional<Segment> level_segment(const std::array<Point, 3>& corners,
                                     const std::array<double, 3>& heights);

/// The cube of that half-width around a point.
inline Bounds bounds_around(const Point& point, double radius) {
  return {point.array() - radius, point.array() + radius};
}

/// Answers questions of distance and visibility about any triangles, in floating point. None
/// depends on which way a triangle faces. Queries are thread-safe.
class SurfaceIndex {
 public:
  struct Hit {
    Point point;
    double distance;
    int triangle;
  };

  /// The surface must have valid indices and a patch for each triangle. Triangles without area are
  /// dropped. Queries are quickest if they reach about as far as `scale`.
  SurfaceIndex(vorotide::Surface surface, double scale);

  const vorotide::Surface& surface() const { return surface_; }
  int size() const { return static_cast<int>(surface_.triangles.size()); }
  /// The box around all triangles, of which there must be some.
  const Bounds& bounds() const { return tree_.bounds(); }
  /// The triangles that may reach into a box, in rising order.
  std::vector<int> triangles_near(const Bounds& box) const;
  std::array<Point, 3> corners(int triangle) const {
    const auto [a, b, c] = surface_.triangles[triangle];
    return {surface_.points[a], surface_.points[b], surface_.points[c]};
  }
  Bounds bounds(int triangle) const {
    const auto [a, b, c] = corners(triangle);
    return Bounds::of(a, b, c);
  }
  /// The unit normal, which may point to either side of the surface.
  const Point& normal(int triangle) const { return normals_[triangle]; }
  int patch(int triangle) const { return surface_.patches[triangle]; }

  Point nearest_on(int triangle, const Point& point) const;

  /// The nearest hit within `limit` for which `admit(hit)` holds.
  template <class Admit>
  std::optional<Hit> nearest(const Point& point, double limit, const Admit& admit) const {
    std::optional<Hit> best;
    tree_.nearest(point, limit * limit, [&](int piece) {
      const int triangle = triangle_of_[piece];
      const double height = dot(normals_[triangle], point - first_corner(triangle));
      if (std::abs(height) < limit) {
        const Point there = nearest_on(triangle, point);
        const Hit hit = {there, (there - point).norm(), triangle};
        if (hit.distance < limit && admit(hit)) limit = best.emplace(hit).distance;
      }
      return limit * limit;
    });
    return best;
  }
  std::optional<Hit> nearest(const Point& point, double limit) const;
  /// Whether the surface comes nearer to the point than `distance`.
  bool is_within(const Point& point, double distance) const;
  /// The distance to the surface, or `limit` if that is less. The result may be too large by
  /// `slack` plus about a sixth of the distance, which makes the query quick for distant points.
  double rough_distance(const Point& point, double limit, double slack) const;
  /// The radius of a ball around the point that the surface does not enter. It is at most `limit`,
  /// and at least 0.9 times the smaller of `limit` and the distance to the surface. That slack
  /// saves testing the many triangles that are almost equally far.
  double clearance(const Point& point, double limit) const;

  /// Where the segment between two points first meets the surface. The segment cannot slip between
  /// two triangles that share an edge.
  std::optional<Hit> first_crossing(const Point& from, const Point& to) const;
  /// All triangles that a ray along an axis passes through. The ray must miss their edges.
  std::vector<int> crossed_along(const Point& from, int axis, bool upwards) const;
  bool blocks(const Point& from, const Point& to) const {
    return first_crossing(from, to).has_value();
  }

 private:
  const Point& first_corner(int triangle) const {
    return surface_.points[surface_.triangles[triangle][0]];
  }

  vorotide::Surface surface_;
  std::vector<Point> normals_;
  /// The items of the tree are pieces of triangles.
  BoxTree tree_;
  std::vector<int> triangle_of_;
};

}  // namespace vorotide::detail
