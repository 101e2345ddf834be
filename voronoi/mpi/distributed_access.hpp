#pragma once

#include <algorithm>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>
#include <vorotide/voronoi/mpi/distributed_cells.hpp>

namespace vorotide::detail {

/// For a layer that has collective calls of its own around those of DistributedCells.
struct DistributedAccess {
  /// Collective. Runs `work` inside Channel::together() of the cells' own channel.
  static void together(DistributedCells& cells, const std::function<void(Channel&)>& work);

  /// For a rank that cannot make the collective call that the other ranks are in, for example
  /// because its arguments are invalid. Call this in place of that call. All ranks then throw this
  /// error, or the error of a lower rank, and nothing changes.
  [[noreturn]] static void refuse(DistributedCells& cells, const std::exception_ptr& error);
  /// The same in place of the constructor.
  [[noreturn]] static void refuse(MPI_Comm comm, const std::exception_ptr& error);
};

/// The row of each cell of a piece from DistributedCells::mesh(). A row may have no cell, or
/// several.
inline std::vector<std::int64_t> rows_of_piece(const Mesh& piece, const DistributedCells& cells) {
  std::vector<std::int64_t> rows = cell_values<std::int64_t>(piece, "id");
  // The cells are in the order of their rows, so one pass over the ids finds them all.
  const std::span<const std::int64_t> ids = cells.ids();
  auto next = ids.begin();
  for (std::int64_t& row : rows) row = (next = std::find(next, ids.end(), row)) - ids.begin();
  return rows;
}

}  // namespace vorotide::detail
