#pragma once

#include <optional>
#include <vorotide/voronoi/mpi/channel.hpp>

namespace vorotide::detail {

/// Spreads any regular pattern of numbers evenly (the finaliser of SplitMix64).
inline std::uint64_t scrambled(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// Collective. Throws InputError if an id is used twice. Returns a digest of all ranks' ids, which
/// saves the next call its work if they are still the same.
std::int64_t check_distinct_ids(Channel& channel, std::span<const std::int64_t> ids,
                                std::optional<std::int64_t> known);

}  // namespace vorotide::detail
