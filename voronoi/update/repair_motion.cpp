// Cells after small moves. Each keeps its faces if they still form a convex body, and is otherwise
// made convex again. That leaves every cell at least as large as the true one. Cells that
// disagree about a face then hand each other planes until all agree (Shewchuk's star splaying).

#include <tbb/parallel_sort.h>

#include <algorithm>
#include <bit>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/update/repair.hpp>
#include <vorotide/voronoi/update/workbench.hpp>

namespace vorotide::detail {
namespace {

/// Enough cells that sharing them out pays.
constexpr std::size_t cell_block = 64;
constexpr std::size_t face_block = 512;

/// Stays within the block, as other threads are marking their faces.
void prefetch_faces_after(const Diagram& diagram, std::span<const CellFace> faces, std::size_t k) {
  constexpr std::size_t ahead = 8;
  if (k % face_block + 2 * ahead >= face_block || k + 2 * ahead >= faces.size()) return;
  prefetch_line(&diagram.cells[faces[k + 2 * ahead].plane.slot]);
  Record::prefetch(diagram.cells[faces[k + ahead].cell].record.get());
  Record::prefetch(diagram.cells[faces[k + ahead].plane.slot].record.get());
}

bool touches_wall(const Record& record) {
  for (Record::Index k = 0; k < record.face_count(); ++k) {
    if (record.face(k).is_wall()) return true;
  }
  return false;
}

/// Clipping keeps the order of the faces that remain.
void list_lost_faces(Slot cell, const Record& before, const Record* after,
                     std::vector<CellFace>& lost) {
  for (Record::Index k = 0, next = 0; k < before.face_count(); ++k) {
    const Ref face = before.face(k);
    if (after && next < after->face_count() && after->face(next) == face) {
      ++next;
    } else if (!face.is_wall()) {
      lost.push_back({cell, face});
    }
  }
}

/// Both cells at a changed face report it, not far apart in the list. This finds most such pairs.
void drop_repeats(std::vector<CellFace>& faces) {
  std::vector<CellFace> recent(std::bit_ceil(std::min<std::size_t>(4 * faces.size(), 8192)),
                               CellFace{no_slot, {}});
  std::size_t count = 0;
  for (const CellFace& given : faces) {
    const bool reverse = given.plane.slot < given.cell;
    const CellFace face = {
        std::min(given.cell, given.plane.slot),
        {std::max(given.cell, given.plane.slot), reverse ? -given.plane.image : given.plane.image}};
    CellFace& last = recent[(face.cell * 37 + face.plane.slot) & (recent.size() - 1)];
    faces[count] = face;
    count += !(last == face);
    last = face;
  }
  faces.resize(count);
}

}  // namespace

void Repair::check(Slot slot, std::vector<CellFace>& changed_faces) {
  StoredCell& cell = diagram_.cells[slot];
  if (!cell.record) return;
  CellBuilder& builder = Workbench::local().builder;
  const bool kept = builder.remeasure(sites_, slot, cell);
  // A small facet can slip from all cells at once, with no disagreement to show it.
  if (sites_.space->has_added_walls() && (!kept || touches_wall(*cell.record))) {
    if (kept) builder.load(sites_, slot, *cell.record);
    builder.doubt_all();
    builder.settle_walls();
    if (!builder.changed()) return;
  } else if (kept) {
    return;
  }
  replace(slot, builder.finish(), Work::repaired, &changed_faces);
}

bool Repair::follow(std::span<const Slot> moved) {
  for (const Slot slot : moved) touch(slot);
  for (const Slot slot : neighbors_of(moved)) touch(slot);
  std::vector<CellFace> faces = collect<CellFace>(
      log_.size(), cell_block, [&](std::size_t k, auto& out) { check(log_[k].slot, out); });
  return reconcile(std::move(faces), 8 * diagram_.size() + 4096);
}

bool Repair::follow_all() {
  constexpr std::size_t ahead = 4;
  const std::vector<StoredCell>& cells = diagram_.cells;
  std::vector<CellFace> faces =
      collect<CellFace>(cells.size(), 8 * cell_block, [&](std::size_t slot, auto& out) {
        // Past its own block a thread would read pointers that another is replacing.
        if (slot % (8 * cell_block) + ahead < 8 * cell_block && slot + ahead < cells.size()) {
          Record::prefetch(cells[slot + ahead].record.get());
        }
        check(static_cast<Slot>(slot), out);
      });
  return reconcile(std::move(faces), 16 * diagram_.size() + 4096);
}

bool Repair::prove(std::span<const Slot> unproven) {
  std::vector<CellFace> faces;
  for (const Slot slot : unproven)
    list_changed_faces(slot, nullptr, diagram_.cells[slot].record.get(), faces);
  // The only other way is quadratic, so this one gets all the time it needs.
  return reconcile(std::move(faces), std::numeric_limits<std::size_t>::max());
}

std::vector<CellFace> Repair::cut_by(std::vector<CellFace>& offers, bool only_lost) {
  tbb::parallel_sort(offers.begin(), offers.end());
  offers.erase(std::unique(offers.begin(), offers.end()), offers.end());
  std::vector<std::size_t> starts;
  starts.reserve(offers.size() + 1);
  for (std::size_t k = 0; k < offers.size(); ++k) {
    if (k > 0 && offers[k].cell == offers[k - 1].cell) continue;
    starts.push_back(k);
    touch(offers[k].cell);
  }
  starts.push_back(offers.size());

  return collect<CellFace>(
      starts.size() - 1, cell_block, [&](std::size_t k, std::vector<CellFace>& out) {
        const std::span<const CellFace> own(offers.data() + starts[k],
                                            offers.data() + starts[k + 1]);
        const Slot slot = own[0].cell;
        Workbench& bench = Workbench::local();
        if (own.back().plane == CellFace::afresh)
          return replace(slot, bench.build(sites_, slot), Work::rebuilt, &out);
        const Record& record = *diagram_.cells[slot].record;
        bench.builder.load(sites_, slot, record);
        for (const CellFace& offer : own) bench.builder.clip(offer.plane);
        if (!bench.builder.changed()) return;
        if (!only_lost && sites_.space->has_added_walls()) bench.builder.settle_walls();
        StoredCell cell = bench.builder.finish();
        if (only_lost) list_lost_faces(slot, record, cell.record.get(), out);
        replace(slot, std::move(cell), Work::repaired, only_lost ? nullptr : &out);
      });
}

bool Repair::reconcile(std::vector<CellFace> faces, std::size_t budget) {
  constexpr Slot disputed = Ref::first_wall;
  while (!faces.empty()) {
    drop_repeats(faces);
    if (faces.size() > budget) return false;
    budget -= faces.size();
    std::vector<CellFace> offers =
        collect<CellFace>(faces.size(), face_block, [&](std::size_t k, auto& out) {
          prefetch_faces_after(diagram_, faces, k);
          if (!agree(diagram_.cells, faces[k], out)) faces[k].cell |= disputed;
        });
    // A disputed face is looked at again, as the cuts may leave one side without it.
    std::erase_if(faces, [](const CellFace& face) { return face.cell < disputed; });
    if (faces.empty()) break;
    for (CellFace& face : faces) face.cell -= disputed;

    const std::vector<CellFace> changed = cut_by(offers, false);
    if (changed.empty()) return false;
    faces.insert(faces.end(), changed.begin(), changed.end());
  }
  return fills_domain();
}

}  // namespace vorotide::detail
