#pragma once

#include <array>
#include <vector>
#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/lib/solid_cut/pieces.hpp>

namespace vorotide::detail {

/// A cell whose faces are triangulated. Each face is a fan from the point with the lowest number,
/// or is triangulated by ear clipping if that fan would fold. Rounding warps the faces, but the
/// triangles form a true closed surface, so exact signs about them cannot contradict each other.
class FannedCell {
 public:
  using Index = Mesh::Index;

  struct Edge {
    /// The lower point number comes first.
    std::array<Index, 2> ends;
    /// For each end, the next edge in the linked list of the edges at that point, or -1.
    std::array<Index, 2> next = {-1, -1};
    bool is_diagonal = false;
  };
  struct Triangle {
    std::array<Index, 3> corners;
    /// From each corner to the next.
    std::array<Index, 3> edges;
    Index face;
  };

  /// Starts on a cell, which must stay alive while it is in use. Lists the triangles of the solid
  /// that may meet it as candidates(). The cell's own edges and triangles are made only if there
  /// are candidates.
  void load(const Polyhedron& cell, const InsetSurface& surface);

  const Polyhedron& cell() const { return *cell_; }
  const std::vector<int>& candidates() const { return candidates_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<Triangle>& triangles() const { return triangles_; }
  /// The edge from a corner of a face to the next corner. `item` indexes cell().faces.items.
  Index edge_after(Index item) const { return item_edges_[item]; }
  /// The head of the linked list of the edges at a point, or -1. Diagonals are not in these lists.
  Index first_edge(Index point) const { return first_edges_[point]; }

  /// Whether the cell contains a point of the inset surface. The point counts as shifted, as in
  /// shifted_sign.hpp.
  bool contains(const Point& point) const;
  /// The vector area of a face, along its outward normal. The cell on the other side computes
  /// exactly the negative.
  Point area_of(Index face) const;

 private:
  /// Bounds on heights along a face's normal, measured from the cell's first point. The face lies
  /// above `inner`, and the whole cell lies below `outer`.
  struct Slab {
    Point normal;
    double inner, outer;
  };

  void make_slabs(double slack);
  void find_candidates(const InsetSurface& surface);
  void make_fans();
  bool triangulate_if_folded(Index face);
  /// Lists a face's points in an order on which both of its cells agree: from the lowest point
  /// number towards the lower of its two neighbours. Returns whether that reverses the face.
  bool order_alike(Index face, std::vector<int>& order) const;
  Index edge_between(Index a, Index b);

  const Polyhedron* cell_ = nullptr;
  Bounds bounds_;
  std::vector<Slab> slabs_;
  std::vector<int> candidates_;
  std::vector<Edge> edges_;
  std::vector<Triangle> triangles_;
  std::vector<Index> item_edges_, first_edges_;
};

}  // namespace vorotide::detail
