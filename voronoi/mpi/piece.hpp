#pragma once

#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {

/// Collective. See DistributedCells::mesh(). May add ghosts, which get no rows.
Mesh mesh_piece(Channel& channel, Shard& shard);

}  // namespace vorotide::detail
