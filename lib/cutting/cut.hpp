#pragma once

#include <span>
#include <string_view>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/cut_options.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

// One-step operations on a mesh of convex cells. For many in a row, make a Complex.
//
// Results have their cells in the order of their parents, with the parents' arrays and with
// `volume`, `surface_area`, `centroid` and `faces` of their own. Real point arrays are
// interpolated; other point arrays take the value of the nearer end of the edge. All throw
// InputError for a bad argument or mesh, and name the first cell that they need and that is not
// convex.
namespace vorotide {

/// Splits the cells that the halfspace's plane crosses. Periodic cells are cut where they lie, and
/// their faces stay paired.
Mesh cut(const Mesh& mesh, const Halfspace& halfspace, const CutOptions& options = {});

/// Splits the cells that each planar convex polygon meets, in turn. Their neighbours stay whole,
/// and share the divided faces. The polygons get successive tags, or all the one in `options`.
Mesh cut(const Mesh& mesh, std::span<const std::vector<Point>> polygons,
         const CutOptions& options = {});

/// The polygons in which the plane meets the polyhedra: a mesh of dimension 2 that keeps its place
/// in space, and faces along the normal. A face in the plane goes to the cell on its inner side.
Mesh slice(const Mesh& mesh, const Halfspace& halfspace, double tolerance = CutOptions().tolerance);

/// The same for the surface on which an array of one number a row has the value; it faces towards
/// higher values. Without a point array of that name, the cell array is averaged at the points.
Mesh isosurface(const Mesh& mesh, std::string_view array, double value,
                double tolerance = CutOptions().tolerance);

}  // namespace vorotide
