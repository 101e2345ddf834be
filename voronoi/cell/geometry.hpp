#pragma once

#include <vector>
#include <vorotide/voronoi/cell/cell_planes.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/cell/source.hpp>

namespace vorotide::detail {

/// A stored cell with its coordinates, relative to its site, and with what merging leaves of it.
///
/// An edge is short if it is no longer than merge_length() for the five sites and walls that define
/// it; next to a thin cell, only if it has no length. The verdict is exact and uses nothing but
/// those five, so all three cells around the edge reach it. A face shows if three edges are long.
class CellGeometry {
 public:
  using Index = Skeleton::Index;

  struct Patch {
    double area;
    Point centroid;
    Point normal;
  };
  struct Totals {
    double surface_area;
    Point centroid;
  };

  /// An instance for the calling thread, loaded with the cell of a site that has one.
  static CellGeometry& of(const CellSource& source, Slot slot);

  Index face_count() const { return planes_.size(); }
  Index vertex_count() const { return static_cast<Index>(vertices_.size()); }
  Ref ref(Index face) const { return planes_.refs()[face]; }

  const Skeleton::Vertex& vertex(Index number) const { return vertices_[number]; }
  Point position(Index vertex) const { return corners_[vertex].position(); }
  bool is_far(Index vertex) const { return unbounded_ && on_far_wall(vertex); }
  /// In 2D only the vertices on the lower cap are results; in 3D all are.
  bool is_result(Index vertex) const { return !flat_ || on_lower_cap(vertex); }
  bool has_short_edge(Index vertex) const { return short_edges_[vertex] != 0; }

  bool is_short(Index vertex, Index edge) const {
    return ((short_edges_[vertex] >> edge) & 1) != 0;
  }
  /// The faces that are results, merged or not: no caps and no far walls. In 2D, counter-clockwise.
  const std::vector<Index>& real_faces() const { return real_faces_; }
  bool shows(Index face) const { return plain_ || long_edges_[face] >= 3; }

  /// Calls `visit(vertex, edge)` counter-clockwise around a face, with the edge that leads on.
  template <class Visit>
  void around(Index face, Visit&& visit) const {
    walk_face(vertices_, face, first_vertex_[face], visit);
  }

  /// Of the exact face, in the domain's dimension.
  Patch patch(Index face) const;
  /// For a bounded cell.
  Totals totals() const;

 private:
  void load(const CellSource& source, Slot slot);
  bool on_far_wall(Index vertex) const;
  bool on_lower_cap(Index vertex) const;
  void list_real_faces();
  void find_short_edges(const CellSource& source);
  bool decide_short(const CellSource& source, Index vertex, Index edge, double length,
                    double doubt);
  double merge_length_of(const std::array<Index, 4>& planes) const;

  CellPlanes planes_;
  std::vector<Skeleton::Vertex> vertices_;
  std::vector<Corner> corners_;
  std::vector<Index> first_vertex_;
  std::vector<Index> real_faces_;
  std::vector<std::uint8_t> short_edges_;
  std::vector<Index> long_edges_;
  bool plain_ = true;
  bool flat_ = false;
  bool unbounded_ = false;
};

}  // namespace vorotide::detail
