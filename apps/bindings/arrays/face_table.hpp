#pragma once

#include <array>
#include <string_view>
#include <vorotide/apps/bindings/arrays/indexed_cells.hpp>

namespace vorotide::bindings {

/// A list for each row: row k has values[offsets[k]] up to values[offsets[k + 1]].
template <class Value>
struct Lists {
  std::vector<std::int64_t> offsets;
  std::vector<Value> values;
};

/// These return Cell::neighbors(), as indices, and Cell::vertices() for each row.
Lists<std::int64_t> neighbor_lists(const IndexedCells& cells, const Rows& rows);
Lists<Point> vertex_lists(const IndexedCells& cells, const Rows& rows);

/// The members of Face for many cells. Row k has the faces from offsets[k] up to offsets[k + 1].
struct FaceTable {
  /// Bit k of the `fields` argument of face_table() asks for the field field_names[k].
  static constexpr std::array<std::string_view, 9> field_names = {
      "neighbor", "wall",     "shift",           "separation", "area",
      "normal",   "centroid", "volume_gradient", "vertices"};
  static constexpr unsigned all_fields = (1U << field_names.size()) - 1;

  std::vector<std::int64_t> offsets;
  /// The index of the site beyond the face, or -1 at a wall.
  std::vector<std::int64_t> neighbor;
  std::vector<int> wall;
  std::vector<Shift> shift;
  std::vector<Point> separation;
  std::vector<double> area;
  std::vector<Point> normal;
  std::vector<Point> centroid;
  std::vector<Point> volume_gradient;
  /// A list for each face.
  Lists<Point> vertices;
};

/// The fields that are not asked for stay empty.
FaceTable face_table(const IndexedCells& cells, const Rows& rows, unsigned fields);

}  // namespace vorotide::bindings
