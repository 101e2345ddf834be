#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

/// A box as a file gives it.
struct FileBox {
  /// What happens if sites lie beyond a side that is not periodic.
  enum class Side : std::uint8_t {
    /// The side stays, and those sites are outside the domain.
    wall,
    /// The side moves to just beyond the sites, like a shrink-wrapped side in LAMMPS.
    shrunk,
    /// The side is not a real boundary, and moves past the sites by half their spacing.
    open
  };

  /// From two corners and the tilts xy, xz and yz, as in LAMMPS.
  static FileBox tilted(const Point& low, const Point& high, const Point& tilts);
  /// The unit cell of a crystal, with open sides. Returns nothing if all three edges are zero.
  static std::optional<FileBox> cell(const std::array<Point, 3>& edges, std::string place);
  /// The same from three lengths and the cosines of the angles opposite them, with the first edge
  /// along x and the second in the xy plane.
  static std::optional<FileBox> cell(const Point& lengths, const Point& cosines, std::string place);

  /// In two dimensions the third edge is ignored. The edges may be left-handed.
  Domain domain(int dimension) const;

  Point origin = Point::Zero();
  /// A zero edge means that the file gives no extent along that axis, so it is taken from the
  /// sites.
  std::array<Point, 3> edges = {Point::Zero(), Point::Zero(), Point::Zero()};
  std::array<bool, 3> periodic = {true, true, true};
  /// The upper bounds where the file states them: origin + edges may round to something else.
  std::optional<Point> high;
  /// The kinds of the sides xmin, xmax, ymin, ymax, zmin and zmax.
  std::array<Side, 6> sides = {};
  /// Whether `periodic` is only the format's usual value, as the file does not state it.
  bool is_periodic_by_guess = false;
  /// The axes whose length is a guess. The guess is refused if the sites spread further. `guess`
  /// describes the guessed box for messages.
  std::array<bool, 3> is_guess = {false, false, false};
  std::string guess;
  /// The place in the file with which error messages start, such as "melt.dump:5".
  std::string place;
};

/// The cosine of an angle in degrees. It is exact for 60, 90 and 120, the angles of cubic and
/// hexagonal cells.
double cell_angle_cosine(double degrees);

/// The spacing s of a regular grid of `count` points with these extents, or 1 if all extents are
/// zero. The grid has extent / s points along an axis that wraps, and one more along any other.
double grid_spacing(const Point& extents, std::size_t count, const std::array<bool, 3>& wraps = {});

}  // namespace vorotide::detail
