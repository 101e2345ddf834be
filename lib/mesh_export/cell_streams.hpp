#pragma once

#include <variant>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The latest version of the field arrays. A file without the array `vorotide_format` has version
/// 1. A file that needs no array `face_parts` is written as version 2.
inline constexpr std::int64_t mesh_format = 3;

/// The faces of polyhedra in the classic layout, which every version of VTK reads.
template <class Number>
struct FaceStream {
  /// For each cell the number of faces, and then for each face its number of points and the points,
  /// counter-clockwise from outside.
  BlankVector<Number> numbers;
  /// Where each cell's numbers end.
  BlankVector<Number> ends;
};

/// A mesh's cells as VTK lists them. A concave face is listed as its convex FaceParts, and a
/// concave cell of a 2D mesh starts at its fan_corner().
struct CellStreams {
  /// Cell c has points[offsets[c]] up to points[offsets[c + 1]]. A polygon's points are in order
  /// around it, and a polyhedron lists each of its points once.
  BlankVector<Mesh::Index> offsets;
  BlankVector<Mesh::Index> points;
  /// In 32 bits if all numbers fit. Empty for polygons.
  std::variant<FaceStream<std::int32_t>, FaceStream<std::int64_t>> faces;
  /// The field arrays, which hold the data that VTK's cells cannot express; see docs/output.md.
  std::vector<DataArray> records;
};

/// Throws InputError for a mesh whose parts do not fit together.
CellStreams cell_streams(const Mesh& mesh);

/// The faces of polyhedra in the layout of VTK 9.4 and later. Cell c has the faces from
/// cell_offsets[c] up to cell_offsets[c + 1], and face f points[offsets[f]] up to
/// points[offsets[f + 1]].
struct FaceLists {
  std::vector<Mesh::Index> cell_offsets = {0};
  std::vector<Mesh::Index> offsets = {0};
  std::vector<Mesh::Index> points;
};

FaceLists face_lists(const CellStreams& streams);

}  // namespace vorotide::detail
