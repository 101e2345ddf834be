#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/voronoi/manager/site_id.hpp>

namespace vorotide {

namespace detail {
class CellSource;
struct CellShape;
class CutCells;
struct CutCell;
}  // namespace detail

/// Whether a site has a cell, and if not, why.
enum class Status : std::uint8_t {
  ok,
  /// Larger radii around it leave it no room.
  empty,
  /// It lies outside the domain and takes no part; or outside a solid, which its cell misses.
  outside,
  /// An older site has the same position and radius.
  duplicate,
  /// It has a cell, which is infinite.
  unbounded
};

/// "ok", "empty" and so on.
std::string_view to_string(Status status);

/// One face of a cell. A snapshot: it stays valid after edits.
class Face {
 public:
  bool is_wall() const { return wall() >= 0; }
  /// The wall's number (see Domain), or -1.
  int wall() const;
  /// The site on the other side, which in a periodic box may be the cell's own. SiteId() at a wall.
  SiteId neighbor() const;
  /// The periodic image: the neighbour lies at its site() plus `shift` times the box's edges.
  Shift shift() const;
  /// From the cell's site to that image of the neighbour. Zero at a wall.
  Point separation() const;

  /// Infinite for a face that is.
  double area() const;
  /// Of unit length, pointing out of the cell.
  Point normal() const;
  /// NaN for an infinite face.
  Point centroid() const;
  /// Counter-clockwise from outside. An infinite face gives its finite vertices, in order.
  std::vector<Point> vertices() const;
  /// The same, as indices into Cell::vertices().
  std::span<const int> vertex_indices() const;

  /// This face's share of the derivative of the cell's volume with respect to the neighbour's
  /// position. Zero at a wall and where the neighbour is the site itself.
  Point volume_gradient() const;

 private:
  friend class Cell;
  Face(std::shared_ptr<const detail::CellShape> shape, std::size_t number)
      : shape_(std::move(shape)), number_(number) {}

  std::shared_ptr<const detail::CellShape> shape_;
  std::size_t number_;
};

/// A view of one site and its cell, valid until the next edit. Safe to read from many threads.
///
/// volume() is stored and neighbors() nearly so. The rest is computed at each call, in a few
/// microseconds. A site without a cell has zero measures, no faces and its site as centroid.
///
/// In a solid it is the cut cell, with all its pieces. Faces may then be concave, and several may
/// lead to one neighbour. The first call after an edit makes the cut.
class Cell {
 public:
  SiteId id() const;
  Status status() const;
  /// The position, wrapped into the box along periodic axes. The cell lies around it.
  Point site() const;
  double radius() const;

  /// Infinite for an unbounded cell.
  double volume() const;
  double surface_area() const;
  /// NaN for an unbounded cell.
  Point centroid() const;
  /// The derivative of the volume with respect to the site's own position.
  Point volume_gradient() const;

  /// The finite vertices.
  std::vector<Point> vertices() const;
  std::vector<Face> faces() const;
  /// The site beyond each face that is not a wall, in the order of faces().
  std::vector<SiteId> neighbors() const;

 private:
  friend class detail::CellSource;
  friend class detail::CutCells;
  Cell(const detail::CellSource& source, std::uint32_t slot) : source_(&source), slot_(slot) {}

  /// Null unless a solid takes some or all of the cell away.
  const detail::CutCell* cut() const;

  const detail::CellSource* source_;
  const detail::CutCells* cuts_ = nullptr;
  std::uint32_t slot_;
};

}  // namespace vorotide
