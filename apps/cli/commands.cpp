#include <vorotide/apps/cli/command.hpp>

namespace vorotide::cli {

// Each is defined in apps/commands/, in the file of its name.
std::unique_ptr<Command> make_polytope_command();

std::vector<CommandEntry> commands() {
  return {
      {"polytope", "Convert and measure a convex polyhedron (.ine, .ext)", make_polytope_command},
  };
}

}  // namespace vorotide::cli
