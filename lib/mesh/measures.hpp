#pragma once

#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Computes the cell arrays `volume`, `surface_area`, `centroid` and `faces` from the geometry,
/// adding those that are missing. For polygons the first two are area and perimeter. A warped face
/// counts as the fan of triangles around the mean of its points, so both of its cells agree.
/// Throws InputError for a mesh whose parts do not fit together.
void update_measures(Mesh& mesh);

}  // namespace vorotide
