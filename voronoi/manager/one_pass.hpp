#pragma once

#include <functional>
#include <vorotide/voronoi/basics/cell.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Builds each cell, passes it to `visit` and drops it. Where sites lie on a surface or a line,
/// cells can be built quickly only as part of a whole diagram. Such sites are not visited, and
/// their ids are returned.
std::vector<SiteId> visit_cells_once(const Sites& sites,
                                     const std::function<void(const Cell&)>& visit);

}  // namespace vorotide::detail
