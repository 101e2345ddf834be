#pragma once

#include <vector>
#include <vorotide/voronoi/mesh/shared_vertices.hpp>

namespace vorotide::detail {

/// The faces of one cell after merging, as rings of spots. A face that vanishes has an empty ring.
class MergedFaces {
 public:
  using Index = Record::Index;

  /// The faces that are results, vanished or not. In 2D, counter-clockwise.
  const std::vector<Index>& order() const { return order_; }
  std::span<const Spot> ring(Index face) const {
    return {spots_.data() + rings_[face].first, spots_.data() + rings_[face].second};
  }

 private:
  friend class Clusters;
  std::vector<Skeleton::Vertex> vertices_;
  std::vector<Spot> merged_;
  std::vector<Index> first_vertex_;
  std::vector<Index> order_;
  std::vector<std::pair<std::size_t, std::size_t>> rings_;
  std::vector<Spot> spots_;
};

/// Joins the ends of short edges, for the whole mesh at once.
///
/// A chain of short edges can pinch a face or a cell that it does not run through. Such a cluster
/// gives up its longest edges, round by round, until every cell is a closed surface again. Where a
/// face of no width has gone, its tip is left on a straight edge, and goes too.
class Clusters {
 public:
  Clusters(const Diagram& diagram, const SharedVertices& shared);

  /// The vertex that stands for all that are merged with this one: of those, one on most walls.
  Spot merged(Spot spot) const {
    if (parents_.empty()) return spot;
    return {parents_[spot.vertex].vertex, parents_[spot.vertex].image + spot.image};
  }

  /// If not, merging leaves the cell as it is.
  bool has_joined_vertex(Slot slot) const { return !touched_.empty() && touched_[slot] != 0; }

  /// For a site that has a cell.
  void list_faces(Slot slot, MergedFaces& faces) const;

 private:
  Spot find(std::uint32_t vertex);
  /// Joins what it can of the edges without breaking a cell.
  void join_soundly(std::vector<SharedVertices::ShortEdge> edges);
  void find_straight_vertices();
  void join(std::span<const SharedVertices::ShortEdge> edges);
  /// Appends the clusters to blame if merging leaves the cell no proper surface.
  void find_culprits(Slot slot, std::vector<std::uint32_t>& culprits) const;

  const Diagram& diagram_;
  const SharedVertices& shared_;
  /// For each vertex, the image of another with which it coincides. Empty if nothing is merged.
  std::vector<Spot> parents_;
  /// By slot.
  std::vector<std::uint8_t> touched_;
  /// The vertices that lie between only two faces in all their cells. Empty if there is none.
  std::vector<bool> straight_;
};

}  // namespace vorotide::detail
