#pragma once

#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::cli {

/// Declares the options for the files that ParaView reads.
void declare_vtk_flags(Parser& parser, VtkOptions& options);
/// Declares only --compress.
void declare_compression(Parser& parser, VtkOptions& options);

/// Throws UsageError for an option that applies to none of these outputs.
void check_vtk_flags(const VtkOptions& options, const std::vector<Parser::Path>& outputs);

}  // namespace vorotide::cli
