#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/diagram.hpp>
#include <vorotide/voronoi/diagram/hard_cells.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>

namespace vorotide::detail {

Diagram::Diagram(std::shared_ptr<const Space> space, std::span<const Site> list,
                 std::size_t index_bound, double tolerance, Ages ages)
    : table(Sites::arrange(std::move(space), list, tolerance)), work(list.size()) {
  resize_large(cells, list.size());
  resize_large(entries, index_bound);
  table.ages = std::move(ages);
  enter_sites(entries, table);
  if (const std::vector<Slot> hard = build_cells(); !hard.empty())
    build_hard_cells(table, hard, cells);
  census = take_census();
  if (table.tree.root().count > 0 && census.hidden == table.tree.root().count) {
    throw InputError("the walls leave the domain no volume");
  }
}

Diagram::Diagram(Sites sites, std::vector<StoredCell> built, std::vector<Entry> entered,
                 std::vector<Slot> vacant)
    : table(std::move(sites)),
      cells(std::move(built)),
      work(cells.size()),
      entries(std::move(entered)),
      free_slots(std::move(vacant)),
      census(take_census()) {}

Diagram::Diagram(const Diagram& other)
    : table(other.table),
      cells(other.cells.size()),
      work(other.work),
      entries(other.entries),
      free_slots(other.free_slots),
      census(other.census) {
  for_blocks(cells.size(), 4096, [&](std::size_t begin, std::size_t end) {
    std::vector<Ref> faces;
    for (std::size_t slot = begin; slot < end; ++slot) {
      const StoredCell& cell = other.cells[slot];
      if (!cell.record) continue;
      cell.record->list_faces(faces);
      cells[slot] = {cell.record->renamed(faces), cell.volume};
    }
  });
}

void Diagram::enter_sites(std::vector<Entry>& into, const Sites& from) const {
  for_indices(from.ids.size(), 2048, [&](std::size_t slot) {
    into[from.ids[slot]] = {static_cast<Slot>(slot), from.ids[slot].generation()};
  });
}

std::vector<Slot> Diagram::build_cells() {
  // The cells of a few leaves share a budget, so that cheap cells can pay for an expensive one
  // among them.
  constexpr std::size_t run = 4;
  const std::vector<SiteTree::NodeId> leaves = table.tree.leaves();
  return collect<Slot>((leaves.size() + run - 1) / run, 1, [&](std::size_t k, auto& hard) {
    Workbench& bench = Workbench::local();
    Budget budget = {2048};
    for (const SiteTree::NodeId leaf :
         std::span(leaves).subspan(k * run, std::min(run, leaves.size() - k * run))) {
      if (!budget.is_spent()) bench.candidates.gather_leaf(table, leaf);
      for (const Slot slot : table.tree.members(table.tree[leaf])) {
        if (!budget.is_spent()) {
          budget.left += search_allowance;
          bench.builder.build(table, slot, bench.candidates, budget);
        }
        if (budget.is_spent()) {
          hard.push_back(slot);
        } else {
          cells[slot] = bench.builder.finish();
        }
      }
    }
  });
}

Slot Diagram::slot_of(SiteId id) const {
  const Slot slot = find(id);
  if (slot != no_slot) return slot;
  if (id == SiteId())
    throw InputError("the id names no site; it may be the neighbour of a wall face");
  throw InputError(
      fmt::format("site {} {}", id.index(),
                  id.index() < entries.size() ? "has been removed" : "does not exist"));
}

void Diagram::list_ids(std::vector<SiteId>& ids) const {
  ids.reserve(size());
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (entries[index].slot != no_slot) ids.emplace_back(index, entries[index].generation);
  }
}

std::vector<SiteId> Diagram::ids() const {
  std::vector<SiteId> all;
  if (size() < entries.size()) {
    list_ids(all);
    return all;
  }
  resize_large(all, size());
  for_indices(all.size(), 4096,
              [&](std::size_t index) { all[index] = SiteId(index, entries[index].generation); });
  return all;
}

void Diagram::drop_cells() noexcept try {
  for_indices(cells.size(), 2048, [&](std::size_t slot) { cells[slot].record.reset(); });
} catch (const std::exception&) {
  cells.clear();
}

Slot Diagram::add_slot(const Site& site) {
  if (free_slots.empty()) {
    const std::size_t count = std::size_t{slot_count()} + 1;
    check_site_count(count);
    const auto extend = [&](auto& column) {
      // The columns grow by an eighth, because doubling them would double the memory that is kept.
      if (column.capacity() < count) column.reserve(count + count / 8 + 16);
      column.resize(count);
    };
    extend(table.balls);
    extend(table.ids);
    extend(cells);
    extend(work);
    free_slots.reserve(1);
    extend(table.roles);
    free_slots.push_back(slot_count() - 1);
  }
  const Slot slot = free_slots.back();
  const bool inside = table.space->admits(site.ball.center);
  table.balls[slot] = site.ball;
  table.ids[slot] = site.id;
  if (inside) table.tree.insert(slot, table.balls);
  table.roles[slot] = inside ? Role::inside : Role::outside;
  free_slots.pop_back();
  return slot;
}

void Diagram::sort_again() {
  std::vector<Site> list;
  std::vector<Slot> old_slots;
  reserve_large(list, size());
  old_slots.reserve(size());
  for (Slot slot = 0; slot < slot_count(); ++slot) {
    if (table.roles[slot] == Role::vacant) continue;
    list.push_back({table.balls[slot], table.ids[slot]});
    old_slots.push_back(slot);
  }
  std::vector<std::uint32_t> order;
  Sites sorted = Sites::arrange(table.space, list, table.tolerance, &order);
  sorted.ages = table.ages;
  std::vector<Slot> new_slots(slot_count());
  for (Slot slot = 0; slot < order.size(); ++slot) new_slots[old_slots[order[slot]]] = slot;

  std::vector<StoredCell> moved;
  resize_large(moved, list.size());
  for_blocks(moved.size(), 4096, [&](std::size_t begin, std::size_t end) {
    std::vector<Ref> faces;
    for (std::size_t slot = begin; slot < end; ++slot) {
      const StoredCell& cell = cells[old_slots[order[slot]]];
      if (!cell.record) continue;
      cell.record->list_faces(faces);
      for (Ref& face : faces) face.slot = face.is_wall() ? face.slot : new_slots[face.slot];
      moved[slot] = {cell.record->renamed(faces), cell.volume};
    }
  });
  std::vector<Entry> entered(entries.size());
  enter_sites(entered, sorted);

  drop_cells();
  entries = std::move(entered);
  table = std::move(sorted);
  cells = std::move(moved);
  work.resize(cells.size());
  free_slots.clear();
}

Diagram::Census Diagram::take_census() const {
  constexpr std::size_t block = 2048;
  std::vector<Census> parts(cells.size() / block + 1);
  for_blocks(cells.size(), block, [&](std::size_t begin, std::size_t end) {
    Census part;
    for (Slot slot = begin; slot < end; ++slot) {
      part.cover += cover(cells[slot]);
      part.hidden += is_hidden(slot);
    }
    parts[begin / block] = part;
  });
  Census total;
  for (const Census& part : parts) {
    total.cover += part.cover;
    total.hidden += part.hidden;
  }
  return total;
}

double Diagram::corners_held(const StoredCell& cell) {
  if (!cell.record) return 0;
  const Record& record = *cell.record;
  const auto is_wall = [&](Record::Index face) { return record.face(face).is_wall(); };
  Record::Index walls = 0;
  for (Record::Index face = 0; face < record.face_count(); ++face) walls += is_wall(face);
  if (walls < 3) return 0;
  return record.with_vertices([&](auto vertices) {
    return static_cast<double>(std::ranges::count_if(
        vertices, [&](const auto& vertex) { return std::ranges::all_of(vertex.planes, is_wall); }));
  });
}

StoredCell Diagram::whole_domain() const {
  const auto slot = std::ranges::find(table.roles, Role::inside) - table.roles.begin();
  const std::array<Site, 1> lone = {Site{table.balls[slot], SiteId(0)}};
  const Sites alone = Sites::arrange(table.space, lone, 0);
  CellBuilder& builder = Workbench::local().builder;
  builder.start(alone, 0);
  Budget unlimited;
  builder.settle(unlimited);
  return builder.finish();
}

}  // namespace vorotide::detail
