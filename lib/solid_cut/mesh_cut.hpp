#pragma once

#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid_cut/inset_surface.hpp>

namespace vorotide::detail {

struct MeshCutOptions {
  int first_tag = 6;
  double tolerance = 0;
  /// Whether all cells are known to be convex. If not, they may have any shape, and those near the
  /// surface are checked for being closed.
  bool is_known_convex = true;
};

/// Does the work of cut() in solid_cut.hpp. The mesh must consist of polyhedra, with valid indices
/// and planar faces.
Mesh cut_mesh(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options);

}  // namespace vorotide::detail
