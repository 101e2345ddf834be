#pragma once

#include <optional>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/batch.hpp>
#include <vorotide/voronoi/search/queries.hpp>
#include <vorotide/voronoi/update/agreement.hpp>
#include <vorotide/voronoi/update/diagram.hpp>

namespace vorotide::detail {

/// Brings the cells of a diagram up to date, one kind of change at a time. Each step needs the
/// cells to have been right before the change, and the tree to be right after it. A step that
/// returns false has left the cells unusable, and the diagram must be built afresh.
class Repair {
 public:
  /// Whether only the cells that are worked on count as changed.
  enum class Scope : std::uint8_t { local, everything };

  Repair(Diagram& diagram, Scope scope);
  Repair(const Repair&) = delete;
  Repair& operator=(const Repair&) = delete;
  ~Repair();

  /// After some sites, or all, have moved a little or changed their radii.
  bool follow(std::span<const Slot> moved);
  bool follow_all();
  /// After sites have left the tree. Their balls must still be in place.
  bool take_out(std::span<const Slot> gone);
  /// After sites have joined the tree. Also for sites without a cell that may have one now.
  bool put_in(std::span<const Slot> arrived);
  /// A whole edit in one pass: after one site has left the tree, adds another and lists its slot
  /// in `taken`. Here false means that the case is not simple enough, and nothing has been done.
  bool relocate(Slot gone, const Site& site, std::vector<Slot>& taken);
  /// After a build that left some cells too large, perhaps.
  bool prove(std::span<const Slot> unproven);

  /// Notes that the site in a slot is about to change, or is new.
  void touch(Slot slot, bool is_new = false);
  /// Updates the diagram's census, and lists and counts the cells of the slots that are not vacant.
  Changes finish();

 private:
  /// A slot as it was before the edit.
  struct Before {
    Slot slot;
    bool hidden;
    bool thin;
    double volume;
  };

  void check(Slot slot, std::vector<CellFace>& changed_faces);
  void replace(Slot slot, StoredCell cell, Work work, std::vector<CellFace>* changed_faces);
  /// Returns the faces that changed or, with `only_lost`, that are gone.
  std::vector<CellFace> cut_by(std::vector<CellFace>& offers, bool only_lost);
  bool reconcile(std::vector<CellFace> faces, std::size_t budget);
  /// The sites and walls that share out a removed cell, if they are just its faces.
  std::optional<NearSites> heirs(Slot gone, std::span<const Slot> neighbors) const;
  /// `near`, if given, is the heirs of the one site that is gone, and saves searching the tree.
  /// The cell is also cut by `offers`.
  void take_plane_out(Slot slot, std::span<const Slot> gone, const NearSites* near,
                      std::span<const CellFace> offers);
  /// Appends the planes with which a new cell cuts its neighbours.
  void list_offers(Slot slot, const Record* record, std::vector<CellFace>& offers) const;
  void empty_swallowed(std::vector<CellFace> lost, std::span<const CellFace> offers);
  std::vector<Slot> neighbors_of(std::span<const Slot> slots) const;
  bool fills_domain() const;

  Diagram& diagram_;
  const Sites& sites_;
  Scope scope_;
  std::vector<Before> log_;
};

}  // namespace vorotide::detail
