#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/lib/mending/editable_mesh.hpp>

namespace vorotide::detail {

/// How well a mesh suits a finite-volume solver, kept up under edits. Centres, measures and limits
/// are those of OpenFOAM's checkMesh.
class MeshQuality {
 public:
  using Index = Mesh::Index;

  /// Whole numbers, so that a sum comes back exactly when an edit is undone. Something that the
  /// solver rejects costs at least `fault`; something merely poor costs less.
  using Penalty = std::int64_t;
  static constexpr Penalty fault = 1'000'000;

  struct FaceState {
    Point centre = Point::Zero();
    Point area = Point::Zero();
    /// The area over that of the fan from the mean of the corners: 1 if flat and star-shaped.
    double flatness = 1;
    double skewness = 0;
    /// Of the angle between the normal and the line between the cells' centres.
    double cosine = 1;
    bool is_rejected = false;
    Penalty penalty = 0;
  };
  struct CellState {
    Point centre = Point::Zero();
    double volume = 0;
    bool is_on_boundary = false;
    bool is_rejected = false;
    Penalty penalty = 0;
  };

  explicit MeshQuality(EditableMesh& mesh);

  /// Catches up with the mesh. All that follows answers for the time of the last call.
  void update();

  const FaceState& face(Index face) const { return faces_[face]; }
  const CellState& cell(Index cell) const { return cells_[cell]; }
  /// The largest penalty of a cell or one of its faces.
  Penalty worst_at(Index cell) const;
  bool is_rejected(Index cell) const;

  /// How much the sums of all penalties and all volumes have changed since the start.
  Penalty penalty_change() const { return penalty_change_; }
  double volume_change() const { return volume_change_; }
  /// How many faces update() has judged.
  std::size_t work() const { return work_; }

 private:
  void measure_face(Index number);
  void measure_cell(Index cell);
  void judge_face(Index number);

  EditableMesh& mesh_;
  std::vector<FaceState> faces_;
  std::vector<CellState> cells_;
  Penalty penalty_change_ = 0;
  double volume_change_ = 0;
  std::size_t work_ = 0;
};

}  // namespace vorotide::detail
