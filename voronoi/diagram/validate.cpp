#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/agreement.hpp>
#include <vorotide/voronoi/diagram/validate.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>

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
  if (sites.space->admits(ball.center) != inside) return "is on the wrong side of a wall";
  if (!inside) return nullptr;

  SiteTree::NodeId id = sites.tree.leaf_of(slot);
  if (!sites.tree[id].is_leaf() ||
      std::ranges::count(sites.tree.members(sites.tree[id]), slot) != 1)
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

/// What keeps the cell of a site inside from being convex and fitting its neighbours, or null.
const char* agreement_fault(const Diagram& diagram, Slot slot) {
  const StoredCell& cell = diagram.cells[slot];
  if (!cell.record) return nullptr;

  CellFaces offers;
  for (Record::Index k = 0; k < cell.record->face_count(); ++k) {
    const Ref face = cell.record->face(k);
    if (face.is_wall()) continue;
    const Record* other = diagram.cells[face.slot].record.get();
    if (!other) return "borders on a site without a cell";
    if (!agree(diagram.cells, {slot, face}, offers))
      return "disagrees with a neighbour about a face";
  }
  const bool is_convex = Workbench::local().builder.is_convex(diagram.table, slot, *cell.record);
  return is_convex ? nullptr : "has a cell that is not convex";
}

/// Anything that is wrong with the cell of a site inside, or null.
const char* cell_fault(const Diagram& diagram, Slot slot) {
  const Sites& sites = diagram.table;
  const StoredCell& cell = diagram.cells[slot];
  Workbench& bench = Workbench::local();
  if (!cell.record) return bench.build(sites, slot).record ? "should have a cell" : nullptr;
  if (const char* fault = agreement_fault(diagram, slot)) return fault;

  CellBuilder& builder = bench.builder;
  builder.load(sites, slot, *cell.record);
  builder.doubt_all();
  builder.clip_by_box();
  // Agreement on faces and a single cover of the domain already prove the diagram. This search is a
  // second proof, which is expensive for sites on a surface, and so has a budget.
  Budget budget = {32 * search_allowance};
  builder.settle(budget);
  if (builder.changed()) return "has a cell that reaches into another or past a wall";
  const StoredCell again = builder.finish();
  const bool measured =
      again.volume == cell.volume || std::abs(cell.volume / again.volume - 1) <= 1e-10;
  return measured ? nullptr : "has a stale volume";
}

void check_each_site(const Diagram& diagram, const char* (*fault_of_cell)(const Diagram&, Slot)) {
  using Fault = std::pair<Slot, const char*>;
  const std::vector<Fault> faults =
      collect<Fault>(diagram.slot_count(), 256, [&](std::size_t number, auto& out) {
        const auto slot = static_cast<Slot>(number);
        const char* fault = site_fault(diagram, slot);
        if (!fault && diagram.table.roles[slot] == Role::inside)
          fault = fault_of_cell(diagram, slot);
        if (fault) out.emplace_back(slot, fault);
      });
  if (!faults.empty()) {
    throw InvariantError(
        fmt::format("site {} {}", diagram.table.ids[faults[0].first].index(), faults[0].second));
  }
}

}  // namespace

void validate_agreement(const Diagram& diagram) { check_each_site(diagram, agreement_fault); }

void validate(const Diagram& diagram) {
  check_each_site(diagram, cell_fault);
  const Diagram::Census census = diagram.take_census();
  if (census.hidden != diagram.census.hidden)
    throw InvariantError("the count of hidden sites is stale");
  if (diagram.table.tree.root().count == 0) return;
  const auto compare = [](double total, double expected, const char* what) {
    if (total == expected || std::abs(total / expected - 1) <= 1e-9) return;
    throw InvariantError(fmt::format("the cells' {} add up to {}, not {}", what, total, expected));
  };
  const StoredCell whole = diagram.whole_domain();
  double volume = 0;
  for (const StoredCell& cell : diagram.cells) volume += cell.volume;
  compare(volume, whole.volume, "volumes");
  compare(census.cover, diagram.cover(whole), "shares of the domain");
}

}  // namespace vorotide::detail
