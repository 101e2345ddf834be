#pragma once

#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>

namespace vorotide::detail {

/// The thickness below which a piece of a cell is within the uncertainty that merging and the inset
/// leave in its faces.
double least_thickness(const InsetSurface& surface, double tolerance);

/// The mesh of the cells cut to the solid, by cut_deepening(). `surface` has the least inset.
Mesh solid_mesh(const Diagram& diagram, const InsetSurface& surface);

/// Like solid_mesh(), but from a fresh build of the diagram's sites. The rounding is then the same
/// for the same sites, whatever edits led to them.
Mesh fresh_solid_mesh(const Diagram& diagram, const InsetSurface& surface);

}  // namespace vorotide::detail
