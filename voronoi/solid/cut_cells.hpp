#pragma once

#include <tbb/collaborative_call_once.h>

#include <atomic>
#include <memory>
#include <optional>
#include <vorotide/voronoi/basics/batch.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/solid/cut_cell.hpp>

namespace vorotide::detail {

/// The cuts of a diagram's cells to a solid. The diagram itself knows only a box around the solid.
///
/// As a rule each cell is cut on its own, and cut again when an edit changes it. While any of those
/// cuts is in doubt (see cut_alone), all cells are instead read from the cut mesh of the whole
/// diagram. In both cases the statuses, the faces and the mesh agree with each other. Nothing is
/// cut before it is needed.
class CutCells {
 public:
  /// Keeps a reference to the diagram. `edited` is false only if the diagram still has the sites
  /// that it was built with.
  CutCells(const Diagram& diagram, const Solid& solid, bool edited);
  /// For a copy of the diagram.
  CutCells(const Diagram& diagram, const CutCells& other);

  const InsetSurface& surface() const { return *surface_; }
  bool is_edited() const { return edited_; }
  /// A view of the same cell that reports the part within the solid.
  Cell view(Cell cell) const;
  /// Makes all cuts that are missing, in parallel. This and the next two are thread-safe.
  void prepare() const;
  /// The cut of a site that has a cell. Null if the solid leaves that cell whole.
  const CutCell* of(Slot slot) const;
  Mesh mesh() const;

  /// Call this before an edit that leaves all indices below the bound. It allocates the memory that
  /// follow() needs, while the edit can still be abandoned.
  void reserve(std::size_t index_bound);
  /// Call this after an edit. It adds to the changes the cells that may differ because of the
  /// solid.
  void follow(Changes& changes) noexcept;

 private:
  struct Release {
    void operator()(const CutCell* entry) const;
  };
  using Entry = std::unique_ptr<const CutCell, Release>;

  /// Cuts each changed cell on its own, or every cell if alone_ is not up to date.
  void cut_each(std::span<const SiteId> changed) const;
  void read_from_mesh() const;

  const Diagram& diagram_;
  std::shared_ptr<const InsetSurface> surface_;
  bool edited_;
  /// Memory for the ids of all sites, so that follow() can list them without allocating.
  std::vector<SiteId> spare_;

  mutable std::optional<tbb::collaborative_once_flag> once_;
  mutable std::atomic<bool> prepared_ = false;
  /// By index: the cuts that cells get on their own. Null for a cell that stays as it is.
  mutable std::vector<Entry> alone_;
  mutable bool alone_known_ = false;
  mutable std::vector<SiteId> in_doubt_;
  /// These two are filled only while a cut is in doubt.
  mutable std::optional<Mesh> mesh_;
  mutable std::vector<Entry> from_mesh_;
};

}  // namespace vorotide::detail
