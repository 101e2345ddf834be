#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/io/cdd/row_removal.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::cli {
namespace {

std::vector<std::int64_t> row_numbers(std::string_view list) {
  std::vector<std::int64_t> rows;
  for (std::size_t start = 0; !list.empty() && start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    const std::string_view word = detail::trim(list.substr(start, end - start));
    const auto row = detail::parse_integer(word);
    if (!row || *row < 1) {
      throw UsageError("--remove takes row numbers from 1, as in 2,5; got " +
                       detail::in_quotes(word));
    }
    rows.push_back(*row);
    start = end + 1;
  }
  return rows;
}

/// Returns a box around the body's points, as --box takes it. The margin on each side is the
/// largest extent of the points.
std::vector<double> box_around(const ConvexBody& body) {
  const auto [low, high] = bounding_box(body.points());
  const double extent = (high - low).maxCoeff();
  const double room = extent > 0 ? extent : std::max(1.0, low.cwiseAbs().maxCoeff());
  std::vector<double> bounds;
  for (Eigen::Index k = 0; k < low.size(); ++k)
    bounds.insert(bounds.end(), {low[k] - room, high[k] + room});
  return bounds;
}

ConvexBody box_body(const std::vector<double>& bounds) {
  const int ambient = static_cast<int>(bounds.size()) / 2;
  std::vector<Hyperplane> sides;
  for (int k = 0; k < 2 * ambient; ++k) {
    const double sign = k % 2 == 0 ? -1 : 1;
    sides.push_back({sign * Eigen::VectorXd::Unit(ambient, k / 2), sign * bounds[k]});
  }
  return ConvexBody::from_halfspaces(ambient, sides);
}

/// Returns a polygon in 3D as a mesh of one cell, with its coordinates unchanged.
Mesh lifted_polygon(const ConvexBody& polygon) {
  Mesh mesh;
  mesh.dimension = 2;
  const int count = polygon.vertex_count();
  for (int k = 0; k < count; ++k) {
    mesh.points.emplace_back(polygon.points().col(k));
    mesh.face_points.insert(mesh.face_points.end(), {k, (k + 1) % count});
    mesh.face_offsets.push_back(2 * k + 2);
    mesh.face_sides.push_back({.owner = 0});
    mesh.cell_faces.push_back(k);
  }
  mesh.cell_offsets.push_back(count);
  return mesh;
}

void describe_body(const ConvexBody& body, Report& report) {
  const double measure = body.measure();
  const bool full = body.dimension() == body.ambient_dimension();
  report.set("ambient", body.ambient_dimension());
  report.set("dimension", body.dimension());
  report.set("vertices", body.vertex_count());
  report.set("rays", body.rays().cols());
  report.set("lines", body.lines().cols());
  report.set("facets", body.facets().size());
  report.set("bounded", body.is_bounded());
  report.set("volume", full ? measure : 0.0);
  if (body.is_empty())
    return report.say(fmt::format("The empty set in {}D", body.ambient_dimension()));
  report.say(fmt::format("{} polyhedron of dimension {} in {}D",
                         body.is_bounded() ? "A bounded" : "An unbounded", body.dimension(),
                         body.ambient_dimension()));
  report.say(fmt::format("{} {}, {}, {}, {}", body.vertex_count(),
                         body.vertex_count() == 1 ? "vertex" : "vertices",
                         counted(body.rays().cols(), "ray"), counted(body.lines().cols(), "line"),
                         counted(body.facets().size(), "facet")));
  if (!body.is_bounded() || body.dimension() == 0) return;
  if (!std::isfinite(measure)) warn("the measure is beyond the range of doubles");
  const char* name = body.dimension() == 1 ? "Length" : body.dimension() == 2 ? "Area" : "Volume";
  report.say(fmt::format("{} {:.12g}{}", name, measure, full ? "" : " in its own dimension"));
}

class PolytopeCommand : public Command {
 public:
  void declare(Parser& parser) override {
    parser
        .text("FILE", "", file_,
              "Inequalities (.ine) or points and rays (.ext), as cddlib writes them")
        .required();
    parser.text("--remove", "I,J,...", remove_, "Delete these rows, counted from 1");
    parser.tolerance(tolerance_, "the polytope's size");
    parser.numbers("--box", "X0 X1 Y0 Y1 [Z0 Z1]", box_, {4, 6},
                   "Cut .vtu and .vtp files to this box. Default: one around an unbounded "
                   "polyhedron's vertices");
    parser.outputs(outputs_, {".ine", ".ext", ".vtu", ".vtp", ".foam", ".geo", ".cgns"});
    parser.footer("Example:\n  vorotide polytope cube.ine --remove 2 -o open.ext -o open.vtu");
  }

  Report run() override {
    for (std::size_t k = 0; k < box_.size(); k += 2) {
      if (box_[k] >= box_[k + 1])
        throw UsageError("--box needs each low bound below its high bound");
    }
    const detail::RowRemoval removal = detail::remove_cdd_rows(file_, row_numbers(remove_));
    const ConvexBody body = removal.body.merged(tolerance_);
    Report report;
    describe_body(body, report);
    if (removal.vertices) {
      const auto& [gone, made] = *removal.vertices;
      report.say(
          fmt::format("Vertices, with those at infinity: {} gone and {} made by the deletion",
                      gone.size(), made.size()));
      report.set("vertices_gone", gone.size());
      report.set("vertices_made", made.size());
    }
    // The mesh is made before any file is written, so that a body which has no mesh leaves no file
    // behind.
    const bool pictured = std::any_of(outputs_.begin(), outputs_.end(), [](const auto& path) {
      return extension_of(path).starts_with(".vt") || is_for_solver(path);
    });
    const Mesh mesh = pictured ? picture(body, report) : Mesh{};
    for (const std::filesystem::path& path : outputs_) {
      const std::string extension = extension_of(path);
      if (extension.starts_with(".vt") || is_for_solver(path)) {
        write_mesh(path, mesh, report);
      } else {
        (extension == ".ine" ? write_ine : write_ext)(path, body);
        report.say("wrote " + path.string());
      }
    }
    return report;
  }

 private:
  Mesh picture(ConvexBody body, Report& report) const {
    const int ambient = body.ambient_dimension();
    if (ambient != 2 && ambient != 3) {
      throw InputError(
          fmt::format("{}: VTK files cannot show {}D; write .ine or .ext", file_, ambient));
    }
    if (!box_.empty() && std::ssize(box_) != 2 * ambient) {
      throw UsageError(fmt::format("--box needs {} numbers in {}D", 2 * ambient, ambient));
    }
    if (!body.is_bounded() || !box_.empty()) {
      const std::vector<double> bounds = box_.empty() ? box_around(body) : box_;
      body = intersect(body, box_body(bounds)).merged(tolerance_);
      std::string line = "Pictures are cut to the box";
      for (const double bound : bounds) line += fmt::format(" {}", bound);
      report.say(line);
      report.set("box", bounds);
    }
    if (body.is_empty()) return body.mesh();
    if (body.dimension() < 2) {
      throw InputError(fmt::format("{}: a {} has no cell to show; write .ine or .ext", file_,
                                   body.dimension() == 0 ? "point" : "segment"));
    }
    Mesh mesh = body.dimension() == ambient ? body.mesh() : lifted_polygon(body);
    const Eigen::VectorXd middle = body.centroid();
    std::vector<double> centroid(middle.begin(), middle.end());
    centroid.resize(3);
    mesh.cell_arrays = {{"volume", std::vector{body.volume()}},
                        {"centroid", centroid, 3},
                        {"faces", std::vector<std::int64_t>{mesh.face_count()}}};
    // The tags need names, or the writers for solvers would name the first six after the sides of a
    // box.
    for (const Mesh::Sides& sides : mesh.face_sides) {
      while (std::ssize(mesh.tag_names) <= sides.tag)
        mesh.tag_names.push_back(fmt::format("facet{}", mesh.tag_names.size()));
    }
    return mesh;
  }

  std::string file_;
  std::string remove_;
  double tolerance_ = 1e-10;
  std::vector<double> box_;
  std::vector<std::filesystem::path> outputs_;
};

}  // namespace

std::unique_ptr<Command> make_polytope_command() { return std::make_unique<PolytopeCommand>(); }

}  // namespace vorotide::cli
