#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vorotide/apps/cli/meshing/meshing_report.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide::cli {
namespace {

/// The centroid of each patch, by its name.
std::map<std::string, Point> patch_centres(const Mesh& mesh) {
  std::map<std::string, std::pair<Point, double>> sums;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none) continue;
    const auto [centre, area] = detail::face_geometry(mesh, face);
    auto& [moment, total] =
        sums.try_emplace(mesh.tag_names[sides.tag], Point::Zero(), 0).first->second;
    moment += area.norm() * centre;
    total += area.norm();
  }
  std::map<std::string, Point> centres;
  for (const auto& [name, sum] : sums) centres[name] = sum.first / sum.second;
  return centres;
}

void report_patches(const MesherResult& result, bool with_centres, Report& report) {
  const auto centres = with_centres ? patch_centres(result.mesh) : std::map<std::string, Point>();
  std::size_t width = 5;
  bool has_layers = false;
  for (const MesherResult::Patch& patch : result.patches) {
    width = std::max(width, patch.name.size());
    has_layers = has_layers || patch.layered;
  }
  report.say(fmt::format("  {:{}}  {:13} {:>9} {:>12}{}{}", "patch", width, "type", "faces",
                         result.mesh.dimension == 2 ? "length" : "area",
                         has_layers ? "  layered" : "", with_centres ? "  centre" : ""));
  std::vector<Report> entries;
  for (const MesherResult::Patch& patch : result.patches) {
    std::string rest = patch.layered ? fmt::format(" {:7.1f}%", 100 * *patch.layered) : "";
    if (with_centres) {
      const Point& centre = centres.at(patch.name);
      rest = fmt::format("{:{}}  ({:.4g}, {:.4g}, {:.4g})", rest, has_layers ? 9 : 0, centre[0],
                         centre[1], centre[2]);
    }
    report.say(fmt::format("  {:{}}  {:13} {:9} {:12.6g}{}", patch.name, width, patch.type,
                           patch.faces, patch.area, rest));
    Report& entry = entries.emplace_back();
    entry.set("name", patch.name);
    entry.set("type", patch.type);
    entry.set("faces", patch.faces);
    entry.set("area", patch.area);
    entry.set("layered", patch.layered.value_or(NAN));
  }
  report.set("patches", entries);
}

void report_zones(const Mesh& mesh, Report& report) {
  std::vector<Report> entries(mesh.zone_names.size());
  if (const DataArray* const array = find_array(mesh.cell_arrays, "zone")) {
    const auto& zones = std::get<std::vector<std::int64_t>>(array->values);
    const auto& volumes = detail::cell_values<double>(mesh, "volume");
    std::vector<std::size_t> counts(entries.size());
    std::vector<double> totals(entries.size());
    for (std::size_t cell = 0; cell < zones.size(); ++cell) {
      ++counts.at(zones[cell]);
      totals[zones[cell]] += volumes[cell];
    }
    for (std::size_t k = 0; k < entries.size(); ++k) {
      report.say(fmt::format("zone {}: {}, {} {:.8g}", mesh.zone_names[k],
                             counted(counts[k], "cell"), mesh.dimension == 2 ? "area" : "volume",
                             totals[k]));
      entries[k].set("name", mesh.zone_names[k]);
      entries[k].set("cells", counts[k]);
      entries[k].set("volume", totals[k]);
    }
  }
  report.set("zones", entries);
}

}  // namespace

Report report_of(const MesherResult& result, bool with_centres) {
  const Mesh& mesh = result.mesh;
  Report report;
  report.say(fmt::format("{}, {}, {} {:.8g}", counted(mesh.cell_count(), "cell"),
                         counted(mesh.face_count(), mesh.dimension == 2 ? "edge" : "face"),
                         mesh.dimension == 2 ? "area" : "volume", result.volume));
  report.say(fmt::format("non-orthogonality {:.1f} degrees, skewness {:.2f}, {}",
                         result.non_orthogonality, result.skewness,
                         counted(result.bad_cells.size(), "bad cell")));
  report.set("cells", mesh.cell_count());
  report.set("faces", mesh.face_count());
  report.set("volume", result.volume);
  report.set("bad_cells", result.bad_cells.size());
  report.set("non_orthogonality", result.non_orthogonality);
  report.set("skewness", result.skewness);
  report_patches(result, with_centres, report);
  report_zones(mesh, report);
  return report;
}

}  // namespace vorotide::cli
