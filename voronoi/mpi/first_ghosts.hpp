#pragma once

#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {

struct FirstGhosts {
  /// Sorted by home.
  std::vector<Parcel> received;
  /// The rows that went to each rank.
  std::map<int, std::vector<std::uint32_t>> sent;
};

/// Collective. Trades the sites that lie close to another rank's, judged from a few boxes a rank.
/// Only speed depends on this guess: a ghost costs far less in the first build than later.
FirstGhosts guess_ghosts(Channel& channel, const Domain& domain, const OwnedSites& sites);

}  // namespace vorotide::detail
