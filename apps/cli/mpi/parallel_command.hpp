#pragma once

#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>

namespace vorotide::cli {

enum class Frames : std::uint8_t { first, all };

/// Returns the command `build` for Frames::first, or `track` for Frames::all. Every rank must run
/// it inside Channel::together().
std::unique_ptr<Command> make_parallel_command(detail::Channel& channel, Frames frames);

}  // namespace vorotide::cli
