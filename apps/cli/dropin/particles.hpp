#pragma once

#include <vorotide/apps/cli/dropin/request.hpp>

namespace vorotide::cli {

/// The particles that Voro++ would keep, in the order in which it would write them.
struct Particles {
  std::vector<std::int64_t> ids;
  std::vector<Point> positions;
  /// Empty without -r.
  std::vector<double> radii;

  /// The ids of the particles that were dropped, being outside the box or on one of its upper
  /// walls.
  std::vector<std::int64_t> outside;
  /// The number of blocks along each axis in the grid that Voro++ would use.
  std::array<int, 3> blocks = {1, 1, 1};
};

/// As in Voro++, line ends count as blanks, ids may repeat, and a file may be empty. Throws
/// InputError with file and line.
Particles read_particles(const Request& request);

}  // namespace vorotide::cli
