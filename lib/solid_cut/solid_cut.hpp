#pragma once

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/cut_options.hpp>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide {

/// Cuts a mesh of convex polyhedra along the surface of a solid. The result is conforming, and has
/// one cell for each connected piece, in the order of their parents and with their arrays. Pieces
/// may be concave, and have measures of their own. If both sides are kept, the cell array `inside`
/// tells them apart.
///
/// The solid's patches get successive tags from options.tag on, and give them their names. Edges
/// below options.tolerance times the size of their piece are merged. A periodic face stays paired
/// if neither copy is cut.
///
/// Throws InputError for a bad mesh or option, or if a cell near the surface is not convex.
Mesh cut(const Mesh& mesh, const Solid& solid, const CutOptions& options = {});

}  // namespace vorotide
