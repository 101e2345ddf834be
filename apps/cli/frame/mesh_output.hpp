#pragma once

#include <filesystem>
#include <vorotide/apps/cli/frame/report.hpp>
#include <vorotide/apps/cli/frame/vtk_flags.hpp>
#include <vorotide/io/foam/foam_writer.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::cli {

/// Whether the format is one for solvers, .foam, .geo or .cgns.
bool is_for_solver(const std::filesystem::path& path);

/// Writes a .vtu, .vtp, .csv or a solver's file, as the extension says, and names it in the
/// summary.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh, Report& report,
                const VtkOptions& vtk = {});

/// Adds the quality and the repairs of an OpenFOAM case to the report, and warns if it has faults.
void report_foam(const FoamSummary& summary, Report& report);

/// If the path is that of an OpenFOAM case with a solver's results in it, says so on stderr.
void note_old_results(const std::filesystem::path& path);

}  // namespace vorotide::cli
