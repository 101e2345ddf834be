#pragma once

#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid_cut/inset_surface.hpp>

namespace vorotide::detail {

struct MeshCutOptions {
  int first_tag = 6;
  double tolerance = 0;
  bool checks_convexity = false;
};

/// cut() of solid_cut.hpp, for a sound mesh of polyhedra.
Mesh cut_mesh(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options);

}  // namespace vorotide::detail
