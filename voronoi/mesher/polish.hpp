#pragma once

#include <vector>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {

/// The limits that the mesh of a smooth shape should meet, and those that any mesh should meet.
QualityLimits ambitious_limits();
QualityLimits required_limits();

/// Runs the local search of improve() on the few cells that are still poor after the walls are
/// finished. `cells` has the site of each cell, and is kept up to date. The mesh must have no
/// arrays. Returns a survey of the result.
Survey polish(const Request& request, std::vector<Site>& cells, Mesh& mesh);

}  // namespace vorotide::detail::mesher
