#pragma once

#include <array>
#include <memory>
#include <span>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/lib/predicates/exact_vector.hpp>

// Points and planes with rational coordinates, for constructions whose results go into further
// predicates. Both are cheap to copy. Signs are first tried on the rounded coordinates, with an
// error bound.
namespace vorotide::detail {

class ExactPoint {
 public:
  explicit ExactPoint(const Point& point);
  explicit ExactPoint(ExactVector vector);

  const ExactVector& exact() const { return *exact_; }
  const Point& rounded() const { return rounded_; }
  /// Whether it was given in doubles, so that rounded() is the point itself.
  bool is_given() const { return given_; }

 private:
  std::shared_ptr<const ExactVector> exact_;
  Point rounded_;
  bool given_;
};

inline std::vector<Point> rounded_points(std::span<const ExactPoint> points) {
  std::vector<Point> rounded;
  rounded.reserve(points.size());
  for (const ExactPoint& point : points) rounded.push_back(point.rounded());
  return rounded;
}

/// By x, then y, then z.
bool operator<(const ExactPoint& a, const ExactPoint& b);

ExactPoint midpoint(const ExactPoint& a, const ExactPoint& b);

/// These match the functions of the same names for doubles, in determinant.hpp.
int orient3d(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c, const ExactPoint& d);
bool collinear(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c);

/// The sign of the volume within closed triangles, positive if they face outwards.
int volume_sign(std::span<const ExactPoint> points, std::span<const std::array<int, 3>> triangles);

/// An oriented plane, one side of which is called the outside.
class ExactPlane {
 public:
  /// The plane through three points that are not collinear. They turn counter-clockwise as seen
  /// from outside.
  ExactPlane(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c);
  /// The plane through the point that is perpendicular to an axis. The outside is where that
  /// coordinate is larger.
  ExactPlane(int axis, const ExactPoint& point);

  /// The same plane with its sides exchanged.
  ExactPlane operator-() const;
  /// Whether the two planes are the same, ignoring their orientation.
  bool coincides(const ExactPlane& other) const;
  /// An arbitrary order, for use in maps. Equal planes are equivalent in it provided that neither
  /// was made by operator-.
  bool operator<(const ExactPlane& other) const { return *row_ < *other.row_; }

  /// Positive outside.
  int side(const ExactPoint& point) const { return -sign_ * dot_sign(*row_, point.exact()); }
  /// Positive if the points turn counter-clockwise from outside. Points off the plane are seen
  /// along the axis that is nearest to its normal.
  int turn(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) const;
  /// The point where the segment from a to b crosses the plane. They must lie on opposite sides.
  ExactPoint crossing(const ExactPoint& a, const ExactPoint& b) const;

 private:
  explicit ExactPlane(ExactVector row);

  std::shared_ptr<const ExactVector> row_;
  int sign_ = 1;
  int axis_ = 0;
};

}  // namespace vorotide::detail
