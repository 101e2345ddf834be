#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/voronoi/cell/shape.hpp>

namespace vorotide::detail {

/// What a solid leaves of a cell that its surface cuts, or that lies outside it.
struct CutCell {
  /// Null if nothing is left.
  std::shared_ptr<const CellShape> shape;
  double volume = 0;
  double surface_area = 0;
  Point centroid = Point::Zero();

  std::span<const CellShape::Side> sides() const;
  std::vector<SiteId> neighbors() const;
};

/// The cuts of the cells in a solid, by the index of their site. The diagram itself knows only the
/// box around the solid. A cell is cut when it is first read, so an edit has only to forget.
class CutCells {
 public:
  CutCells(const Solid& solid, std::size_t index_bound);
  /// The copy starts with no cuts.
  CutCells(const CutCells& other);
  CutCells& operator=(const CutCells&) = delete;
  ~CutCells();

  const InsetSurface& surface() const { return *surface_; }
  /// The same cell, answering for its cut.
  Cell view(Cell cell) const;
  /// For a site that has a cell. Null if that lies wholly inside the solid. Thread-safe.
  const CutCell* of(const CellSource& source, Slot slot) const;

  /// Makes room for indices below the bound.
  void reserve(std::size_t index_bound);
  void forget(SiteId id) noexcept;

 private:
  std::shared_ptr<const InsetSurface> surface_;
  /// Null until it is known.
  mutable std::deque<std::atomic<const CutCell*>> entries_;
};

}  // namespace vorotide::detail
