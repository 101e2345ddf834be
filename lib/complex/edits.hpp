#pragma once

#include <vorotide/lib/complex/face_geometry.hpp>

// Local edits, which make the same change to all periodic images. An edit returns false if it
// cannot be made, and may then have stopped part way. Any edit may leave faces that are not closed.
// So call IncidenceGraph::mark() first, to be able to undo it.
namespace vorotide::detail {

/// Puts a vertex at a place, and its images whole periods away.
void move_vertex(IncidenceGraph& graph, NodeId vertex, const SpaceVector& place);

/// Merges the vertices of the cluster into the first. Then, from the edges upwards, it removes the
/// faces that are left without a boundary and merges those that have become identical. It fails if
/// that would pinch the complex, or remove a cell although `keep_cells` is set. The caller must
/// then call move_vertex() for the first vertex.
bool merge_vertices(IncidenceGraph& graph, std::span<const NodeId> cluster, bool keep_cells);

/// Replaces the face `gone` by `kept` in all its cofaces, and removes it. Returns false unless the
/// two have the same boundary.
bool replace_by_double(IncidenceGraph& graph, int k, NodeId gone, NodeId kept);

/// Joins two polygons into one. Returns false unless they have the same cells and the same tag, and
/// no periodic images.
bool join_polygons(IncidenceGraph& graph, NodeId kept, NodeId gone);

/// Removes the facets between two cells, whatever their tags.
void merge_cells(IncidenceGraph& graph, NodeId kept, NodeId gone);

/// Whether a facet must stay in its hyperplane. That holds on a boundary that is not periodic and,
/// with `tags_pin`, for any tagged facet.
bool is_pinned(const IncidenceGraph& graph, NodeId facet, bool tags_pin = true);

/// The faces whose affine hulls a vertex and its images must stay in. These are the pinned facets
/// at the vertex, the ridges between pinned facets of different tags, and the cells themselves if
/// they have a lower dimension than the space.
class Pins {
 public:
  Pins(const IncidenceGraph& graph, NodeId vertex, bool tags_pin = true);

  bool empty() const { return hulls_.empty(); }
  /// The largest distance by which a step takes the vertex out of one of the hulls, or 0 if that is
  /// within rounding. Any step changes a warped facet, so the result is then at least the smaller
  /// of the step's length and the height of the warp.
  double departure(const SpaceVector& step) const;

 private:
  std::vector<AffineHull> hulls_;
  double rounding_;
  double warp_ = 0;
};

}  // namespace vorotide::detail
