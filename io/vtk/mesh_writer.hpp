#pragma once

#include <filesystem>
#include <string>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

struct VtkOptions {
  /// Packs the arrays with zlib. The file is smaller, and takes much longer to write.
  bool compress = false;
  /// Writes the convex_pieces() of the cells to a .vtu file, for the filters that are wrong on
  /// concave cells.
  bool convex = false;
  /// Writes a .vtu file that meshio can read: its cells are sorted by their number of points, and
  /// arrays of text are left out.
  bool for_meshio = false;
  /// These two choose the faces of a .vtp file: those that have a cell on one side only, and those
  /// between cells that differ in the cell array of this name. With neither, it has all faces.
  bool outer_faces = false;
  std::string faces_between;
};

/// Writes the cells as VTK polyhedra, or in two dimensions as polygons, with all arrays.
///
/// Face tags, names, baffles, periodic twins and periods go along as field data (see
/// docs/output.md). A concave face is written as convex parts, which read_vtu() joins. Throws
/// InputError for a mesh whose parts do not fit together or a file that cannot be written; an old
/// file then stays whole. Work runs in the caller's TBB arena, and the bytes do not depend on the
/// number of threads.
void write_vtu(const std::filesystem::path& path, const Mesh& mesh);
void write_vtu(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options);

/// Writes each face once as a polygon, with the arrays `owner`, `neighbor` and `tag` and its
/// owner's cell arrays. In two dimensions, writes the cells as polygons, or chosen faces as lines.
/// The convex parts of a concave polygon each have its row. Throws like write_vtu.
void write_vtp(const std::filesystem::path& path, const Mesh& mesh);
void write_vtp(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options);

}  // namespace vorotide
