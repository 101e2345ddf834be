#pragma once

#include <span>
#include <vorotide/apps/cli/dropin/tangent_wall.hpp>
#include <vorotide/voronoi/basics/cell.hpp>

namespace vorotide::cli {

/// The parts of a cell's shape that an output needs. Each takes microseconds to compute.
struct Needs {
  bool faces = false;
  bool vertices = false;
  bool centroid = false;
  /// What lies beyond each face, which costs far less than the faces do.
  bool neighbors = false;
};

/// A particle and its cell, in Voro++'s terms. The vertices and the centroid are relative to the
/// particle.
struct ParticleCell {
  struct Side {
    /// A particle's id, or a negative wall number.
    std::int64_t neighbor;
    Point normal;
    double area;
    /// Its vertices are corners[first] up to corners[last], clockwise from outside.
    std::size_t first, last;
  };

  std::int64_t id = 0;
  Point position;
  std::optional<double> radius;
  double volume = 0;

  // These are filled by take_shape().
  Point centroid;
  std::vector<Point> vertices;
  std::vector<Side> sides;
  std::vector<int> corners;

  /// Fills in the parts of the shape that are needed. `ids` has the particles' ids, indexed by
  /// SiteId.
  void take_shape(const Cell& cell, std::span<const std::int64_t> ids, const Needs& needs);
  /// Cuts the cell by the walls. Its faces and vertices must have been filled in. Returns false if
  /// nothing is left.
  bool cut(std::span<const TangentWall> walls);

  std::span<const int> corners_of(const Side& side) const {
    return std::span(corners).subspan(side.first, side.last - side.first);
  }
  /// Returns for each vertex the vertices at the other ends of its edges.
  std::vector<std::vector<int>> edges() const;
};

}  // namespace vorotide::cli
