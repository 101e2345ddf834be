#pragma once

#include <functional>
#include <vorotide/voronoi/manager/cell.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Builds each cell, shows it to `visit` and drops it.
void visit_cells_once(const Sites& sites, const std::function<void(const Cell&)>& visit);

}  // namespace vorotide::detail
