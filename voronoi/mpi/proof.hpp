#pragma once

#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {

/// Collective. Fetches ghosts until every own cell is the true one, and subscribes to them.
/// `sent` lists, for each rank, own sites that it is known to hold without a subscription.
void complete_cells(Channel& channel, Shard& shard,
                    std::map<int, std::vector<std::uint32_t>> sent = {});

/// Appends the sites that bound a site's cell in this diagram. If the site has no cell, appends
/// sites that are enough to hide it.
void list_bounding_sites(const Diagram& diagram, Slot slot, std::vector<Slot>& found);

}  // namespace vorotide::detail
