#include <fmt/core.h>

#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/update/agreement.hpp>
#include <vorotide/voronoi/update/validate.hpp>
#include <vorotide/voronoi/update/workbench.hpp>

namespace vorotide::detail {
namespace {

/// What is wrong with the bookkeeping of a slot, or null.
const char* site_fault(const Diagram& diagram, Slot slot) {
  const Sites& sites = diagram.table;
  const bool inside = sites.roles[slot] == Role::inside;
  if (!inside && diagram.cells[slot].record) return "takes no part but has a cell";
  if (sites.roles[slot] == Role::vacant) return nullptr;
  if (diagram.find(sites.ids[slot]) != slot) return "is not where its id says";
  const Ball& ball = sites.balls[slot];
  if (sites.space->contains(ball.center) != inside) return "is on the wrong side of a wall";
  if (!inside) return nullptr;

  SiteTree::NodeId id = sites.tree.leaf_of(slot);
  if (std::ranges::count(sites.tree.members(sites.tree[id]), slot) != 1)
    return "is not in its leaf";
  for (;; id = sites.tree[id].parent) {
    const SiteTree::Node& node = sites.tree[id];
    if ((ball.center.array() < node.low.array()).any() ||
        (ball.center.array() > node.high.array()).any() || ball.radius > node.largest_radius) {
      return "is outside a box of the tree";
    }
    if (id == 0) return nullptr;
  }
}

/// What is wrong with the cell of a site inside, or null.
const char* cell_fault(const Diagram& diagram, Slot slot) {
  const Sites& sites = diagram.table;
  const StoredCell& cell = diagram.cells[slot];
  Workbench& bench = Workbench::local();
  if (!cell.record) return bench.build(sites, slot).record ? "should have a cell" : nullptr;

  std::vector<CellFace> offers;
  for (Record::Index k = 0; k < cell.record->face_count(); ++k) {
    const Ref face = cell.record->face(k);
    if (face.is_wall()) continue;
    const Record* other = diagram.cells[face.slot].record.get();
    if (!other) return "borders on a site without a cell";
    if (!agree(diagram.cells, {slot, face}, offers))
      return "disagrees with a neighbour about a face";
  }
  if (!bench.builder.is_convex(sites, slot, *cell.record)) return "has a cell that is not convex";

  CellBuilder& builder = bench.builder;
  builder.load(sites, slot, *cell.record);
  builder.doubt_all();
  builder.clip_by_box();
  builder.settle(true);
  if (builder.changed()) return "has a cell that reaches into another or past a wall";
  const StoredCell again = builder.finish();
  const bool measured =
      again.record->traits.unbounded || std::abs(again.volume - cell.volume) <= 1e-10 * cell.volume;
  return measured ? nullptr : "has a stale volume";
}

}  // namespace

void validate(const Diagram& diagram) {
  using Fault = std::pair<Slot, const char*>;
  const std::vector<Fault> faults =
      collect<Fault>(diagram.slot_count(), 256, [&](std::size_t number, auto& out) {
        const auto slot = static_cast<Slot>(number);
        const char* fault = site_fault(diagram, slot);
        if (!fault && diagram.table.roles[slot] == Role::inside) fault = cell_fault(diagram, slot);
        if (fault) out.emplace_back(slot, fault);
      });
  if (!faults.empty()) {
    throw InvariantError(
        fmt::format("site {} {}", diagram.table.ids[faults[0].first].index(), faults[0].second));
  }
  const Diagram::Census census = diagram.take_census();
  if (census.hidden != diagram.census.hidden)
    throw InvariantError("the count of hidden sites is stale");
  if (diagram.table.tree.root().count == 0) return;
  const double expected = diagram.domain_volume();
  if (!(std::abs(census.volume - expected) <= 1e-9 * expected)) {
    throw InvariantError(fmt::format("the cells add up to {}, not {}", census.volume, expected));
  }
}

}  // namespace vorotide::detail
