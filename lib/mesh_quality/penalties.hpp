#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/mesh_quality/criteria.hpp>
#include <vorotide/lib/mesh_quality/improve.hpp>

namespace vorotide::detail {

/// How badly a face or a cell suits a solver. Penalties are whole numbers, so that their sums do
/// not drift. What the solver rejects costs at least `one_fault`, and what is only poor usually
/// costs less. A price "in faults" is a multiple of `one_fault`.
using Penalty = std::int64_t;
inline constexpr Penalty one_fault = 1'000'000;

/// A face's area over that of the fan from the mean of its corners: 1 if planar and star-shaped.
double flatness_of(std::span<const Point> corners);

/// Turns measures into penalties, which are 0 within the limits and rise beyond them.
class Tariff {
 public:
  explicit Tariff(const ImproveOptions& options);

  const QualityLimits& limits() const { return limits_; }

  /// The ratio of volumes is penalised only with `counts_ratio`, which says that the smaller of the
  /// face's cells is on the boundary.
  Penalty of_face(const FaceQuality& quality, double flatness, bool counts_ratio) const;
  Penalty of_cell(const CellFigures& cell) const;

 private:
  QualityLimits limits_;
  double least_flatness_;
};

/// The measures and penalties of the facets and cells of a graph, kept up to date under its edits.
class Penalties {
 public:
  struct FaceState {
    /// The area vector is that of the facet with a positive sign.
    FaceGeometry geometry;
    double flatness = 1;
    FaceQuality quality;
    Penalty penalty = 0;
  };
  struct CellState {
    CellFigures geometry;
    bool is_on_boundary = false;
    Penalty penalty = 0;
  };
  /// A state of the graph and of the penalties, which undo() can restore. `penalty` and `volume`
  /// are the changes in the sums of all penalties and volumes since the start.
  struct Mark {
    IncidenceGraph::Mark graph;
    std::size_t faces, cells;
    Penalty penalty;
    double volume;
  };

  /// `frozen` marks the cells that lack some of their neighbours, and must not change.
  Penalties(IncidenceGraph& graph, const ImproveOptions& options, std::vector<bool> frozen);

  const FaceState& face(NodeId face) const { return faces_[face]; }
  const CellState& cell(NodeId cell) const { return cells_[cell]; }
  bool is_frozen(NodeId cell) const { return cell < frozen_.size() && frozen_[cell]; }
  double size_of(NodeId cell) const { return size_of_cell(cells_[cell].geometry.volume, k_); }
  /// The largest penalty of a cell or one of its faces.
  Penalty worst_at(NodeId cell) const;
  /// Whether checkMesh fails the cell or one of its faces.
  bool is_rejected(NodeId cell) const;
  /// How many faces have been judged after edits.
  std::size_t work() const { return work_; }

  /// Call this only when update() has seen all edits of the graph.
  Mark mark() { return {graph_.mark(), old_faces_.size(), old_cells_.size(), penalty_, volume_}; }
  /// Catches up with the edits since the latest mark. Returns false if they have changed a frozen
  /// cell or broken a polygon, and must be undone.
  bool update(const Mark& since);
  /// Whether all faces that the edits have changed are closed, and no cell is pinched.
  bool is_sound(const Mark& since) const;
  /// These also call the graph's undo() and forget().
  void undo(const Mark& mark);
  void forget();

 private:
  bool measure_face(NodeId face);
  void measure_cell(NodeId cell);
  void judge_face(NodeId face);

  IncidenceGraph& graph_;
  int k_;
  Tariff tariff_;
  std::vector<bool> frozen_;
  std::vector<FaceState> faces_;
  std::vector<CellState> cells_;
  std::vector<std::pair<NodeId, FaceState>> old_faces_;
  std::vector<std::pair<NodeId, CellState>> old_cells_;
  Penalty penalty_ = 0;
  double volume_ = 0;
  std::size_t work_ = 0;
};

}  // namespace vorotide::detail
