#pragma once

#include <vector>
#include <vorotide/voronoi/mesher/sizes.hpp>

namespace vorotide::detail::mesher {

/// A probe samples the space on one side of the surface. It is a short ray that starts at a point
/// of the surface, called its foot, and runs along the normal.
struct Probe {
  /// In sizes: the length of the ray, and the largest distance from the foot to position().
  static constexpr double range = 3, most_depth = 0.6;

  Point foot;
  /// Of unit length, away from the surface.
  Point normal;
  /// The size of the cells at the foot.
  double size;
  /// The distance along the normal to the next surface or the side of the box, up to the range.
  double gap;
  /// The radius of an empty ball around position().
  double clearance;
  int triangle;

  Point position() const { return foot + std::min(most_depth * size, gap / 2) * normal; }
};

/// How many probes' feet lie on the wall face of one cell. More give no better cells, and take
/// time.
inline constexpr double feet_per_face = 3;

/// Spreads probes evenly over the surface within the bounds, however it is triangulated. Probes 2k
/// and 2k + 1 share a foot and point in opposite directions. No size is taken to be below
/// `least_size`.
std::vector<Probe> spread_probes(const Request& request, const Sizes& sizes, double least_size);

/// The distance from a point of the surface along a unit vector to the next surface or the side of
/// the box, or `limit` if that is less.
double gap_from(const Request& request, const Point& foot, const Point& direction, double limit);

}  // namespace vorotide::detail::mesher
