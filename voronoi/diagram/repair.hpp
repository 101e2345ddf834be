#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <vector>
#include <vorotide/voronoi/basics/batch.hpp>
#include <vorotide/voronoi/diagram/agreement.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {

/// Brings the cells of a diagram up to date, one kind of change at a time. Each step needs the
/// cells to have been right before the change, and the tree to be right after it. A step that
/// returns false has left the cells unusable, and the diagram must be built afresh.
class Repair {
 public:
  /// Whether only the cells that are worked on count as changed, or all cells do.
  enum class Scope : std::uint8_t { local, everything };

  /// Thrown once searching the tree has cost about as much as a fresh build would.
  struct TooDear {};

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
  /// Does a removal and an insertion in one pass. After the site `gone` has left the tree, adds
  /// `site` and appends its slot to `taken`. Unlike in the other steps, false means that the case
  /// is not simple enough and that nothing has been done.
  bool relocate(Slot gone, const Site& site, std::vector<Slot>& taken);

  /// Notes that the site in a slot is about to change, or is new.
  void touch(Slot slot, bool is_new = false);
  /// Updates the diagram's census, and lists and counts the changed cells. Vacant slots are left
  /// out.
  Changes finish();

 private:
  /// A slot as it was before the edit.
  struct Before {
    Slot slot;
    bool hidden;
    bool thin;
    double cover;
  };

  /// Calls `search(budget)` with what is left of the repair's budget. Thread-safe.
  template <class Search>
  void pay_for(Search&& search) {
    const std::int64_t before = budget_.load(std::memory_order_relaxed);
    Budget budget = {before};
    search(budget);
    const std::int64_t cost = before - budget.left;
    // Whether this throws depends only on the sum of all costs, not on the order of the threads.
    if (budget.is_spent() || (cost > 0 && budget_.fetch_sub(cost) < cost)) throw TooDear{};
  }
  /// Charges the budget for cutting a cell by so many planes, each of which is tested against all
  /// its vertices.
  void pay_for_clipping(std::size_t planes) {
    pay_for(
        [&](Budget& budget) { budget.left -= static_cast<std::int64_t>(planes * planes / 32); });
  }
  /// Builds the true cell of a site by searching the tree.
  StoredCell build(Slot slot);
  /// Like build() for a new site, but returns nothing if follow_faces() would be quicker.
  std::optional<StoredCell> build_if_cheap(Slot slot);
  /// Builds the cell of a new site against the sites that have a cell, by walking from neighbour to
  /// neighbour instead of searching the tree. Needs equal radii and no periodic axis.
  StoredCell follow_faces(Slot slot);
  /// Stores the cells of new sites, and cuts their neighbours.
  void admit(std::span<const Slot> arrived, std::span<std::optional<StoredCell>> built);
  void admit_one_by_one(std::span<const Slot> arrived);

  /// Makes a cell convex again. See list_changed_faces() for the lists.
  void check(Slot slot, CellFaces& changed_faces, CellFaces& introductions);
  /// Calls check() for the cell `slot_of(k)` for each k below `count`, and then makes all cells
  /// agree on their faces. Gives up after comparing `budget` faces.
  template <class SlotOf>
  bool follow_cells(std::size_t count, std::size_t block, SlotOf&& slot_of, std::size_t budget);
  void replace(Slot slot, StoredCell cell, Work work, CellFaces* changed_faces);
  /// Cuts one cell by its sorted offers, and appends the faces that changed or, with `only_lost`,
  /// that are gone.
  void cut_cell_by(std::span<const CellFace> offers, bool only_lost, CellFaces& faces);
  /// Does cut_cell_by() for each cell that has offers, and returns the faces. Sorts the offers.
  CellFaces cut_by(CellFaces& offers, bool only_lost);
  bool reconcile(CellFaces faces, std::size_t budget);
  /// The sites and walls that divide a removed cell among themselves, which are those beyond its
  /// faces. Returns nothing if a hidden site may get a part too, if the cell has too many faces, or
  /// if its neighbours are not all distinct from each other and from itself.
  std::optional<NearSites> heirs(Slot gone, std::span<const Slot> neighbors) const;
  /// Removes the faces of a cell to the sites in `gone`, and also cuts the cell by `offers`. If
  /// only one site is gone, `near` may be its heirs(), which saves searching the tree.
  void take_plane_out(Slot slot, std::span<const Slot> gone, const NearSites* near,
                      std::span<const CellFace> offers);
  /// Appends the planes with which a new cell cuts its neighbours.
  void list_offers(Slot slot, const Record* record, CellFaces& offers) const;
  void empty_swallowed(CellFaces lost, std::span<const CellFace> offers);
  std::vector<Slot> neighbors_of(std::span<const Slot> slots) const;
  bool fills_domain() const;

  Diagram& diagram_;
  const Sites& sites_;
  Scope scope_;
  std::vector<Before> log_;
  std::atomic<std::int64_t> budget_;
};

}  // namespace vorotide::detail
