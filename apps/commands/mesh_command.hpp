#pragma once

#include <fmt/core.h>

#include <numeric>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/cli/mesh_output.hpp>
#include <vorotide/io/mesh_input/mesh_reader.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/measures.hpp>

namespace vorotide::cli {

/// A command that turns one .vtu file into another mesh.
class MeshCommand : public Command {
 protected:
  void declare_files(Parser& parser, const std::vector<std::string>& extensions = {
                                         ".vtu", ".vtp", ".foam", ".geo"}) {
    parser.text("MESH", "FILE", input_, "A .vtu file of convex cells").required();
    parser.outputs(outputs_, extensions);
  }

  /// With measures that fit its geometry, and an `id` by which pieces know their parent.
  Mesh read_input() const {
    Mesh mesh = read_vtu(input_);
    if (find_array(mesh.cell_arrays, "id") == nullptr) {
      mesh.cell_arrays.push_back({"id", detail::all_indices(mesh.cell_count())});
    }
    update_measures(mesh);
    return mesh;
  }

  void write_outputs(const Mesh& mesh, Report& report) const {
    for (const Parser::Path& path : outputs_) write_mesh(path, mesh, report);
    if (outputs_.empty()) note("nothing is written without -o FILE");
  }

  static double total_volume(const Mesh& mesh) {
    const auto& all = std::get<std::vector<double>>(find_array(mesh.cell_arrays, "volume")->values);
    return static_cast<double>(std::accumulate(all.begin(), all.end(), 0.0L));
  }

  static Halfspace halfspace_of(const Parser::Numbers& plane) {
    const Point normal(plane.data());
    if (normal.isZero(0)) throw UsageError("--plane: A, B and C are all zero");
    return {normal, plane[3]};
  }

 private:
  std::string input_;
  std::vector<Parser::Path> outputs_;
};

}  // namespace vorotide::cli
