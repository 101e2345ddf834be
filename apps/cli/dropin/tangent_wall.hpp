#pragma once

#include <cstdint>
#include <optional>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::cli {

/// A wall as Voro++ has it: each cell is cut by one plane of its own, and particles beyond the wall
/// still bound their neighbours.
struct TangentWall {
  enum class Kind : std::uint8_t { plane, sphere, cylinder, cone };

  Kind kind;
  /// The centre, a point on the axis, or the apex.
  Point origin;
  /// The plane's normal, or the unit axis.
  Point direction;
  /// The plane's offset, the radius, or the half angle.
  double size;

  /// Returns the plane that touches the wall at the point nearest to the site, in coordinates
  /// relative to the site. A site at the centre or on the axis has none.
  std::optional<Halfspace> plane_for(const Point& site) const;
};

}  // namespace vorotide::cli
