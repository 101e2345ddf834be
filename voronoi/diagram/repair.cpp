#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/voronoi/diagram/repair.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>

namespace vorotide::detail {

Repair::Repair(Diagram& diagram, Scope scope)
    : diagram_(diagram),
      sites_(diagram.table),
      scope_(scope),
      budget_(4 * search_allowance * (std::int64_t{diagram.slot_count()} + 1024)) {
  if (scope == Scope::everything) std::ranges::fill(diagram.work, Work::kept);
  log_.reserve(48);
}

Repair::~Repair() {
  if (scope_ == Scope::everything) std::ranges::fill(diagram_.work, Work::none);
  for (const Before& before : log_) diagram_.work[before.slot] = Work::none;
}

void Repair::touch(Slot slot, bool is_new) {
  if (diagram_.work[slot] != Work::none) return;
  const StoredCell& cell = diagram_.cells[slot];
  if (scope_ == Scope::local) {
    log_.push_back({slot, !is_new && diagram_.is_hidden(slot),
                    cell.record && cell.record->traits.thin, diagram_.cover(cell)});
  }
  diagram_.work[slot] = Work::kept;
}

StoredCell Repair::build(Slot slot) {
  StoredCell cell;
  pay_for([&](Budget& budget) { cell = Workbench::local().build(sites_, slot, budget); });
  return cell;
}

void Repair::replace(Slot slot, StoredCell cell, Work work, CellFaces* changed_faces) {
  StoredCell& stored = diagram_.cells[slot];
  if (changed_faces)
    list_changed_faces(slot, stored.record.get(), cell.record.get(), *changed_faces);
  stored = std::move(cell);
  diagram_.work[slot] = std::max(diagram_.work[slot], work);
}

std::vector<Slot> Repair::neighbors_of(std::span<const Slot> slots) const {
  std::vector<Slot> neighbors;
  neighbors.reserve(24 * slots.size());
  for (const Slot slot : slots) {
    const Record* record = diagram_.cells[slot].record.get();
    for (Record::Index k = 0; record && k < record->face_count(); ++k) {
      const Ref face = record->face(k);
      if (face.is_wall()) continue;
      neighbors.push_back(face.slot);
      diagram_.prefetch(face.slot);
    }
  }
  sort_without_repeats(neighbors);
  for (const Slot slot : neighbors) Record::prefetch(diagram_.cells[slot].record.get());
  return neighbors;
}

// Convex cells that agree on every face cover the domain a whole number of times, and if that
// number is 1 they are the diagram. So a coarse comparison is enough.
bool Repair::fills_domain() const {
  const double expected = diagram_.census.cover;
  double total = scope_ == Scope::local ? expected : diagram_.take_census().cover;
  for (const Before& before : log_)
    total += diagram_.cover(diagram_.cells[before.slot]) - before.cover;
  return std::abs(total - expected) < expected / 4;
}

Changes Repair::finish() {
  Changes changes;
  std::array<std::size_t, 4> counts = {};
  if (scope_ == Scope::everything) {
    diagram_.census.hidden = diagram_.take_census().hidden;
    for_blocks(diagram_.work.size(), 8192, [&](std::size_t begin, std::size_t end) {
      for (const Work work : {Work::repaired, Work::rebuilt}) {
        std::atomic_ref(counts[std::to_underlying(work)]) +=
            std::ranges::count(std::span(diagram_.work).subspan(begin, end - begin), work);
      }
    });
    changes.cells = diagram_.ids();
  } else {
    // Whether a cell is thin decides which edges its neighbours merge.
    for (std::size_t k = 0, count = log_.size(); k < count; ++k) {
      const Before before = log_[k];
      const Record* record = diagram_.cells[before.slot].record.get();
      if (!record || record->traits.thin == before.thin) continue;
      for (const Slot neighbor : neighbors_of({&before.slot, 1})) touch(neighbor);
    }
    changes.cells.reserve(log_.size());
    for (const Before& before : log_) {
      diagram_.census.hidden += std::size_t{diagram_.is_hidden(before.slot)} - before.hidden;
      if (sites_.roles[before.slot] == Role::vacant) continue;
      changes.cells.push_back(sites_.ids[before.slot]);
      ++counts[static_cast<std::size_t>(diagram_.work[before.slot])];
    }
    std::ranges::sort(changes.cells, {}, &SiteId::index);
  }
  changes.repaired = counts[static_cast<std::size_t>(Work::repaired)];
  changes.rebuilt = counts[static_cast<std::size_t>(Work::rebuilt)];
  changes.kept = changes.cells.size() - changes.repaired - changes.rebuilt;
  return changes;
}

}  // namespace vorotide::detail
