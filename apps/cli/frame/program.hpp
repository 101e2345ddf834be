#pragma once

#include <functional>
#include <vorotide/apps/cli/frame/command.hpp>

namespace vorotide::cli {

/// Returns the exit status of `work`, or turns what it throws into a message and a status.
int run_program(std::string_view program, const std::vector<std::string>& arguments,
                const std::function<int()>& work);

/// Suppresses all further notes, warnings and error messages, as on the MPI ranks other than 0.
void keep_quiet();

}  // namespace vorotide::cli
