// Repairing cells after small moves. Each cell keeps its faces if they still form a convex body,
// and is otherwise made convex again. That leaves every cell at least as large as the true one.
// Cells that disagree about a face are then cut by each other's planes until all agree (Shewchuk's
// star splaying).

#include <algorithm>
#include <bit>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/repair.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>

namespace vorotide::detail {
namespace {

/// Blocks of this size are large enough to be worth a parallel task.
constexpr std::size_t cell_block = 64;
constexpr std::size_t face_block = 512;
constexpr std::size_t offer_block = 256;

void prefetch_faces_after(const Diagram& diagram, std::span<const CellFace> faces, std::size_t k) {
  constexpr std::size_t ahead = 8;
  if (k + 2 * ahead >= faces.size()) return;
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

/// Appends the faces to other sites that `before` has and `after` lacks. This relies on clipping to
/// keep the order of the faces that remain.
void list_lost_faces(Slot cell, const Record& before, const Record* after, CellFaces& lost) {
  for (Record::Index k = 0, next = 0; k < before.face_count(); ++k) {
    const Ref face = before.face(k);
    if (after && next < after->face_count() && after->face(next) == face) {
      ++next;
    } else if (!face.is_wall()) {
      lost.push_back({cell, face});
    }
  }
}

/// Both cells at a changed face report it, usually not far apart in the list. A small hash table of
/// recent faces removes most of these repeats, but not all.
CellFaces without_repeats(std::span<const CellFace> faces) {
  const std::size_t block = std::clamp<std::size_t>(faces.size() / 64, 8192, 32768);
  return collect_blocks<CellFaces>(
      faces.size(), block, [&](std::size_t begin, std::size_t end, CellFaces& out) {
        std::vector<CellFace> recent(std::bit_ceil(std::min<std::size_t>(4 * (end - begin), 8192)),
                                     CellFace{no_slot, {}});
        out.resize(end - begin);
        std::size_t count = 0;
        for (const CellFace& given : faces.subspan(begin, end - begin)) {
          const bool reverse = given.plane.slot < given.cell;
          const CellFace face = {std::min(given.cell, given.plane.slot),
                                 {std::max(given.cell, given.plane.slot),
                                  reverse ? -given.plane.image : given.plane.image}};
          CellFace& last = recent[(face.cell * 37 + face.plane.slot) & (recent.size() - 1)];
          out[count] = face;
          count += !(last == face);
          last = face;
        }
        out.resize(count);
      });
}

/// Joins the parts and `more` into one list. The faces in `more`, which are sorted by cell, each go
/// after the part that has the same range of cells, so that without_repeats() finds repeats close
/// together.
CellFaces interleaved(std::vector<CellFaces> parts, const CellFaces& more) {
  std::vector<std::size_t> starts = {0};
  for (std::size_t k = 0; k + 1 < parts.size(); ++k) {
    const Slot last = parts[k].empty() ? 0 : parts[k].back().cell;
    const std::size_t end =
        std::ranges::upper_bound(more, last, {}, &CellFace::cell) - more.begin();
    starts.push_back(std::max(starts.back(), end));
  }
  starts.push_back(more.size());
  for_indices(parts.size(), 8, [&](std::size_t k) {
    parts[k].insert(parts[k].end(), more.data() + starts[k], more.data() + starts[k + 1]);
  });
  return joined(std::move(parts));
}

void sort_offers(CellFaces& offers, Slot slot_count) {
  if (offers.size() < 1024) return std::sort(offers.begin(), offers.end());
  const int shift = std::bit_width(slot_count / std::min<std::size_t>(offers.size() / 128, 1024));
  CellFaces sorted(offers.size());
  const std::vector<std::size_t> starts =
      distribute<CellFace>(offers, sorted, (std::size_t{slot_count} >> shift) + 1,
                           [&](const CellFace& offer) { return offer.cell >> shift; });
  for_indices(starts.size() - 1, 1, [&](std::size_t k) {
    std::sort(sorted.data() + starts[k], sorted.data() + starts[k + 1]);
  });
  offers = std::move(sorted);
}

}  // namespace

void Repair::check(Slot slot, CellFaces& changed_faces, CellFaces& introductions) {
  StoredCell& cell = diagram_.cells[slot];
  if (!cell.record) return;
  CellBuilder& builder = Workbench::local().builder;
  const bool kept = builder.remeasure(sites_, slot, cell);
  // A small facet of an added wall can be lost by all cells at once, and no disagreement between
  // cells would show that. So the cell is cut by the walls again.
  if (sites_.space->has_added_walls() && (!kept || touches_wall(*cell.record))) {
    if (kept) builder.load(sites_, slot, *cell.record);
    builder.doubt_all();
    builder.settle_walls();
    if (!builder.changed()) return;
  } else if (kept) {
    return;
  }
  StoredCell convex = builder.finish();
  list_changed_faces(slot, cell.record.get(), convex.record.get(), changed_faces, &introductions);
  replace(slot, std::move(convex), Work::repaired, nullptr);
}

template <class SlotOf>
bool Repair::follow_cells(std::size_t count, std::size_t block, SlotOf&& slot_of,
                          std::size_t budget) {
  constexpr std::size_t ahead = 4;
  std::vector<CellFaces> faces(count / block + 1);
  std::vector<CellFaces> introductions(faces.size());
  for_blocks(count, block, [&](std::size_t begin, std::size_t end) {
    CellFaces changed, met;
    for (std::size_t k = begin; k < end; ++k) {
      // Prefetching stops at the end of the block, as other threads replace the pointers beyond it.
      if (k + ahead < end) Record::prefetch(diagram_.cells[slot_of(k + ahead)].record.get());
      check(slot_of(k), changed, met);
    }
    faces[begin / block] = std::move(changed);
    introductions[begin / block] = std::move(met);
  });

  // Nearly all disagreements would be about a new face that both of its cells still lack. Cutting
  // by the introductions first avoids those. Only the planes that a cell does not have yet are
  // kept.
  for_indices(introductions.size(), 1, [&](std::size_t k) {
    std::erase_if(introductions[k], [&](const CellFace& offer) {
      const Record* record = diagram_.cells[offer.cell].record.get();
      return !record || record->find(offer.plane) != Skeleton::none;
    });
  });
  CellFaces offers = joined(std::move(introductions));
  return reconcile(interleaved(std::move(faces), cut_by(offers, false)), budget);
}

bool Repair::follow(std::span<const Slot> moved) {
  for (const Slot slot : moved) touch(slot);
  for (const Slot slot : neighbors_of(moved)) touch(slot);
  return follow_cells(
      log_.size(), cell_block, [&](std::size_t k) { return log_[k].slot; },
      8 * diagram_.size() + 4096);
}

bool Repair::follow_all() {
  return follow_cells(
      diagram_.slot_count(), 8 * cell_block, [](std::size_t k) { return static_cast<Slot>(k); },
      16 * diagram_.size() + 4096);
}

void Repair::cut_cell_by(std::span<const CellFace> offers, bool only_lost, CellFaces& faces) {
  const Slot slot = offers[0].cell;
  if (offers.back().plane == CellFace::afresh)
    return replace(slot, build(slot), Work::rebuilt, &faces);
  CellBuilder& builder = Workbench::local().builder;
  const Record& record = *diagram_.cells[slot].record;
  builder.load(sites_, slot, record);
  for (std::size_t k = 0; k < offers.size(); ++k) {
    if (k == 0 || offers[k] != offers[k - 1]) builder.clip(offers[k].plane);
  }
  if (!builder.changed()) return;
  if (!only_lost && sites_.space->has_added_walls()) builder.settle_walls();
  StoredCell cell = builder.finish();
  if (only_lost) list_lost_faces(slot, record, cell.record.get(), faces);
  replace(slot, std::move(cell), Work::repaired, only_lost ? nullptr : &faces);
}

CellFaces Repair::cut_by(CellFaces& offers, bool only_lost) {
  sort_offers(offers, diagram_.slot_count());
  for (std::size_t k = 0; scope_ == Scope::local && k < offers.size(); ++k) touch(offers[k].cell);
  return collect<CellFace, CellFaces>(offers.size(), offer_block, [&](std::size_t k, auto& out) {
    // All offers of a cell are handled at its first one.
    if (k > 0 && offers[k - 1].cell == offers[k].cell) return;
    std::size_t end = k + 1;
    while (end < offers.size() && offers[end].cell == offers[k].cell) ++end;
    cut_cell_by({&offers[k], end - k}, only_lost, out);
  });
}

bool Repair::reconcile(CellFaces faces, std::size_t budget) {
  while (!faces.empty()) {
    faces = without_repeats(faces);
    if (faces.size() > budget) return false;
    budget -= faces.size();
    BlankVector<std::uint8_t> is_disputed(faces.size());
    CellFaces offers =
        collect<CellFace, CellFaces>(faces.size(), face_block, [&](std::size_t k, auto& out) {
          prefetch_faces_after(diagram_, faces, k);
          is_disputed[k] = !agree(diagram_.cells, faces[k], out);
        });
    if (!std::ranges::contains(is_disputed, 1)) break;
    const CellFaces changed = cut_by(offers, false);
    if (changed.empty()) return false;
    // A disputed face is looked at again, as the cuts may leave one side without it.
    faces = collect<CellFace, CellFaces>(faces.size() + changed.size(), 8 * face_block,
                                         [&](std::size_t k, auto& out) {
                                           if (k >= faces.size()) {
                                             out.push_back(changed[k - faces.size()]);
                                           } else if (is_disputed[k] != 0) {
                                             out.push_back(faces[k]);
                                           }
                                         });
  }
  return fills_domain();
}

}  // namespace vorotide::detail
