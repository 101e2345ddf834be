#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {

/// A diagram as the user knows it: a row for each site, with an id and further columns.
struct LabeledCells {
  const CellManager& cells;
  /// By row. Positions are as they were given. `ids` may go on with rows that are only neighbours.
  std::span<const SiteId> sites;
  std::span<const std::int64_t> ids;
  std::span<const Point> positions;
  std::vector<DataArray> arrays;
  /// By SiteId.
  std::span<const std::int64_t> row_of;

  /// Adds a column by row. One whose name is taken, here or by a standard column of any output,
  /// gets "input_" before it.
  void add(DataArray array);

  /// The neighbour's id, or the wall's number counted down from -1.
  std::int64_t id_beyond(const Face& face) const {
    return face.is_wall() ? -1 - face.wall() : ids[row_of[face.neighbor()]];
  }

  /// A row's faces without those that another row lists, or this one from the other side. A face
  /// between two sites goes to the smaller id.
  std::vector<Face> own_faces(std::size_t row) const;

  /// Gives a mesh of these cells the user's ids and the columns.
  void label(Mesh& mesh) const;
  /// The same, given the row of each of the mesh's cells.
  void label(Mesh& mesh, std::span<const std::int64_t> rows) const;
};

}  // namespace vorotide::detail
