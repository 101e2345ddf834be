// Repairing cells after sites are inserted or removed. The planes that matter are known here, so
// unlike in repair_motion.cpp the cells need not be compared with each other.

#include <algorithm>
#include <optional>
#include <set>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/repair.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t edit_block = 48;

/// Whether each face of the cell that is no wall leads to a different site, and none leads to an
/// image of the cell's own site.
bool has_distinct_neighbors(Slot slot, const Record& record, std::span<const Slot> neighbors) {
  std::size_t faces = 0;
  for (Record::Index k = 0; k < record.face_count(); ++k) faces += !record.face(k).is_wall();
  return faces == neighbors.size() && !std::ranges::binary_search(neighbors, slot);
}

}  // namespace

void Repair::take_plane_out(Slot slot, std::span<const Slot> gone, const NearSites* near,
                            std::span<const CellFace> offers) {
  const Record& record = *diagram_.cells[slot].record;
  CellBuilder& builder = Workbench::local().builder;
  builder.load(sites_, slot, record);
  // Cutting first leaves less of the old face to take out, and often none.
  for (const CellFace& offer : offers) builder.clip(offer.plane);
  builder.trust_all();
  Ref last{};
  for (Record::Index k = 0; k < record.face_count(); ++k) {
    const Ref face = record.face(k);
    if (near ? face.slot != gone[0] : !std::ranges::binary_search(gone, face.slot)) continue;
    last = face;
    if (builder.unclip(face)) continue;
    if (!near) return replace(slot, build(slot), Work::rebuilt, nullptr);
    pay_for_clipping(record.face_count());
    builder.start(sites_, slot);
    for (Record::Index other = 0; other < record.face_count(); ++other) {
      if (other != k) builder.clip(record.face(other));
    }
  }
  if (near) {
    for (const CellFace& offer : offers) builder.clip(offer.plane, true);
    // The freed space is the removed cell, so only that cell's planes can bound it.
    for (const Ref wall : near->walls()) builder.clip(wall, true);
    builder.settle_among(*near, last);
  } else {
    builder.clip_by_box();
    pay_for([&](Budget& budget) { builder.settle(budget); });
  }
  replace(slot, builder.finish(), Work::repaired, nullptr);
}

std::optional<NearSites> Repair::heirs(Slot gone, std::span<const Slot> neighbors) const {
  // A hidden site is no cell's neighbour, so only a search of the tree can find one that gets a
  // cell again.
  if (diagram_.census.hidden > 0 && (sites_.weighted || has_duplicate(sites_, gone, false)))
    return {};
  const Record* record = diagram_.cells[gone].record.get();
  // Each new vertex is compared with all heirs.
  constexpr Record::Index most_heirs = 2048;
  if (!record || record->face_count() > most_heirs ||
      !has_distinct_neighbors(gone, *record, neighbors))
    return {};
  std::vector<Ref> faces;
  record->list_faces(faces);
  return NearSites(sites_, gone, faces);
}

bool Repair::take_out(std::span<const Slot> gone) {
  std::vector<Slot> cells = neighbors_of(gone);
  const bool alone = scope_ == Scope::local && log_.size() == 1 && gone.size() == 1;
  const std::optional<NearSites> near = alone ? heirs(gone[0], cells) : std::nullopt;
  std::erase_if(cells, [&](Slot slot) { return std::ranges::binary_search(gone, slot); });
  for (const Slot slot : cells) touch(slot);
  for_indices(cells.size(), edit_block,
              [&](std::size_t k) { take_plane_out(cells[k], gone, near ? &*near : nullptr, {}); });
  for (const Slot slot : gone) diagram_.cells[slot] = {};

  while (!near && !cells.empty()) {
    cells = neighbors_of(cells);
    std::erase_if(cells, [&](Slot slot) { return diagram_.cells[slot].record != nullptr; });
    for (const Slot slot : cells) touch(slot);
    for_indices(cells.size(), edit_block,
                [&](std::size_t k) { replace(cells[k], build(cells[k]), Work::rebuilt, nullptr); });
  }
  return fills_domain();
}

void Repair::list_offers(Slot slot, const Record* record, CellFaces& offers) const {
  for (Record::Index face = 0; record && face < record->face_count(); ++face) {
    const Ref ref = record->face(face);
    // The other new cells are not stored yet, and need no cutting.
    if (ref.is_wall() || !diagram_.cells[ref.slot].record) continue;
    offers.push_back({ref.slot, {slot, -ref.image}});
    diagram_.prefetch(ref.slot);
    Record::prefetch(diagram_.cells[ref.slot].record.get());
  }
}

std::optional<StoredCell> Repair::build_if_cheap(Slot slot) {
  if (sites_.weighted || sites_.space->wraps()) return build(slot);
  Budget budget = {8 * search_allowance};
  StoredCell cell = Workbench::local().build(sites_, slot, budget);
  if (budget.is_spent()) return {};
  return cell;
}

// The cells that a new site cuts are connected through the vertices that it cuts off. The cell in
// which the site lies is one of them, and the walk starts there.
StoredCell Repair::follow_faces(Slot slot) {
  CellBuilder& builder = Workbench::local().builder;
  const Slot host = nearest_site(sites_, sites_.balls[slot].center, [&](Slot other) {
    return diagram_.cells[other].record != nullptr;
  });
  std::vector<Slot> neighbors;
  if (host != no_slot) neighbors.push_back(host);
  std::set<Slot> seen = {host};
  std::vector<Slot> rivals;
  for (std::size_t done = 0; done < neighbors.size(); ++done) {
    builder.load(sites_, neighbors[done], *diagram_.cells[neighbors[done]].record);
    rivals.clear();
    builder.list_rivals({slot}, rivals);
    std::ranges::copy_if(rivals, std::back_inserter(neighbors),
                         [&](Slot rival) { return seen.insert(rival).second; });
  }
  pay_for_clipping(neighbors.size());
  builder.start(sites_, slot);
  for (const Slot neighbor : neighbors) builder.clip({neighbor});
  builder.settle_walls();
  return builder.finish();
}

void Repair::admit(std::span<const Slot> arrived, std::span<std::optional<StoredCell>> built) {
  CellFaces offers;
  offers.reserve(16 * arrived.size());
  for (std::size_t k = 0; k < arrived.size(); ++k)
    list_offers(arrived[k], built[k]->record.get(), offers);
  CellFaces lost = cut_by(offers, true);
  empty_swallowed(std::move(lost), offers);
  for (std::size_t k = 0; k < arrived.size(); ++k) {
    replace(arrived[k], std::move(*built[k]), Work::rebuilt, nullptr);
  }
}

void Repair::admit_one_by_one(std::span<const Slot> arrived) {
  for (const Slot& slot : arrived) {
    std::optional<StoredCell> built = follow_faces(slot);
    admit({&slot, 1}, {&built, 1});
  }
}

bool Repair::put_in(std::span<const Slot> arrived) {
  std::vector<std::optional<StoredCell>> built(arrived.size());
  for_indices(arrived.size(), edit_block,
              [&](std::size_t k) { built[k] = build_if_cheap(arrived[k]); });
  const bool complete =
      std::ranges::all_of(built, [](const auto& cell) { return cell.has_value(); });
  complete ? admit(arrived, built) : admit_one_by_one(arrived);
  return fills_domain();
}

// Without weights and duplicates, no site loses its whole cell and no hidden site gets one. So each
// cell around the site needs only one visit.
bool Repair::relocate(Slot gone, const Site& site, std::vector<Slot>& taken) {
  if (sites_.weighted || !sites_.space->admits(site.ball.center) || is_taken(sites_, site.ball))
    return false;
  const std::vector<Slot> cells = neighbors_of({&gone, 1});
  const std::optional<NearSites> near = heirs(gone, cells);
  if (!near) return false;

  const Slot arrived = taken.emplace_back(diagram_.add_slot(site));
  touch(arrived, true);
  std::optional<StoredCell> built = build_if_cheap(arrived);
  CellFaces offers;
  offers.reserve(32);
  if (built) list_offers(arrived, built->record.get(), offers);
  std::ranges::sort(offers);
  for (const Slot slot : cells) {
    touch(slot);
    const auto own = std::ranges::equal_range(offers, slot, {}, &CellFace::cell);
    take_plane_out(slot, {&gone, 1}, &*near, own);
    offers.erase(own.begin(), own.end());
  }
  diagram_.cells[gone] = {};
  if (built) {
    cut_by(offers, true);
    replace(arrived, std::move(*built), Work::rebuilt, nullptr);
  } else {
    admit_one_by_one({&arrived, 1});
  }
  return true;
}

// A cell that has lost space to the new sites either borders on one of them or has nothing left.
void Repair::empty_swallowed(CellFaces lost, std::span<const CellFace> offers) {
  while (!lost.empty()) {
    const Slot slot = lost.back().plane.slot;
    lost.pop_back();
    if (std::ranges::binary_search(offers, slot, {}, &CellFace::cell) ||
        !diagram_.cells[slot].record)
      continue;
    touch(slot);
    replace(slot, {}, Work::repaired, &lost);
  }
}

}  // namespace vorotide::detail
