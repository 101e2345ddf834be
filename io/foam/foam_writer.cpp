#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <numbers>
#include <vorotide/io/diagram/solver_labels.hpp>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/io/foam/face_order.hpp>
#include <vorotide/io/foam/foam_writer.hpp>
#include <vorotide/lib/mending/mender.hpp>

namespace vorotide {
namespace {

constexpr std::string_view foam_control = R"(application     laplacianFoam;
startFrom       latestTime;
startTime       0;
stopAt          endTime;
endTime         1;
deltaT          1;
writeControl    timeStep;
writeInterval   1;
writeFormat     ascii;
writePrecision  17;
)";

constexpr std::string_view foam_schemes = R"(ddtSchemes           { default steadyState; }
gradSchemes          { default leastSquares; }
divSchemes           { default none; }
laplacianSchemes     { default Gauss linear corrected; }
interpolationSchemes { default linear; }
snGradSchemes        { default corrected; }
)";

constexpr std::string_view foam_solution = R"(solvers
{
    T { solver PCG; preconditioner DIC; tolerance 1e-10; relTol 0; }
}

SIMPLE { nNonOrthogonalCorrectors 10; }
)";

std::string foam_point(const Point& point) {
  return fmt::format("({} {} {})", point[0], point[1], point[2]);
}

/// Files that take their names together, once all are whole.
class FoamCase {
 public:
  explicit FoamCase(const std::filesystem::path& path) : folder_(path.parent_path()) {
    detail::make_folders(folder_ / "constant" / "polyMesh");
    detail::make_folders(folder_ / "system");
    files_.emplace_back(path);
  }

  void add_list(const std::string& name, std::string_view type, std::size_t count,
                const std::function<void(std::size_t, std::string&)>& append,
                std::string_view note = {}) {
    detail::OutputFile& file = open("constant/polyMesh", name, type, note);
    file.write(fmt::format("{}\n(\n", count));
    detail::write_items(file, count, [&](std::size_t k, std::string& text) {
      append(k, text);
      text += '\n';
    });
    file.write(")\n");
  }

  /// The user's own settings stay.
  void add_settings(const std::string& name, std::string_view text) {
    std::error_code error;
    for (const char* const suffix : {"", ".gz", ".orig"}) {
      if (std::filesystem::exists(folder_ / "system" / (name + suffix), error)) return;
    }
    open("system", name, "dictionary", {}).write(text);
  }

  void commit() {
    for (detail::OutputFile& file : files_) file.flush();
    for (detail::OutputFile& file : files_) file.commit();
  }

 private:
  detail::OutputFile& open(const std::string& location, const std::string& name,
                           std::string_view type, std::string_view note) {
    detail::OutputFile& file = files_.emplace_back(folder_ / location / name);
    file.write(fmt::format(
        "FoamFile\n{{\n    version 2.0;\n    format ascii;\n    class {};\n{}"
        "    location \"{}\";\n    object {};\n}}\n\n",
        type, note.empty() ? "" : fmt::format("    note \"{}\";\n", note), location, name));
    return file;
  }

  std::filesystem::path folder_;
  std::list<detail::OutputFile> files_;
};

std::string describe_patch(const detail::FoamFaces::Patch& patch) {
  std::string text = fmt::format("    {}\n    {{\n        type {};\n", patch.name,
                                 patch.partner.empty() ? "patch" : "cyclic");
  if (!patch.partner.empty()) {
    text += fmt::format(
        "        inGroups (cyclic);\n        neighbourPatch {};\n"
        "        transform translational;\n        separationVector {};\n",
        patch.partner, foam_point(patch.separation));
  }
  return text +
         fmt::format("        nFaces {};\n        startFace {};\n    }}", patch.size, patch.start);
}

void write_case(const std::filesystem::path& path, const Mesh& mesh) {
  const detail::FoamFaces order(mesh);
  FoamCase files(path);
  files.add_list("points", "vectorField", mesh.points.size(),
                 [&](std::size_t k, std::string& text) { text += foam_point(mesh.points[k]); });
  files.add_list("faces", "faceList", order.entries.size(), [&](std::size_t k, std::string& text) {
    const auto [face, start, is_flipped] = order.entries[k];
    const auto points = mesh.points_of(face);
    detail::append_number(text, points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      text += i == 0 ? '(' : ' ';
      const std::size_t steps = is_flipped ? points.size() - i : i;
      detail::append_number(text, points[(start + steps) % points.size()]);
    }
    text += ')';
  });

  const std::string sizes =
      fmt::format("nPoints:{} nCells:{} nFaces:{} nInternalFaces:{}", mesh.points.size(),
                  mesh.cell_count(), mesh.face_count(), order.inner_count);
  for (const bool owners : {true, false}) {
    const auto append = [&](std::size_t k, std::string& text) {
      const Mesh::Sides& sides = mesh.face_sides[order.entries[k].face];
      detail::append_number(text,
                            owners != order.entries[k].is_flipped ? sides.owner : sides.neighbor);
    };
    files.add_list(owners ? "owner" : "neighbour", "labelList",
                   owners ? order.entries.size() : order.inner_count, append, sizes);
  }
  files.add_list(
      "boundary", "polyBoundaryMesh", order.patches.size(),
      [&](std::size_t k, std::string& text) { text += describe_patch(order.patches[k]); });
  const std::vector<std::int64_t> ids = detail::cell_ids(mesh);
  files.add_list("cellIds", "labelList", ids.size(),
                 [&](std::size_t k, std::string& text) { detail::append_number(text, ids[k]); });

  files.add_settings("controlDict", foam_control);
  files.add_settings("fvSchemes", foam_schemes);
  files.add_settings("fvSolution", foam_solution);
  files.commit();
}

FoamSummary summary_of(const detail::Mender& mender) {
  using Kind = detail::Remedy::Kind;
  FoamSummary summary = {.collapsed_edges = mender.made(Kind::collapse),
                         .joined_faces = mender.made(Kind::join),
                         .split_cells = mender.made(Kind::split),
                         .merged_cells = mender.made(Kind::merge)};
  double cosine = 1;
  for (Mesh::Index cell = 0; cell < mender.mesh().cell_bound(); ++cell) {
    summary.cells += mender.mesh().faces_of(cell).empty() ? 0 : 1;
    summary.volume += mender.quality().cell(cell).volume;
    summary.bad_cells += mender.quality().is_rejected(cell) ? 1 : 0;
    for (const Mesh::Index face : mender.mesh().faces_of(cell)) {
      summary.skewness = std::max(summary.skewness, mender.quality().face(face).skewness);
      cosine = std::min(cosine, mender.quality().face(face).cosine);
    }
  }
  summary.non_orthogonality = std::acos(std::max(cosine, -1.0)) * 180 / std::numbers::pi;
  return summary;
}

}  // namespace

FoamSummary write_foam(const std::filesystem::path& path, const Mesh& mesh) {
  FoamSummary summary;
  Mesh mended;
  {
    detail::Mender mender(mesh);
    mender.collapse_short_edges(detail::negligible_edge);
    mender.mend();
    summary = summary_of(mender);
    mended = mender.mesh().mesh();
  }
  write_case(path, mended);
  return summary;
}

}  // namespace vorotide
