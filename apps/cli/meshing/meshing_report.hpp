#pragma once

#include <vorotide/apps/cli/frame/report.hpp>
#include <vorotide/voronoi/mesher/mesher.hpp>

namespace vorotide::cli {

/// The size and the quality of a mesh, with a table of its patches and one of its zones.
/// The centres help a user to tell apart patches that have only numbers for names.
Report report_of(const MesherResult& result, bool with_centres);

}  // namespace vorotide::cli
