#include <vorotide/apps/cli/command.hpp>

namespace vorotide::cli {

// Each is defined in apps/commands/, in the file of its name.

std::vector<CommandEntry> commands() {
  return {
      // {"name", "What it does", make_name_command},
  };
}

}  // namespace vorotide::cli
