#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/hard_cells.hpp>
#include <vorotide/voronoi/diagram/vertex_graph.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>

namespace vorotide::detail {
namespace {

/// Calls `visit(slot)` for each neighbour of a cell for which `waiting` is set.
template <class Visit>
void for_waiting_neighbors(const StoredCell& cell, const std::vector<bool>& waiting,
                           Visit&& visit) {
  for (Record::Index k = 0; cell.record && k < cell.record->face_count(); ++k) {
    const Ref face = cell.record->face(k);
    if (!face.is_wall() && waiting[face.slot]) visit(face.slot);
  }
}

/// Cuts a cell of the VertexGraph by the periodic images and added walls, which the graph leaves
/// out. The images that bound the cell `nearby` are likely to cut this one too, and are tried
/// first.
StoredCell completed(const Sites& sites, Slot slot, const Record& record, const Record* nearby) {
  CellBuilder& builder = Workbench::local().builder;
  builder.load(sites, slot, record);
  if (sites.space->wraps()) {
    for (Record::Index k = 0; nearby && k < nearby->face_count(); ++k) {
      if (nearby->face(k).image != 0) builder.clip(nearby->face(k));
    }
    builder.doubt_all();
    Budget unlimited;
    builder.settle(unlimited, Among::images);
  } else if (sites.space->has_added_walls()) {
    builder.doubt_all();
    builder.settle_walls();
  }
  return builder.finish();
}

}  // namespace

void build_hard_cells(Sites& sites, std::span<const Slot> hard, std::span<StoredCell> cells) {
  std::vector<bool> waiting(cells.size());
  for (const Slot slot : hard) waiting[slot] = true;
  // The graph gets the hard sites and the sites whose finished cells border on them. That includes
  // all neighbours of the hard sites.
  const std::vector<Slot> members =
      collect<Slot>(cells.size(), 4096, [&](std::size_t slot, auto& out) {
        bool belongs = waiting[slot];
        for_waiting_neighbors(cells[slot], waiting, [&](Slot) { belongs = true; });
        if (belongs) out.push_back(static_cast<Slot>(slot));
      });
  const bool has_other_cells =
      std::ranges::any_of(cells, [](const StoredCell& cell) { return cell.record != nullptr; });

  const VertexGraph graph(sites, members);
  if (sites.space->wraps() && 64 * hard.size() > cells.size())
    sites.tree.fit_discs(sites.balls, 0x1p-40 * sites.space->image_scale());
  for_blocks(members.size(), 64, [&](std::size_t begin, std::size_t end) {
    const Record* previous = nullptr;
    for (std::size_t member = begin; member < end; ++member) {
      const Slot slot = members[member];
      const Record::Ptr record = waiting[slot] ? graph.record_of(member) : nullptr;
      if (record) cells[slot] = completed(sites, slot, *record, previous);
      previous = cells[slot].record.get();
    }
  });
  sites.tree.drop_discs();
  if (!has_other_cells) return;

  // A hidden site may wrongly have got a cell, because the sites that hide it need not be in the
  // graph. No true cell has a face to such a site, and the true cells are connected by their faces.
  // So the hard cells that cannot be reached from the finished ones are dropped.
  std::vector<Slot> reached = members;
  std::erase_if(reached, [&](Slot slot) { return waiting[slot]; });
  for (std::size_t done = 0; done < reached.size(); ++done) {
    for_waiting_neighbors(cells[reached[done]], waiting, [&](Slot slot) {
      waiting[slot] = false;
      reached.push_back(slot);
    });
  }
  for (const Slot slot : hard) {
    if (waiting[slot]) cells[slot] = {};
  }
}

}  // namespace vorotide::detail
