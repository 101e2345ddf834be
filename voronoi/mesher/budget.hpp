#pragma once

#include <vorotide/voronoi/mesher/zones.hpp>

namespace vorotide::detail::mesher {

struct CellCount {
  /// The volume to mesh, divided by the volume of a cell of the local size.
  double by_volume = 0;
  /// The extra cells that narrow gaps need to have one cell across, and the cells that would fill
  /// the gaps that are too narrow to be meshed.
  double in_gaps = 0, in_closed_gaps = 0;

  double total() const { return by_volume + in_gaps; }
};

/// Estimates the number of cells in the zones, without layers. The sizes may be finer than those
/// that the zones were found with.
CellCount expected_cells(const Request& request, const Sizes& sizes, const Zones& zones);

/// About how many cells the layers add.
double expected_layer_cells(const Request& request, const Sizes& sizes, const Zones& zones);
double expected_wall_faces(const Request& request, const Sizes& sizes, const Zones& zones);

/// Throws LimitError if that many cells do not fit in this machine's memory.
void check_memory(double cells, double wall_faces = 0);

/// Makes the same check with a coarse estimate, before any work whose cost grows with the mesh.
void check_memory_roughly(const Request& request, const Sizes& sizes);

}  // namespace vorotide::detail::mesher
