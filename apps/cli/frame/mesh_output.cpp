#include <fmt/format.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/io/cgns/cgns_writer.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/io/tables/mesh_tables.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::cli {

bool is_for_solver(const std::filesystem::path& path) {
  return extension_of(path) == ".foam" || extension_of(path) == ".geo" ||
         extension_of(path) == ".cgns";
}

void write_mesh(const std::filesystem::path& path, const Mesh& mesh, Report& report,
                const VtkOptions& vtk) {
  const std::string extension = extension_of(path);
  if (extension == ".foam") {
    report_foam(write_foam(path, mesh), report);
  } else if (extension == ".geo") {
    write_geo(path, mesh);
  } else if (extension == ".cgns") {
    write_cgns(path, mesh);
  } else if (extension == ".csv") {
    write_cell_table(path, mesh);
  } else if (extension == ".vtp") {
    write_vtp(path, mesh, vtk);
  } else {
    write_vtu(path, mesh, vtk);
  }
  report.say("wrote " + path.string());
  note_old_results(path);
}

void note_old_results(const std::filesystem::path& path) {
  if (extension_of(path) != ".foam") return;
  std::error_code error;
  const auto holds_results = [&](const std::filesystem::directory_entry& entry) {
    const std::string name = entry.path().filename();
    return (detail::parse_real(name).value_or(0) > 0 || name == "processor0") &&
           entry.is_directory(error);
  };
  const std::filesystem::directory_iterator entries(path.parent_path() / ".", error);
  if (std::ranges::any_of(entries, holds_results)) {
    note(
        "the case has results from before this mesh was written, which fit only the old mesh; "
        "foamListTimes -rm removes them");
  }
}

void report_foam(const FoamSummary& summary, Report& report) {
  report.say(fmt::format(
      "OpenFOAM: {}, volume {:.8g}, skewness {:.2f}, non-orthogonality {:.1f} degrees",
      counted(summary.cells, "cell"), summary.volume, summary.skewness, summary.non_orthogonality));
  if (summary.thickness > 0) report.say(fmt::format("  in one layer {} thick", summary.thickness));
  if (summary.collapsed_edges + summary.joined_faces + summary.split_cells + summary.merged_cells >
      0) {
    report.say(fmt::format("  after collapsing {}, joining {}, splitting {} and merging {}",
                           counted(summary.collapsed_edges, "edge"),
                           counted(summary.joined_faces, "face"),
                           counted(summary.split_cells, "cell"), summary.merged_cells));
  }
  if (summary.moved_points > 0)
    report.say("  after moving " + counted(summary.moved_points, "point"));
  if (summary.bad_cells > 0) {
    warn(fmt::format("checkMesh will object to {}; more cells, or more relaxation, usually help",
                     counted(summary.bad_cells, "cell")));
  } else if (summary.non_orthogonality > 70) {
    warn("checkMesh will warn of non-orthogonal faces; more cells usually help");
  }
  // If several cases are written, they all hold the same mesh, so the JSON describes only the
  // first.
  if (report.json().contains("\"foam\": ")) return;
  Report foam;
  foam.set("cells", summary.cells);
  foam.set("volume", summary.volume);
  foam.set("bad_cells", summary.bad_cells);
  foam.set("skewness", summary.skewness);
  foam.set("non_orthogonality", summary.non_orthogonality);
  foam.set("collapsed_edges", summary.collapsed_edges);
  foam.set("joined_faces", summary.joined_faces);
  foam.set("split_cells", summary.split_cells);
  foam.set("merged_cells", summary.merged_cells);
  foam.set("moved_points", summary.moved_points);
  if (summary.thickness > 0) foam.set("thickness", summary.thickness);
  report.set("foam", foam);
}

}  // namespace vorotide::cli
