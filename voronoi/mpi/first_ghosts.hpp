#pragma once

#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {

struct FirstGhosts {
  /// Sorted by home.
  std::vector<Parcel> received;
  /// The rows that went to each rank.
  std::map<int, std::vector<std::uint32_t>> sent;
};

/// Collective. Sends each rank the sites that lie close to its own, as judged from a few bounding
/// boxes for each rank. Only speed depends on this guess: a ghost costs far less in the first build
/// than if it is inserted later.
FirstGhosts guess_ghosts(Channel& channel, const Domain& domain, const OwnedSites& sites);

}  // namespace vorotide::detail
