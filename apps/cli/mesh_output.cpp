#include <vorotide/apps/cli/mesh_output.hpp>
#include <vorotide/apps/cli/parser.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::cli {

void write_mesh(const std::filesystem::path& path, const Mesh& mesh, Report& report) {
  if (extension_of(path) == ".vtp") {
    write_vtp(path, mesh);
  } else {
    write_vtu(path, mesh);
  }
  report.say("wrote " + path.string());
}

}  // namespace vorotide::cli
