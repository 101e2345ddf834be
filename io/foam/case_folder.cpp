#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <vorotide/io/foam/case_folder.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {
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

/// The files that OpenFOAM and its meshers keep in polyMesh. If left from an older mesh, they would
/// be read as part of the new one.
constexpr std::array foam_mesh_files = {
    "points",    "faces",      "owner",      "neighbour",         "boundary",
    "cells",     "cellZones",  "faceZones",  "pointZones",        "meshModifiers",
    "cellLevel", "pointLevel", "level0Edge", "refinementHistory", "surfaceIndex"};

}  // namespace

CaseFolder::CaseFolder(const std::filesystem::path& path) : folder_(path.parent_path()) {
  new_folders_.make(folder_ / "constant" / "polyMesh");
  new_folders_.make(folder_ / "system");
  files_.emplace_back(path);
  add_settings("controlDict", foam_control);
  add_settings("fvSchemes", foam_schemes);
  add_settings("fvSolution", foam_solution);
}

OutputFile& CaseFolder::add(const std::string& name, const Header& header) {
  const std::filesystem::path place = "constant/polyMesh/" + name;
  new_folders_.make(folder_ / place.parent_path());
  names_.push_back(name);
  return open(place, header);
}

void CaseFolder::commit() {
  for (OutputFile& file : files_) file.flush();
  const auto hold = hold_outputs();
  for (OutputFile& file : files_) file.commit();
  remove_stale_files();
}

void CaseFolder::add_settings(const std::string& name, std::string_view text) {
  std::error_code error;
  for (const char* const suffix : {"", ".gz", ".orig"}) {
    if (std::filesystem::exists(folder_ / "system" / (name + suffix), error)) return;
  }
  open("system/" + name, {.type = "dictionary"}).write(text);
}

OutputFile& CaseFolder::open(const std::filesystem::path& place, const Header& header) {
  OutputFile& file = files_.emplace_back(folder_ / place);
  const char* const order = std::endian::native == std::endian::little ? "LSB" : "MSB";
  file.write(fmt::format(
      "FoamFile\n{{\n    version 2.0;\n    format {};\n    class {};\n{}{}"
      "    location \"{}\";\n    object {};\n}}\n\n",
      header.is_binary ? "binary" : "ascii", header.type,
      header.is_binary ? fmt::format("    arch \"{};label=32;scalar=64\";\n", order) : "",
      header.note.empty() ? "" : fmt::format("    note \"{}\";\n", header.note),
      place.parent_path().string(), place.filename().string()));
  return file;
}

void CaseFolder::remove_stale_files() const {
  namespace fs = std::filesystem;
  const fs::path mesh = folder_ / "constant" / "polyMesh";
  std::vector<std::string> stale;
  for (const std::string name : foam_mesh_files) stale.insert(stale.end(), {name, name + ".gz"});
  std::error_code error;
  // If sets/ is a symbolic link it is left alone, as it may lead to the sets of another case.
  if (fs::is_directory(fs::symlink_status(mesh / "sets", error))) {
    for (const fs::directory_entry& set : fs::directory_iterator(mesh / "sets", error)) {
      if (!set.is_directory(error)) stale.push_back("sets/" + set.path().filename().string());
    }
  }
  for (const std::string& name : stale) {
    if (std::ranges::contains(names_, name) || fs::remove(mesh / name, error) || !error) continue;
    throw InputError(fmt::format("cannot remove {}, which belongs to an older mesh: {}",
                                 (mesh / name).string(), error.message()));
  }
  if (fs::is_empty(mesh / "sets", error)) fs::remove(mesh / "sets", error);
}

}  // namespace vorotide::detail
