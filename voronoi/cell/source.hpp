#pragma once

#include <vorotide/voronoi/cell/record.hpp>
#include <vorotide/voronoi/manager/cell.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Where a Cell finds its data: a whole diagram, or the one cell that a single pass holds.
class CellSource {
 public:
  virtual const Sites& sites() const = 0;
  virtual const StoredCell& stored(Slot slot) const = 0;
  /// Traits::thin, for any site that has a cell.
  virtual bool is_thin(Slot slot) const = 0;

  Cell view(Slot slot) const { return {*this, slot}; }

 protected:
  ~CellSource() = default;
};

}  // namespace vorotide::detail
