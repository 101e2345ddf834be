#pragma once

#include <vorotide/voronoi/basics/measures.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/solid/cut_cells.hpp>

namespace vorotide::detail {

/// Numbers that stand for the sites' indices, as rows and as neighbours.
struct Renumbering {
  /// By index. Empty to keep the indices.
  std::span<const std::uint32_t> numbers;
  /// Only the sites whose number is below this have a row, and each such number has a site.
  std::size_t rows = 0;
};

/// With Measures::each_face_once: whether the cell with the index `own` lists its face to the site
/// with the index `beyond`, which it sees at `shift`.
inline bool lists_shared_face(std::size_t own, std::size_t beyond, const Shift& shift) {
  return own == beyond ? shift > Shift{0, 0, 0} : own < beyond;
}

/// Does the work of CellManager::measure(). One pass counts each row's faces, and a second writes
/// every number straight to its place.
class MeasureFiller {
 public:
  /// `cuts` is null unless the domain is a solid. Throws InputError for a row that names no site.
  MeasureFiller(const Diagram& diagram, const CutCells* cuts, const Measures& wanted,
                const Renumbering& renumbering = {});

  /// Returns the number of faces.
  std::size_t fill();

 private:
  /// Where each measure goes; null if it is not wanted.
  struct Targets {
    double *volume, *surface_area;
    Point *centroid, *volume_gradient;
    double *second_moment, *free_area;
    std::int64_t *offsets, *neighbor;
    int* wall;
    Shift* shift;
    Point* separation;
    double* area;
    Point *normal, *face_centroid, *face_volume_gradient;
  };

  /// Calls `work(array, target, length, name)` for each measure.
  template <class Work>
  void for_each_array(Work&& work);
  /// Calls `work(row, slot)` for each row that has a site, in parallel.
  template <class Work>
  void for_each_row(Work&& work) const;
  const CutCell* cut(Slot slot) const;
  std::size_t number(SiteId site) const { return numbers_.empty() ? site.index() : numbers_[site]; }
  /// Whether a cell's row lists its face to a site, which is seen at that image.
  bool lists(SiteId own, SiteId beyond, const Shift& shift) const;
  bool lists(Slot slot, Ref face) const;

  std::int64_t count_faces(Slot slot) const;
  void make_room();
  void fill_without_cell(std::size_t row, const Point& site) const;
  void fill_cut(std::size_t row, Slot slot, const CutCell& cell) const;
  void fill_whole(std::size_t row, Slot slot) const;
  void fill_ball(std::size_t row, Slot slot) const;
  /// Writes the neighbour, wall, shift and separation of the faces, which need no vertex
  /// coordinates.
  void name_faces(std::size_t row, Slot slot, std::span<const Record::Index> faces) const;

  const Diagram& diagram_;
  const CutCells* cuts_;
  const Measures& wanted_;
  std::span<const std::uint32_t> numbers_;
  /// By row, if the sites are listed.
  std::vector<Slot> slots_;
  std::size_t rows_;
  /// As Measures::offsets.
  std::vector<std::int64_t> first_face_;
  Targets to_ = {};
  bool needs_names_ = false;
  bool needs_geometry_ = false;
};

}  // namespace vorotide::detail
