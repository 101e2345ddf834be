#pragma once

#include <functional>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/overlaps/overlaps.hpp>

namespace vorotide::detail {

/// One entry of Overlaps.
struct Overlapped {
  Slot slot;
  Shift shift;
  double amount;
  double entry = 0;
};

inline Shift operator+(const Shift& a, const Shift& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

/// Calls `answer(row, entries)` for each row in parallel, with an empty list to fill with cells of
/// the diagram. Rows are taken in the given order, which should be spatially coherent. Rows that
/// are not in `order` stay empty.
Overlaps answer_rows(const Diagram& diagram, std::size_t rows, std::span<const std::size_t> order,
                     bool has_entry,
                     const std::function<void(std::size_t, std::vector<Overlapped>&)>& answer);

/// An order in which points that follow each other are near, and so use the same cells.
std::vector<std::size_t> spatial_order(std::span<const Point> points);

/// Throws for a point that is out of range, off the plane of a 2D domain or too many periods away.
/// The message calls the point `what`, followed by its number.
void check_query_points(const Space& space, std::span<const Point> points, std::string_view what);

/// The cell that holds a point if walls and any solid are ignored.
struct Host {
  /// no_slot if no site has a cell.
  Ref cell;
  /// The point lies at `wrapped` plus `shift` periods, and `cell` holds `wrapped`.
  Point wrapped;
  Shift shift;
};
Host find_host(const Diagram& diagram, const Point& point);

}  // namespace vorotide::detail
