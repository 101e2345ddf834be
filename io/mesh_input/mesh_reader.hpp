#pragma once

#include <filesystem>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Reads a .vtu file of convex cells with straight edges: polyhedra, tetrahedra, hexahedra, voxels,
/// wedges, pyramids and prisms, or else polygons, triangles, quadrilaterals and pixels.
///
/// Cells keep their order, and are turned right side out. They are neighbours where they share the
/// points of a whole face. Cell and point arrays come along, as do the tags and periodic twins that
/// write_vtu records. Throws InputError, naming the file and the cell, for anything else.
Mesh read_vtu(const std::filesystem::path& path);

}  // namespace vorotide
