#pragma once

#include <vorotide/lib/mending/editable_mesh.hpp>

// Each edit returns false, perhaps part way through, where it does not apply, and may leave cells
// that are not sound: make it after a mark. None changes the points of a periodic face.
namespace vorotide::detail {

/// Of 20 degrees: where the boundary turns by more, it has a feature that is to be kept.
inline constexpr double smooth_cosine = 0.94;

/// Replaces point `gone` by its neighbour `kept`. A point on the boundary or on tagged faces goes
/// only along them, stays on each of its tags, leaves their planes by `slack` at most and makes no
/// feature go.
bool collapse_edge(EditableMesh& mesh, Mesh::Index gone, Mesh::Index kept, double slack);

/// Makes one face of two that have the same sides and one run of edges in common.
bool join_faces(EditableMesh& mesh, Mesh::Index kept, Mesh::Index gone);

/// Removes the faces between two cells, unless one is tagged.
bool merge_cells(EditableMesh& mesh, Mesh::Index kept, Mesh::Index gone);

/// Divides a cell, convex or not, into its connected parts on each side of a plane with a unit
/// normal. Points within `slack` count as on the plane.
bool split_cell(EditableMesh& mesh, Mesh::Index cell, const Point& origin, const Point& normal,
                double slack);

}  // namespace vorotide::detail
