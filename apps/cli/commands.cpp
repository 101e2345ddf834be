#include <vorotide/apps/cli/command.hpp>

namespace vorotide::cli {

// Each is defined in apps/commands/, in the file of its name.
std::unique_ptr<Command> make_polytope_command();
std::unique_ptr<Command> make_cut_command();
std::unique_ptr<Command> make_slice_command();
std::unique_ptr<Command> make_regularize_command();

std::vector<CommandEntry> commands() {
  return {
      {"polytope", "Convert and measure a convex polyhedron (.ine, .ext)", make_polytope_command},
      {"cut", "Split a mesh along a plane, or along cracks", make_cut_command},
      {"slice", "A plane section or an isosurface of a mesh", make_slice_command},
      {"regularize", "Collapse the short edges of a mesh", make_regularize_command},
  };
}

}  // namespace vorotide::cli
