#pragma once

#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {

/// The positions and radii of all sites by SiteId, saved so that a trial step can be undone.
struct Placement {
  explicit Placement(const CellManager& cells)
      : positions(cells.index_bound(), Point::Zero()), radii(cells.index_bound()) {
    cells.for_each([&](const Cell& cell) {
      positions[cell.id()] = cell.site();
      radii[cell.id()] = cell.radius();
    });
  }

  void restore(CellManager& cells) const {
    Batch batch;
    for (const SiteId id : cells.ids()) {
      if (cells[id].site() != positions[id]) batch.move(id, positions[id]);
      if (cells[id].radius() != radii[id]) batch.set_radius(id, radii[id]);
    }
    cells.apply(batch);
  }

  std::vector<Point> positions;
  std::vector<double> radii;
};

}  // namespace vorotide::detail
