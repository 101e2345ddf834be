#pragma once

#include <memory>
#include <stdexcept>
#include <string_view>
#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/apps/cli/frame/report.hpp>

namespace vorotide::cli {

/// The arguments make no sense together. Exit status 2; every other exception gives 1.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One subcommand. It lives in apps/cli/commands/ and has a line in commands.cpp.
///
/// run_command_line() gives every command --json and --threads, and prints its report.
/// run_program() turns exceptions into a message and an exit status.
class Command {
 public:
  virtual ~Command() = default;

  /// Binds the command's arguments to its members.
  virtual void declare(Parser& parser) = 0;
  virtual Report run() = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Command> (*make)();
};

/// Returns the program's commands, in the order of the help text.
std::vector<CommandEntry> commands();

/// These print a line on stderr. A note only informs the user, and a warning may call for action.
void note(std::string_view message);
void warn(std::string_view message);

}  // namespace vorotide::cli
