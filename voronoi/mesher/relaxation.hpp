#pragma once

#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {

/// Evens out the sites by a few steps of Lloyd's method, adds mirror images where a cell still
/// reaches through a wall, and returns the Voronoi diagram of all sites. For each site id,
/// `site_of` gets the index into `layout.sites`. Neighbouring cells have close ids.
CellManager relaxed_diagram(const Request& request, const Zones& zones, Layout& layout,
                            std::vector<int>& site_of);

}  // namespace vorotide::detail::mesher
