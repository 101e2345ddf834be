#pragma once

#include <memory>
#include <span>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/voronoi/cell/source.hpp>

namespace vorotide::detail {

/// What the running edit has done to a cell.
enum class Work : std::uint8_t { none, kept, repaired, rebuilt };

/// All sites and their cells.
class Diagram final : public CellSource {
 public:
  /// Where the site with some index is, if there is one.
  struct Entry {
    Slot slot = no_slot;
    std::uint32_t generation = 0;
  };

  /// Builds every cell. The ids' indices are below `index_bound`.
  Diagram(std::shared_ptr<const Space> space, std::span<const Site> list, std::size_t index_bound,
          double tolerance, Ages ages = {});
  Diagram(const Diagram& other);
  Diagram(Diagram&&) = default;
  Diagram& operator=(Diagram&&) = default;

  const Sites& sites() const override { return table; }
  const StoredCell& stored(Slot slot) const override { return cells[slot]; }
  bool is_thin(Slot slot) const override { return cells[slot].record->traits.thin; }

  Slot slot_count() const { return static_cast<Slot>(table.roles.size()); }
  std::size_t size() const { return slot_count() - free_slots.size(); }
  /// no_slot if the id names no site.
  Slot find(SiteId id) const {
    if (id.index() >= entries.size() || entries[id].generation != id.generation()) return no_slot;
    return entries[id].slot;
  }
  /// Throws InputError if the id names no site.
  Slot slot_of(SiteId id) const;
  /// By rising index. Allocates only if `ids` has too little room.
  void list_ids(std::vector<SiteId>& ids) const;
  std::vector<SiteId> ids() const {
    std::vector<SiteId> all;
    list_ids(all);
    return all;
  }
  bool is_hidden(Slot slot) const {
    return table.roles[slot] == Role::inside && !cells[slot].record;
  }

  /// Starts loading what an edit reads of a slot, apart from its record.
  void prefetch(Slot slot) const {
    prefetch_line(&cells[slot]);
    prefetch_line(&work[slot]);
    prefetch_line(&table.balls[slot]);
    prefetch_line(&table.ids[slot]);
    prefetch_line(&table.roles[slot]);
  }

  /// Stores a site that has no cell yet, and adds it to the tree if it is inside.
  Slot add_slot(const Site& site);
  /// Makes a new tree and stores the same cells in its order. Either succeeds or changes nothing.
  void sort_again();

  struct Census {
    double volume = 0;
    std::size_t hidden = 0;
  };
  Census take_census() const;
  /// The volume that the cells must add up to, found without them. Needs a site inside.
  double domain_volume() const;

  Sites table;
  std::vector<StoredCell> cells;
  /// All `none` between edits.
  std::vector<Work> work;
  std::vector<Entry> entries;
  std::vector<Slot> free_slots;
  Census census;

 private:
  void enter_sites(std::vector<Entry>& into, const Sites& from) const;
  /// Returns the sites whose cells are not proven.
  std::vector<Slot> build_cells(bool may_give_up);
};

}  // namespace vorotide::detail
