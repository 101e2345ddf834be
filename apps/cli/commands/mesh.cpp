#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/apps/cli/frame/output_paths.hpp>
#include <vorotide/apps/cli/frame/progress.hpp>
#include <vorotide/apps/cli/meshing/meshing_options.hpp>
#include <vorotide/apps/cli/meshing/meshing_report.hpp>
#include <vorotide/apps/cli/tessellation/padded_bounds.hpp>
#include <vorotide/apps/cli/tessellation/summary.hpp>
#include <vorotide/io/cgns/cgns_writer.hpp>
#include <vorotide/io/foam/poly_mesh.hpp>
#include <vorotide/io/patches/prism_layer.hpp>
#include <vorotide/io/tables/mesh_tables.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/solid/surface.hpp>

namespace vorotide::cli {
namespace {

class MesherCommand final : public Command {
 public:
  void declare(Parser& parser) override {
    parser.files("SURFACE", files_, "STL, OBJ, PLY, OFF or STEP files, which may be gzipped")
        .required();
    meshing_.declare(parser);
    parser.group("Output");
    parser.outputs(outputs_, {".foam", ".vtu", ".vtp", ".cgns", ".geo", ".csv"});
    parser.outputs("--faces", face_tables_, {".csv"},
                   "Write each face's cells, area and distances");
    parser.flag("--binary", binary_, "Write the OpenFOAM mesh in its binary format");
    parser.number("--thickness", "T", thickness_,
                  "Thickness of a 2D mesh in .foam and .cgns (default: the power of ten nearest to "
                  "a cell's width)");
    declare_vtk_flags(parser, vtk_);
    parser.footer(
        "Exit status 3 means that the mesh was written, but has cells that checkMesh rejects.\n\n"
        "Examples:\n"
        "  vorotide mesh part.step --size 2 -o case/part.foam\n"
        "  vorotide mesh pipe.stl --size 0.1 --layers 5 0.005 -o case/pipe.foam -o pipe.vtu\n"
        "  vorotide mesh car.obj --box -5 15 -4 4 0 8 --size 1 --wall-size 0.02 -o case/car.foam");
  }

  Report run() override {
    MesherOptions options = meshing_.for_mesher();
    const SurfaceOptions reading = meshing_.for_surface(options);
    check_usage(options);
    options.progress = [this](std::string_view stage, std::size_t cells) { show(stage, cells); };

    double reading_time = 0;
    double meshing_time = 0;
    double writing_time = 0;
    show_progress({}, "reading", true);
    Surface surface =
        (Timer(reading_time),
         read_surface(std::vector<Parser::Path>(files_.begin(), files_.end()), reading));
    MesherResult result = (Timer(meshing_time), mesh_or_show_leak(surface, options));
    surface = {};
    Report report = report_of(result, reading.split_angle > 0);
    if (!outputs_.empty()) show("writing", 0);
    (Timer(writing_time), write(result, report));
    clear_progress();
    if (outputs_.empty() && face_tables_.empty()) note("nothing is written without -o FILE");
    warn_of_missing_layers(result, options.layers);
    warn_of_quality(result, report);

    report_seconds(reading_time, "mesh", meshing_time, writing_time, report);
    return report;
  }

 private:
  void check_usage(const MesherOptions& options) const {
    if (thickness_ && options.dimension != 2) throw UsageError("--thickness needs --dimension 2");
    if (thickness_ && *thickness_ <= 0) throw UsageError("--thickness must be positive");
    check_vtk_flags(vtk_, outputs_);
    std::vector<Parser::Path> outputs = outputs_;
    outputs.insert(outputs.end(), face_tables_.begin(), face_tables_.end());
    std::vector<std::string> inputs = files_;
    if (!meshing_.pinned_file().empty()) inputs.push_back(meshing_.pinned_file());
    check_no_overwriting(outputs, inputs);
  }

  /// Shows the stage of the mesher. A terminal gets one line that is overwritten. A log gets a line
  /// for each stage, but only if the mesh is large.
  void show(std::string_view stage, std::size_t cells) {
    if (expected_ == 0 && cells > 0) note("expecting about " + counted(expected_ = cells, "cell"));
    if (expected_ >= 100'000 && isatty(STDERR_FILENO) == 0) note(stage);
    show_progress({}, stage, true);
  }

  MesherResult mesh_or_show_leak(const Surface& surface, const MesherOptions& options) const {
    try {
      return make_mesh(surface, options);
    } catch (const LeakError& leak) {
      throw InputError(fmt::format("{}; {}", leak.what(), write_leak(leak.path())));
    } catch (const InvariantError&) {
      throw;
    } catch (const Error& error) {
      const std::string message = error.what();
      throw InputError(message.starts_with("no patch") ? message : message + place_of(surface));
    }
  }

  /// Returns the bounds of the surface as a hint for an error message, since users often give sizes
  /// and points in another unit than the file has.
  static std::string place_of(const Surface& surface) {
    if (surface.points.empty()) return "";
    const Bounds bounds = tight_bounds(surface.points, 3);
    return fmt::format("; the surface reaches from {} to {}, and --scale changes its unit",
                       detail::point_text(bounds.low), detail::point_text(bounds.high));
  }

  /// Writes the path of a leak as a .vtp file, and returns the words about it for the error
  /// message.
  std::string write_leak(const std::vector<Point>& path) const {
    Parser::Path file = "leak.vtp";
    if (!outputs_.empty()) file = outputs_[0].parent_path() / (outputs_[0].stem() += "_leak.vtp");
    const std::array<Mesh::Index, 2> offsets = {0, std::ssize(path)};
    try {
      detail::write_shapes(file, {true, path, offsets, detail::all_indices(offsets[1]), {}, {}});
    } catch (const InputError& error) {
      return error.what();
    }
    return fmt::format("open {} in ParaView to see the way through the hole", file.string());
  }

  void write(MesherResult& result, Report& report) const {
    Mesh& mesh = result.mesh;
    if (!result.bad_cells.empty()) {
      std::vector<std::int64_t> is_bad(mesh.cell_count());
      for (const Mesh::Index cell : result.bad_cells) is_bad[cell] = 1;
      mesh.cell_arrays.push_back({"bad", std::move(is_bad)});
    }
    const bool is_2d = mesh.dimension == 2;
    const double thickness = !is_2d ? 0 : thickness_.value_or(detail::default_thickness(mesh));
    if (is_2d) report.set("thickness", thickness);
    for (const Parser::Path& path : outputs_) {
      const std::string extension = extension_of(path);
      if (extension != ".foam" && extension != ".cgns") {
        write_mesh(path, mesh, report, vtk_);
        continue;
      }
      if (extension == ".cgns") {
        write_cgns(path, mesh, {thickness});
      } else if (is_2d) {
        detail::write_poly_mesh(path, detail::prism_layer(mesh, thickness), result.bad_cells,
                                binary_);
      } else {
        detail::write_poly_mesh(path, mesh, result.bad_cells, binary_);
      }
      report.say("wrote " + path.string() +
                 (is_2d ? fmt::format(", one layer of cells {} thick", thickness) : ""));
      note_old_results(path);
    }
    for (const Parser::Path& path : face_tables_) {
      write_face_table(path, mesh);
      report.say("wrote " + path.string());
    }
  }

  static void warn_of_missing_layers(const MesherResult& result,
                                     const MesherOptions::Layers& layers) {
    double area = 0, layered = 0, faces = 0;
    for (const MesherResult::Patch& patch : result.patches) {
      if (!patch.layered) continue;
      area += patch.area;
      layered += patch.area * *patch.layered;
      faces += static_cast<double>(patch.faces);
    }
    if (layered >= area / 2) return;
    const double width = result.mesh.dimension == 2 ? area / faces : std::sqrt(area / faces);
    warn(fmt::format(
        "only {:.0f}% of the walls got their layers. The first is {:.3g} thick, and the "
        "cells at the walls are about {:.3g} wide; {}",
        100 * layered / area, layers.first, width,
        width > 200 * layers.first ? "checkMesh rejects cells that are 1000 times as wide as thick"
                                   : "thinner layers or smaller cells usually help"));
  }

  static void warn_of_quality(const MesherResult& result, Report& report) {
    if (result.closed_share > 0.02) {
      warn(
          fmt::format("{:.0f}% of the walls border on gaps or thin parts that have no room for a "
                      "cell, and were left out; a smaller size there keeps them",
                      100 * result.closed_share));
    }
    if (!result.bad_cells.empty()) {
      warn(
          fmt::format("checkMesh will object to {}: see the set badCells in a case, or the array "
                      "'bad' in other "
                      "files. A smaller size there usually helps",
                      counted(result.bad_cells.size(), "cell")));
      report.set_status(3);
    } else if (result.non_orthogonality > 70) {
      warn("checkMesh will warn of non-orthogonal faces; a smaller size usually helps");
    }
  }

  std::vector<std::string> files_;
  MeshingOptions meshing_;
  std::vector<Parser::Path> outputs_, face_tables_;
  VtkOptions vtk_;
  bool binary_ = false;
  std::optional<double> thickness_;
  std::size_t expected_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_mesh_command() { return std::make_unique<MesherCommand>(); }

}  // namespace vorotide::cli
