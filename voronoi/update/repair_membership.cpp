// Cells after sites come and go. Which planes matter is known here, so no agreement is sought.

#include <algorithm>
#include <optional>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/search/queries.hpp>
#include <vorotide/voronoi/update/repair.hpp>
#include <vorotide/voronoi/update/workbench.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t edit_block = 48;

/// Whether no site lies beyond two faces of the cell, and not its own beyond any.
bool has_distinct_neighbors(Slot slot, const Record& record, std::span<const Slot> neighbors) {
  std::size_t faces = 0;
  for (Record::Index k = 0; k < record.face_count(); ++k) faces += !record.face(k).is_wall();
  return faces == neighbors.size() && !std::ranges::binary_search(neighbors, slot);
}

}  // namespace

void Repair::take_plane_out(Slot slot, std::span<const Slot> gone, const NearSites* near) {
  const Record& record = *diagram_.cells[slot].record;
  Workbench& bench = Workbench::local();
  CellBuilder& builder = bench.builder;
  builder.load(sites_, slot, record);
  Ref last{};
  for (Record::Index k = 0; k < record.face_count(); ++k) {
    const Ref face = record.face(k);
    if (near ? face.slot != gone[0] : !std::ranges::binary_search(gone, face.slot)) continue;
    if (!builder.unclip(face))
      return replace(slot, bench.build(sites_, slot), Work::rebuilt, nullptr);
    last = face;
  }
  if (near) {
    // The freed space is the removed cell, so only that cell's planes can bound it.
    for (const Ref wall : near->walls()) builder.clip(wall, true);
    builder.settle_among(*near, last);
  } else {
    builder.clip_by_box();
    builder.settle();
  }
  replace(slot, builder.finish(), Work::repaired, nullptr);
}

bool Repair::take_out(std::span<const Slot> gone) {
  std::vector<Slot> cells = neighbors_of(gone);
  // Nobody lists a hidden site as a neighbour: only the tree can find one that returns.
  const bool may_return =
      scope_ == Scope::everything || log_.size() > gone.size() || gone.size() > 1 ||
      (diagram_.census.hidden > 0 && (sites_.weighted || has_twin(sites_, gone[0], false)));
  const Record* removed = diagram_.cells[gone[0]].record.get();
  const bool simple = !may_return && removed && !removed->is_large() &&
                      has_distinct_neighbors(gone[0], *removed, cells);
  std::optional<NearSites> near;
  if (simple) {
    std::vector<Ref> faces;
    removed->list_faces(faces);
    near.emplace(sites_, gone[0], faces);
  }
  std::erase_if(cells, [&](Slot slot) { return std::ranges::binary_search(gone, slot); });
  for (const Slot slot : cells) touch(slot);
  for_indices(cells.size(), edit_block,
              [&](std::size_t k) { take_plane_out(cells[k], gone, near ? &*near : nullptr); });
  for (const Slot slot : gone) diagram_.cells[slot] = {};

  while (!simple && !cells.empty()) {
    cells = neighbors_of(cells);
    std::erase_if(cells, [&](Slot slot) { return diagram_.cells[slot].record != nullptr; });
    for (const Slot slot : cells) touch(slot);
    for_indices(cells.size(), edit_block, [&](std::size_t k) {
      replace(cells[k], Workbench::local().build(sites_, cells[k]), Work::rebuilt, nullptr);
    });
  }
  return fills_domain();
}

bool Repair::put_in(std::span<const Slot> arrived) {
  std::vector<StoredCell> built(arrived.size());
  std::vector<Link> offers =
      collect<Link>(arrived.size(), edit_block, [&](std::size_t k, auto& out) {
        built[k] = Workbench::local().build(sites_, arrived[k]);
        const Record* record = built[k].record.get();
        for (Record::Index face = 0; record && face < record->face_count(); ++face) {
          const Ref ref = record->face(face);
          // The other new cells are not stored yet, and need no cutting.
          if (ref.is_wall() || !diagram_.cells[ref.slot].record) continue;
          out.push_back({ref.slot, {arrived[k], -ref.image}});
          diagram_.prefetch(ref.slot);
          Record::prefetch(diagram_.cells[ref.slot].record.get());
        }
      });
  std::vector<Link> lost = cut_by(offers, true);
  empty_swallowed(std::move(lost), offers);
  for (std::size_t k = 0; k < arrived.size(); ++k) {
    replace(arrived[k], std::move(built[k]), Work::rebuilt, nullptr);
  }
  return fills_domain();
}

// A cell that has lost space to the new sites either borders on one of them or has nothing left.
void Repair::empty_swallowed(std::vector<Link> lost, std::span<const Link> offers) {
  while (!lost.empty()) {
    const Slot slot = lost.back().plane.slot;
    lost.pop_back();
    if (std::ranges::binary_search(offers, slot, {}, &Link::cell) || !diagram_.cells[slot].record)
      continue;
    touch(slot);
    replace(slot, {}, Work::repaired, &lost);
  }
}

}  // namespace vorotide::detail
