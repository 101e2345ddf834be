#pragma once

#include <filesystem>
#include <vorotide/apps/cli/report.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::cli {

/// Writes a .vtu or .vtp file, as the extension says, and names it in the summary.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh, Report& report);

}  // namespace vorotide::cli
