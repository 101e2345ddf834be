#pragma once

#include <compare>
#include <vector>
#include <vorotide/voronoi/diagram/diagram.hpp>

namespace vorotide::detail {

/// A periodic image of a vertex of the diagram.
struct Spot {
  std::uint32_t vertex;
  Image image;

  friend auto operator<=>(const Spot&, const Spot&) = default;
};

/// A key that puts the cells at a vertex or a face in the same order, whichever of them looks.
/// Small cells come first, so that searching the vertices of the first cell is quick.
inline auto seniority(const Diagram& diagram, Ref cell) {
  return std::pair(diagram.cells[cell.slot].record->is_large(), cell);
}

/// Every vertex of a diagram once, matched between cells by the four sites and walls that name it.
struct SharedVertices {
  struct ShortEdge {
    Spot from, to;
    double length;
    /// The cells and walls that meet in its ends.
    std::array<Slot, 5> cells;
  };
  struct Measures {
    double surface_area;
    Point centroid;
  };

  /// Throws InputError if a cell is unbounded.
  explicit SharedVertices(const Diagram& diagram);

  /// For each vertex of a cell, the shared vertex and the image at which the cell has it.
  std::span<const Spot> of(Slot slot) const {
    return {spots.data() + first_spot[slot], spots.data() + first_spot[slot + 1]};
  }

  BlankVector<Point> positions;
  /// How many walls each vertex lies on.
  std::vector<std::uint8_t> walls;
  std::vector<ShortEdge> short_edges;
  /// By slot. They are computed here because this pass has the cells' coordinates anyway.
  BlankVector<Measures> measures;

  BlankVector<std::size_t> first_spot;
  BlankVector<Spot> spots;
};

}  // namespace vorotide::detail
