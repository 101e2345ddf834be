#pragma once

#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {

/// Collective. For each own site that larger radii leave without a cell, fetches its oldest
/// duplicate as a ghost. No face leads to such a duplicate, so the proof does not fetch it, but it
/// makes the site's status `duplicate` instead of `empty`.
void fetch_hidden_duplicates(Channel& channel, Shard& shard);

}  // namespace vorotide::detail
