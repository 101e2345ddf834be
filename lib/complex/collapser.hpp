#pragma once

#include <cstddef>
#include <span>
#include <vector>
#include <vorotide/lib/complex/face_geometry.hpp>

namespace vorotide::detail {

struct CollapseRules {
  double min_length;
  /// In degrees.
  double max_warp;
  /// Whether no cell may vanish. If set, tagged inner facets also stay in their hyperplanes.
  bool keep_cells;
  /// An edge is short too if it is below this share of the size of each cell that has it.
  double min_share = 0;
  /// For cells that are pieces of larger ones: maps the origin of each piece to the origin of the
  /// largest piece of the same cell. The smaller pieces may vanish in spite of `keep_cells`, and
  /// `min_share` applies to the size of the largest. It is empty if there are no such pieces.
  std::span<const Mesh::Index> largest_pieces;
};

/// Collapses short edges, the shortest first, each together with its periodic images.
///
/// Vertices on the boundary stay in the hyperplanes of its facets. In two and three dimensions a
/// collapse is refused if it would warp a face, or leave a face or a cell more folded than it was,
/// or make two faces of a concave cell cross.
class Collapser {
 public:
  /// Throws InputError for a length or an angle out of range.
  Collapser(IncidenceGraph& graph, const CollapseRules& rules);

  /// Whether an edge of that length should be collapsed. The cell sizes used are those from before
  /// the collapses.
  bool is_short(NodeId edge, double length) const;
  void collapse_short_edges();
  /// Splits the cells that are thinner than `min_length` so that they have short edges, and
  /// collapses those edges.
  void collapse_thin_cells();

  /// The volume that a cell had before the collapses. Only for a complex in two or three
  /// dimensions.
  double volume_before(NodeId cell) const { return cells_[cell].volume; }
  /// Adds the largest distance by which a vertex of each cell has moved to the array
  /// `collapse_distance`, which has one row for each cell origin.
  void record_displacements(std::vector<DataArray>& arrays, Mesh::Index rows) const;

 private:
  /// The shapes before the collapses, against which the result of each collapse is judged.
  struct PolygonState {
    Point area = Point::Zero();
    int folds = 0;
  };
  struct CellState {
    double volume = 0;
    double surface = 0;
    /// The number of faces that have the cell's centroid on their outer side.
    int hidden = 0;
    std::optional<int> euler = 0;
    /// The size of which `min_share` is a share.
    double size = 0;
  };

  /// A bound on how far the vertices merged into this one have moved.
  double displacement(NodeId vertex) const {
    return vertex < displacements_.size() ? displacements_[vertex] : 0;
  }

  void take_stock();
  CellState state_of_polyhedron(NodeId cell) const;
  /// These two return the vertex that remains, or no_node if the collapse is refused.
  NodeId collapse_edge(NodeId edge, std::size_t largest_cluster);
  NodeId collapse_cluster(std::span<const NodeId> cluster);
  bool merge_cluster(std::span<const NodeId> cluster);
  std::vector<SpaceVector> targets(std::span<const NodeId> cluster) const;
  bool try_places(NodeId vertex, std::span<const SpaceVector> places, IncidenceGraph::Mark start);
  bool polygon_is_good(NodeId polygon);
  bool polyhedron_is_good(NodeId cell, std::span<const NodeId> changed) const;
  bool is_thin(int k, NodeId id) const;
  bool split_if_thin(int k, NodeId id);

  IncidenceGraph& graph_;
  CollapseRules rules_;
  double warp_sine_;
  /// Whether the complex has polygons in a space of at most three dimensions.
  bool has_shapes_;
  std::vector<PolygonState> polygons_;
  std::vector<CellState> cells_;
  /// No edge of this length or more is short.
  double longest_short_ = 0;
  std::vector<Point> corners_;
  std::vector<double> displacements_;
};

}  // namespace vorotide::detail
