#pragma once

#include <optional>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/mesh_quality/criteria.hpp>

namespace vorotide::detail {

/// Simplifies the walls of cells that were cut to a faceted surface, and so have a boundary face
/// for each facet. It joins the faces of one cell and tag whose normals are within `angle` degrees
/// of the largest face's, and drops the points that the facets left on the edges. It then shifts
/// the other points so that each cell has about its old volume. Flat walls stay in their planes.
///
/// Returns nothing if there are no faces to join. The mesh must be in 3D and have closed cells.
std::optional<Mesh> with_smooth_walls(const Mesh& mesh, double angle);

/// Shifts the curved walls of such a mesh evenly, as far as the limits allow, until it has this
/// volume. Then measures its cells anew.
void restore_volume(Mesh& mesh, double volume, const QualityLimits& limits);

}  // namespace vorotide::detail
