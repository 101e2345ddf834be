#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The power of ten nearest to the square root of the polygons' mean area.
double default_thickness(const Mesh& polygons);

/// Returns the mesh with its polygons counter-clockwise as seen from above. Throws InputError if
/// there are none, or if they are broken or do not lie in a plane of constant z.
Mesh facing_up(Mesh polygons);

/// Extrudes the result of facing_up() into one layer of prisms, centred on the polygons' plane,
/// which is how solvers take a 2D mesh. A thickness of 0 means default_thickness().
///
/// Cells keep their indices and arrays, and each edge becomes the face with the same index. The
/// bottom and the top are patches of the type "empty", named zmin and zmax, or back and front if
/// edges already use the tags of those sides.
Mesh prism_layer(const Mesh& polygons, double thickness);

}  // namespace vorotide::detail
