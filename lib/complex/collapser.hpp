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
  /// Also keeps tagged inner facets in their hyperplanes.
  bool keep_cells;
};

/// Collapses short edges, the shortest first, each together with its periodic images.
///
/// Vertices on the boundary stay in the hyperplanes of its facets. In two and three
/// dimensions a collapse is refused if it would fold or invert a face or cell, or warp a face.
class Collapser {
 public:
  /// Throws InputError for a length or an angle out of range.
  Collapser(IncidenceGraph& graph, const CollapseRules& rules);

  /// Returns the number of collapses.
  std::size_t collapse_short_edges();
  /// Splits the cells thinner than the length so that they have short edges, and collapses those.
  void collapse_thin_cells();

  /// Adds to the array `collapse_distance`, which has a row for each origin of a cell.
  void record_displacements(std::vector<DataArray>& arrays, Mesh::Index rows) const;

 private:
  /// A bound on how far the vertices merged into this one have moved.
  double displacement(NodeId vertex) const {
    return vertex < displacements_.size() ? displacements_[vertex] : 0;
  }

  /// The vertices to be merged that lie `shift` periods from the cluster. The first survives.
  struct Group {
    Shift shift;
    std::vector<NodeId> vertices;
  };

  bool collapse_edge(NodeId edge, std::size_t largest_cluster);
  bool collapse_cluster(std::span<const NodeId> cluster);
  bool form_groups(std::span<const NodeId> cluster);
  std::vector<SpaceVector> targets(std::span<const NodeId> cluster) const;
  bool merge_groups();
  bool move_survivors(std::span<const SpaceVector> targets);
  bool shapes_are_good(std::span<const NodeId> polygons, std::span<const NodeId> polyhedra);
  bool polygon_is_good(NodeId polygon);
  bool polyhedron_is_good(NodeId cell);
  bool is_thin(int k, NodeId id) const;
  bool split_if_thin(int k, NodeId id);

  IncidenceGraph& graph_;
  CollapseRules rules_;
  double warp_sine_;
  std::vector<Group> groups_;
  std::vector<NodeId> survivors_;
  /// In a complex of polygons, the normals that those at the cluster had before.
  std::vector<std::pair<NodeId, Point>> normals_;
  std::vector<Point> corners_;
  std::vector<double> displacements_;
};

/// How far a polygon is from flat: the sine of the steepest angle at which a corner rises over its
/// mean plane, as seen from the mean of the corners. Heights below `slack` do not count.
double warp_sine(std::span<const Point> corners, double slack);

}  // namespace vorotide::detail
