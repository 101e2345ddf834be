#pragma once

#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/voronoi/cell/record.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Writes the cells. It keeps the order of each cell's faces and vertices, on which the last bits
/// of its measures depend.
void put_cells(ByteWriter& out, std::span<const StoredCell> cells);
/// Reads one cell for each slot. Throws InputError unless each is a closed surface whose faces lead
/// to sites and walls that exist.
std::vector<StoredCell> next_cells(ByteReader& in, const Sites& sites);

}  // namespace vorotide::detail
