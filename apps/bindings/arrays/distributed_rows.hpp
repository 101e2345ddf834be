#pragma once

#include <string>
#include <vorotide/apps/bindings/arrays/indexed_cells.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mpi/distributed_access.hpp>

// Reads DistributedCells into plain arrays. This is all inline, because the library of this folder
// is built without MPI.
namespace vorotide::bindings {

/// Returns the sites of these rows. Throws InputError for a row that is not one of the rank's own.
inline Rows own_rows(const DistributedCells& cells, std::span<const std::int64_t> rows) {
  std::vector<SiteId> sites;
  sites.reserve(rows.size());
  for (const std::int64_t row : rows) {
    if (row < 0) throw InputError("there is no row " + std::to_string(row));
    sites.push_back(cells[row].id());
  }
  return sites;
}

/// Writes `read(cell)` for each site in `rows`, or if there is no list, for each own site.
template <class Value, class Read>
void gather_own(const DistributedCells& cells, const Rows& rows, Value* out, Read read) {
  detail::for_indices(rows ? rows->size() : cells.size(), 1024, [&](std::size_t k) {
    out[k] = static_cast<Value>(std::invoke(read, rows ? cells.local()[(*rows)[k]] : cells[k]));
  });
}

/// Writes the rank that owns each row, ghosts included.
inline void gather_ranks(const DistributedCells& cells, int* out) {
  for (std::size_t row = 0; row < cells.ids().size(); ++row)
    out[row] = cells.neighbor(cells.site(row)).rank;
}

/// Adds the cell array `row` to a rank's piece of the mesh. The piece's cells must be in the order
/// of their rows, with the global ids in the array `id`.
inline Mesh with_row_array(Mesh piece, const DistributedCells& cells) {
  piece.cell_arrays.push_back({"row", detail::rows_of_piece(piece, cells)});
  return piece;
}

}  // namespace vorotide::bindings
