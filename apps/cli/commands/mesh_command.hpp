#pragma once

#include <fmt/format.h>

#include <numeric>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/io/vtk/mesh_reader.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/measures.hpp>

namespace vorotide::cli {

/// A command that turns one .vtu file into another mesh.
class MeshCommand : public Command {
 protected:
  void declare_files(Parser& parser, const std::vector<std::string>& extensions = {
                                         ".vtu", ".vtp", ".foam", ".geo", ".cgns", ".csv"}) {
    parser.text("MESH", "FILE", input_, "A .vtu file").required();
    parser.outputs(outputs_, extensions);
    declare_vtk_flags(parser, vtk_);
  }

  /// Reads the mesh and computes its measures afresh. If it has no cell array `id`, one is added,
  /// so that each piece of a cut cell shows which cell it came from.
  Mesh read_input() const {
    check_vtk_flags(vtk_, outputs_);
    Mesh mesh = read_vtu(input_);
    if (find_array(mesh.cell_arrays, "id") == nullptr) {
      mesh.cell_arrays.push_back({"id", detail::all_indices(mesh.cell_count())});
    }
    update_measures(mesh);
    return mesh;
  }

  void write_outputs(const Mesh& mesh, Report& report) const {
    for (const Parser::Path& path : outputs_) write_mesh(path, mesh, report, vtk_);
    if (outputs_.empty()) note("nothing is written without -o FILE");
  }

  static double total_volume(const Mesh& mesh) {
    const auto& all = detail::cell_values<double>(mesh, "volume");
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
  VtkOptions vtk_;
};

}  // namespace vorotide::cli
