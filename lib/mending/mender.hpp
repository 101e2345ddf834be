#pragma once

#include <array>
#include <functional>
#include <vorotide/lib/mending/remedies.hpp>

namespace vorotide::detail {

/// Repairs a 3D mesh of any polyhedra for a solver, and leaves good cells alone.
///
/// For each bad cell it tries a few dozen local edits, keeps the one that lowers the penalties of
/// MeshQuality most, and goes on until none does. Gentler edits come first. The work is bounded by
/// the size of the mesh, so faults may remain.
class Mender {
 public:
  using Index = Mesh::Index;

  /// Keeps a reference. Throws as EditableMesh does.
  explicit Mender(const Mesh& mesh) : mesh_(mesh), quality_(mesh_) {}

  /// Collapses the edges below this share of their cells' size, where that makes nothing worse.
  void collapse_short_edges(double share);
  void mend();

  const EditableMesh& mesh() const { return mesh_; }
  const MeshQuality& quality() const { return quality_; }
  std::size_t made(Remedy::Kind kind) const { return made_[static_cast<int>(kind)]; }

 private:
  /// A point on the way, against which edits are priced.
  struct Baseline {
    EditableMesh::Mark mark;
    MeshQuality::Penalty penalty;
    double volume_change;
    std::array<std::size_t, 4> made;
  };
  struct Trial {
    Remedy remedy;
    /// In faults, with the remedy's cost: below zero it is worth making.
    double price;
  };

  Baseline baseline() const;
  void go_back(const Baseline& to);
  double price(const Baseline& from, double cell_volume) const;
  bool is_sound_since(const Baseline& from) const;
  /// The `count` cheapest sound remedies below a price, cheapest first.
  std::vector<Trial> best_trials(Index cell, const std::vector<Remedy>& remedies, std::size_t count,
                                 double ceiling);
  void make(const Remedy& remedy);
  bool improve(Index cell, Liberty liberty);
  void tidy_up_since(const Baseline& from);
  bool pays_after_tidying(const Baseline& start, double cell_volume);
  bool improve_by_detour(Index cell);
  bool improve_by_chance(Index cell);
  bool needs_work(Index cell, MeshQuality::Penalty least) const;
  bool sweep(MeshQuality::Penalty least, const std::function<bool(Index)>& attempt);

  EditableMesh mesh_;
  MeshQuality quality_;
  std::array<std::size_t, 4> made_ = {};
  std::size_t work_limit_ = 0;
};

/// The share for collapse_short_edges() in exports: too little to change a cell's shape.
inline constexpr double negligible_edge = 1e-3;

}  // namespace vorotide::detail
