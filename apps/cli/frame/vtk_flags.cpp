#include <fmt/format.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/vtk_flags.hpp>
#include <vorotide/io/vtk/face_writer.hpp>

namespace vorotide::cli {

void declare_compression(Parser& parser, VtkOptions& options) {
  parser.flag("--compress", options.compress, "Pack .vtu and .vtp files with zlib");
}

void declare_vtk_flags(Parser& parser, VtkOptions& options) {
  declare_compression(parser, options);
  parser.flag("--convex", options.convex,
              "Write concave cells to a .vtu as convex pieces, as ParaView's Integrate needs");
  parser.flag("--for-meshio", options.for_meshio,
              "Sort the cells of a .vtu by their number of points, and leave out text");
  parser.flag("--outer-faces", options.outer_faces, "Write only the outer surface to a .vtp");
  parser.text("--faces-between", "ARRAY", options.faces_between,
              "Write only the faces between cells that differ in this array to a .vtp");
}

void check_vtk_flags(const VtkOptions& options, const std::vector<Parser::Path>& outputs) {
  const auto has = [&](const char* extension) {
    return std::ranges::contains(outputs, std::string(extension), extension_of);
  };
  const auto need = [](bool is_given, const char* name, bool is_met, const char* extension) {
    if (is_given && !is_met)
      throw UsageError(fmt::format("{} needs -o with a {}", name, extension));
  };
  // The frames of a series are faces if any are chosen, and otherwise cells.
  const bool has_faces = has(".vtp") || has(".pvd");
  const bool has_cells = has(".vtu") || (has(".pvd") && !detail::chooses_faces(options));
  need(options.compress, "--compress", has_faces || has_cells || has(".pvtu"), "file for ParaView");
  need(options.convex, "--convex", has_cells || has(".pvtu"), ".vtu");
  need(options.for_meshio, "--for-meshio", has_cells, ".vtu");
  need(options.outer_faces, "--outer-faces", has_faces, ".vtp");
  need(!options.faces_between.empty(), "--faces-between", has_faces, ".vtp");
}

}  // namespace vorotide::cli
