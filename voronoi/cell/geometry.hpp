#pragma once

#include <vector>
#include <vorotide/voronoi/cell/cell_planes.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/cell/source.hpp>

namespace vorotide::detail {

// When a site at p moves by dp, a point x on its face to a site at p + q moves outwards by (x -
// p).dp / |q|, with or without weights. The mean of x over the face is the face's centroid.
/// A face's share of the derivative of the cell's volume with respect to the position of the site
/// beyond that face.
inline Point gradient_by_neighbor(double area, const Point& centroid, const Point& separation) {
  return area / separation.norm() * (separation - centroid);
}

/// The integral of |x|^2 over the tetrahedron that a triangle spans with the origin.
inline double second_moment_of_cone(const Point& a, const Point& b, const Point& c) {
  return dot(a, cross(b, c)) / 120 *
         ((a + b + c).squaredNorm() + a.squaredNorm() + b.squaredNorm() + c.squaredNorm());
}

/// A stored cell with its coordinates, relative to its site, and with the edges and faces that are
/// left after merging.
///
/// An edge is short if it is no longer than merge_length() for the five sites and walls that define
/// it. If one of the three cells around the edge is thin (see Traits::thin), the edge is short only
/// if its length is zero. The decision is exact and depends only on those five, so all three cells
/// decide alike. A face is said to show if it has at least three edges that are not short.
class CellGeometry {
 public:
  using Index = Skeleton::Index;

  struct Totals {
    double surface_area;
    Point centroid;
  };

  /// An instance for the calling thread, loaded with the cell of a site that has one.
  static CellGeometry& of(const CellSource& source, Slot slot);

  Index face_count() const { return planes_.size(); }
  Index vertex_count() const { return static_cast<Index>(vertices_.size()); }
  Ref ref(Index face) const { return planes_.refs()[face]; }
  const Plane& plane(Index face) const { return planes_[face]; }

  const Skeleton::Vertex& vertex(Index number) const { return vertices_[number]; }
  std::span<const Skeleton::Vertex> vertices() const { return vertices_; }
  Point position(Index vertex) const { return corners_[vertex].position(); }
  bool is_far(Index vertex) const { return unbounded_ && on_far_wall(vertex); }
  /// In 2D only the vertices on the lower cap are results; in 3D all are.
  bool is_result(Index vertex) const { return !in_2d_ || on_lower_cap(vertex); }
  /// True only if no edge is short.
  bool is_plain() const { return plain_; }
  bool has_short_edge(Index vertex) const { return !plain_ && short_edges_[vertex] != 0; }

  bool is_short(Index vertex, Index edge) const {
    return !plain_ && ((short_edges_[vertex] >> edge) & 1) != 0;
  }
  /// The faces that users see: no caps, no far walls and none that merging takes away. In 2D they
  /// come counter-clockwise.
  std::span<const Index> shown_faces() const { return plain_ ? real_faces_ : shown_faces_; }
  bool shows(Index face) const { return plain_ || long_edges_[face] >= 3; }

  /// Calls `visit(vertex, edge)` counter-clockwise around a face, with the edge that leads on.
  template <class Visit>
  void around(Index face, Visit&& visit) const {
    walk_face(vertices_, face, first_vertex_[face], visit);
  }

  /// The measures of each face before merging, in the domain's dimension.
  std::span<const Patch> patches() const {
    if (!has_patches_) measure_faces();
    return {patches_.data(), face_count()};
  }
  /// These are what Cell and Measures give, but the centroid is relative to the site.
  Totals totals() const;
  Point volume_gradient() const;
  double second_moment() const;

 private:
  void load(const CellSource& source, Slot slot);
  bool on_far_wall(Index vertex) const;
  bool on_lower_cap(Index vertex) const;
  void list_real_faces();
  void measure_faces() const;
  void find_short_edges(const CellSource& source);
  bool decide_short(const CellSource& source, Index vertex, Index edge, double length,
                    double doubt);
  double merge_length_of(const std::array<Index, 4>& planes) const;

  CellPlanes planes_;
  std::vector<Skeleton::Vertex> vertex_room_;
  std::span<Skeleton::Vertex> vertices_;
  std::vector<Corner> corners_;
  BlankVector<Index> first_vertex_;
  /// The faces that are neither caps nor far walls, including those that merging removes.
  BlankVector<Index> real_faces_;
  BlankVector<Index> shown_faces_;
  mutable std::vector<Patch> patches_;
  mutable bool has_patches_ = false;
  std::vector<std::uint8_t> short_edges_;
  std::vector<Index> long_edges_;
  bool plain_ = true;
  bool in_2d_ = false;
  bool unbounded_ = false;
};

}  // namespace vorotide::detail
