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
  /// Takes over cells that are built.
  Diagram(Sites sites, std::vector<StoredCell> built, std::vector<Entry> entered,
          std::vector<Slot> vacant);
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
  /// Appends the ids by rising index. Allocates only if `ids` has too little room.
  void list_ids(std::vector<SiteId>& ids) const;
  /// All ids by rising index. They are listed in parallel if no index is vacant.
  std::vector<SiteId> ids() const;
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

  /// Frees all records in parallel, which the destructor does on one thread.
  void drop_cells() noexcept;

  /// Stores a site that has no cell yet, and adds it to the tree if it is inside.
  Slot add_slot(const Site& site);
  /// Makes a new tree and stores the same cells in its order. Either succeeds or changes nothing.
  void sort_again();

  /// How much of the domain a cell covers, in a measure that adds up over cells. In a box this is
  /// the cell's volume. Without a box volumes can be infinite, so it is the number of the domain's
  /// corners, finite or not, that the cell holds.
  double cover(const StoredCell& cell) const {
    return table.space->domain().has_box() ? cell.volume : corners_held(cell);
  }
  /// The cell that a site would have if it were the only one. Needs a site inside the domain.
  StoredCell whole_domain() const;

  struct Census {
    double cover = 0;
    std::size_t hidden = 0;
  };
  Census take_census() const;

  Sites table;
  std::vector<StoredCell> cells;
  /// All `none` between edits.
  std::vector<Work> work;
  std::vector<Entry> entries;
  std::vector<Slot> free_slots;
  Census census;

 private:
  void enter_sites(std::vector<Entry>& into, const Sites& from) const;
  static double corners_held(const StoredCell& cell);
  /// Returns the sites whose cells it left unbuilt, because the search budget ran out.
  std::vector<Slot> build_cells();
};

}  // namespace vorotide::detail
