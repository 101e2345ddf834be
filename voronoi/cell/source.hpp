#pragma once

#include <utility>
#include <vorotide/voronoi/basics/cell.hpp>
#include <vorotide/voronoi/cell/record.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Where a Cell finds its data: in a whole diagram, or among the few cells that visit_cells_once()
/// holds at a time.
class CellSource {
 public:
  virtual const Sites& sites() const = 0;
  virtual const StoredCell& stored(Slot slot) const = 0;
  /// Traits::thin, for any site that has a cell.
  virtual bool is_thin(Slot slot) const = 0;

  Cell view(Slot slot) const { return {*this, slot}; }
  /// The source and the slot of a Cell, which is the inverse of view(). Any cut by a solid is
  /// ignored.
  static std::pair<const CellSource&, Slot> behind(const Cell& cell) {
    return {*cell.source_, cell.slot_};
  }

 protected:
  ~CellSource() = default;
};

}  // namespace vorotide::detail
