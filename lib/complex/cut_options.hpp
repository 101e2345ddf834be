#pragma once

#include <cstdint>

namespace vorotide {

/// Which cells remain after a cut. The inside of a plane is dot(normal, x) <= offset.
enum class Keep : std::uint8_t { both, inside, outside };

struct CutOptions {
  /// Only for a cut by a whole plane or a solid.
  Keep keep = Keep::both;
  /// The tag of the new faces, and of untagged inner faces that lie in the cut already. With -1,
  /// the first number from 6 on that is above all tags so far.
  int tag = -1;
  /// Vertices nearer to the plane than this share of a typical cell's radius, or than their own
  /// rounding, count as lying on it. From 0 to 0.1.
  double tolerance = 1e-10;
  /// For a cut by a polygon. A cell is always split right across; with this, the new face is
  /// divided along the polygon's outline, and only the part within it is tagged.
  bool trim = false;
};

}  // namespace vorotide
