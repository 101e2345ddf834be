#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/lib/complex/edits.hpp>
#include <vorotide/lib/mesh_quality/penalties.hpp>

namespace vorotide::detail {

/// An edit that may help a cell.
struct Remedy {
  /// In the order of the counts in Improved.
  enum class Kind : std::uint8_t { collapse, join, split, merge, move };
  Kind kind;
  /// The two vertices, facets or cells that the edit makes into one. A split and a move use only
  /// `kept`.
  NodeId kept, gone;
  /// How far the edit must lower the penalties to be worth making, in faults.
  double cost;
  /// A length: how far the boundary may move. For a split, a vertex this near to the plane counts
  /// as lying in it.
  double slack = 0;
  /// For a split, the plane. For a move, `origin` is the new place and `drift` the new drift_of().
  Point origin = Point::Zero(), normal = Point::Zero();
  double drift = 0;

  /// Like the edits in lib/complex/edits.hpp, this returns false if it fails, and may then have
  /// stopped part way.
  bool apply(IncidenceGraph& graph) const;
};

/// How far edits have moved a vertex off the boundary so far. It is stored as the vertex's last
/// value.
inline double drift_of(const IncidenceGraph& graph, NodeId vertex) {
  return graph.values(vertex)[graph.width() - 1];
}

/// Which remedies may be tried. Each level also allows those of the levels before it.
enum class Liberty : std::uint8_t {
  /// Collapse short edges, and join faces that are nearly in one plane.
  keep_cells,
  /// Split and merge cells.
  keep_features,
  /// Shave small features off the boundary, and try many planes.
  any
};

struct RemedyRules {
  ImproveOptions options;
  /// The zone of each cell, indexed by the origin in the cell's label, or null without zones.
  const std::vector<std::int64_t>* zones;
  Liberty liberty = Liberty::keep_cells;
  /// Each variant tries other planes for splitting, which can free a cell that is stuck.
  std::size_t variant = 0;

  /// How far the boundary may move, as a share of a cell's size.
  double slack() const;
};

/// The few faces of a cell with the highest penalties, worst first.
std::vector<Link> worst_faces(const IncidenceGraph& graph, const Penalties& penalties, NodeId cell);

/// A few dozen remedies that are aimed at a cell's worst_faces(). None is a move.
std::vector<Remedy> remedies_for(const IncidenceGraph& graph, const Penalties& penalties,
                                 NodeId cell, const RemedyRules& rules);

}  // namespace vorotide::detail
