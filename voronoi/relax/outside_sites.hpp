#pragma once

#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {

/// By index, weights with which each site has a cell, even if it lies beyond a wall. If any
/// positive number is added to all of them, each cell also meets its site's ball. `spacing` is the
/// typical size of a cell.
std::vector<double> weights_to_reach_domain(const CellManager& cells, double spacing);

}  // namespace vorotide::detail
