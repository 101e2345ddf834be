#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {

/// A diagram as the user knows it: a row for each site, with an id and further columns.
struct LabeledCells {
  const CellManager& cells;
  /// These are indexed by row. The positions are as they were given. `ids` may have extra rows at
  /// its end, for sites that appear only as neighbours.
  std::span<const SiteId> sites;
  std::span<const std::int64_t> ids;
  std::span<const Point> positions;
  std::vector<DataArray> arrays;
  /// The row of each site, indexed by SiteId.
  std::span<const std::int64_t> row_of;

  /// Adds a column, indexed by row. If its name is already used, here or by a standard column of
  /// any output, it gets the prefix "input_".
  void add(DataArray array);

  /// Gives a mesh of these cells the user's ids and the columns.
  void label(Mesh& mesh) const;
  /// The same, given the row of each of the mesh's cells.
  void label(Mesh& mesh, std::span<const std::int64_t> rows) const;
};

/// The faces of all rows of a diagram, for writing them out.
class LabeledFaces {
 public:
  /// Which arrays are filled. `cells` fills only `surface_area`. `faces` fills `shift`, `area` and
  /// `normal`, and `graph` fills those and `separation`.
  enum class For : std::uint8_t { cells, faces, graph };

  /// Keeps a reference to the diagram.
  LabeledFaces(const LabeledCells& diagram, For purpose);

  /// A row has the faces from begin(row) up to end(row).
  std::int64_t begin(std::size_t row) const { return offsets_[diagram_.sites[row]]; }
  std::int64_t end(std::size_t row) const { return offsets_[diagram_.sites[row] + 1]; }
  /// The row on the other side, or -1 at a wall.
  std::int64_t row_beyond(std::int64_t face) const {
    return wall_[face] >= 0 ? -1 : diagram_.row_of[neighbor_[face]];
  }
  /// The neighbour's id, or for a wall -1 minus the wall's number.
  std::int64_t id_beyond(std::int64_t face) const {
    return wall_[face] >= 0 ? -1 - wall_[face] : diagram_.ids[row_beyond(face)];
  }
  /// Whether this row should list the face, so that each face is listed once. A face between two
  /// sites belongs to the smaller id, and one between a site and its own image to the positive
  /// shift.
  bool is_own(std::size_t row, std::int64_t face) const;

  /// Indexed by SiteId.
  std::vector<double> surface_area;
  /// Indexed by face.
  std::vector<Shift> shift;
  std::vector<Point> separation, normal;
  std::vector<double> area;

 private:
  const LabeledCells& diagram_;
  std::vector<std::int64_t> offsets_, neighbor_;
  std::vector<int> wall_;
};

}  // namespace vorotide::detail
