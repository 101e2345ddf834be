#pragma once

#include <vector>
#include <vorotide/voronoi/cell/source.hpp>

namespace vorotide::detail {

/// A merged cell as users see it. The Face objects of one call to Cell::faces() share one.
struct CellShape {
  struct Side {
    SiteId neighbor;
    int wall = -1;
    Shift shift = {0, 0, 0};
    Point separation = Point::Zero();
    Point normal;
    /// Relative to the site.
    Point centroid;
    double area = 0;
    /// The range of `indices` that holds the vertices of this face.
    std::size_t begin = 0, end = 0;
  };

  /// For a site that has a cell.
  CellShape(const CellSource& source, Slot slot);
  /// With no faces yet.
  CellShape(SiteId own_id, const Point& own_site) : id(own_id), site(own_site) {}

  /// Face::volume_gradient().
  Point volume_gradient(const Side& side) const;

  SiteId id;
  Point site;
  std::vector<Point> vertices;
  std::vector<int> indices;
  std::vector<Side> sides;
};

}  // namespace vorotide::detail
