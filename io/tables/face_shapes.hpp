#pragma once

#include <filesystem>
#include <vorotide/io/tables/labeled_cells.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::detail {

// Both functions write a .vtp file with the arrays `id`, `neighbor`, `shift`, `area` and `normal`.

/// Writes the faces of a mesh from LabeledCells::label() as polygons, or in 2D as lines. If the
/// options choose faces, those also get the cell arrays of their owners.
void write_faces(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options);

/// Writes a line between each two sites that share a face. A line that crosses a periodic boundary
/// ends at an image. The points have the array `id`.
void write_graph(const std::filesystem::path& path, const LabeledCells& diagram,
                 const VtkOptions& options);

}  // namespace vorotide::detail
