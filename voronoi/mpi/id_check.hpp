#pragma once

#include <optional>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>

namespace vorotide::detail {

/// Collective. Throws InputError if an id is used twice. Returns a digest of all ranks' ids. Pass
/// it as `known` to the next call, which skips the check if the ids are still the same.
std::int64_t check_distinct_ids(Channel& channel, std::span<const std::int64_t> ids,
                                std::optional<std::int64_t> known);

}  // namespace vorotide::detail
