// Carries out plans, by repairing the cells or by building the diagram afresh.

#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/builder.hpp>
#include <vorotide/voronoi/diagram/repair.hpp>
#include <vorotide/voronoi/update/editor.hpp>

namespace vorotide::detail {
namespace {

template <class Item>
void make_room_for(std::vector<Item>& list, std::size_t more) {
  if (list.size() + more > list.capacity()) list.reserve(list.size() + more + list.size() / 8 + 16);
}

void note_radii(Sites& sites, const Plan& plan) {
  const auto differs = [&](const Ball& ball) { return ball.radius != sites.common_radius; };
  sites.weighted = sites.weighted ||
                   (plan.has_new_radii && std::ranges::any_of(plan.balls, differs)) ||
                   std::ranges::any_of(plan.moves, differs, &Move::ball) ||
                   std::ranges::any_of(plan.arriving, differs, &Site::ball);
}

bool follow_step(Diagram& diagram, Plan& plan, Repair& repair) {
  prepare_step(diagram, plan);
  if (!few_edits(diagram, plan)) return false;
  if (plan.space) diagram.census.cover = diagram.cover(diagram.whole_domain());
  std::vector<Slot> hidden;
  for (Slot slot = 0; diagram.census.hidden > 0 && slot < diagram.slot_count(); ++slot) {
    if (diagram.is_hidden(slot)) hidden.push_back(slot);
  }
  if (!repair.follow_all()) return false;
  std::erase_if(hidden, [&](Slot slot) { return !diagram.is_hidden(slot); });
  return hidden.empty() || repair.put_in(hidden);
}

bool follow_moves(Diagram& diagram, const Plan& plan, Repair& repair) {
  if (plan.moves.empty()) return true;
  std::vector<Slot> moved;
  for (const Move& move : plan.moves) {
    moved.push_back(move.slot);
    if (diagram.table.roles[move.slot] == Role::inside)
      diagram.table.tree.update(move.slot, diagram.table.balls);
  }
  return repair.follow(moved);
}

bool follow_turnover(Diagram& diagram, const Plan& plan, Repair& repair, std::vector<Slot>& taken) {
  if (!plan.leaving.empty() && !repair.take_out(plan.leaving)) return false;
  std::vector<Slot> inside;
  for (const Site& site : plan.arriving) {
    const Slot slot = taken.emplace_back(diagram.add_slot(site));
    repair.touch(slot, true);
    if (diagram.table.roles[slot] == Role::inside) inside.push_back(slot);
  }
  return inside.empty() || repair.put_in(inside);
}

/// The status of a site without a cell is `duplicate` or `empty`, depending on which other sites
/// have the same ball. So this marks as changed all sites that share a ball with an edited site,
/// before or after the edit. The plan must hold the old balls, as it does after Editor::exchange().
void touch_companions(const Diagram& diagram, const Plan& plan, Repair& repair) {
  const Sites& sites = diagram.table;
  if (plan.moves_all() || !sites.weighted || diagram.census.hidden == 0) return;
  std::vector<Slot> companions;
  for (const Slot slot : plan.leaving) list_sites_at(sites, sites.balls[slot], companions);
  for (const Site& site : plan.arriving) list_sites_at(sites, site.ball, companions);
  for (const Move& move : plan.moves) {
    list_sites_at(sites, move.ball, companions);
    list_sites_at(sites, sites.balls[move.slot], companions);
  }
  for (const Slot slot : companions) repair.touch(slot);
}

}  // namespace

void Editor::exchange(Plan& plan) noexcept {
  Sites& sites = diagram_.table;
  if (plan.space) std::swap(sites.space, plan.space);
  if (plan.moves_all()) std::swap(sites.balls, plan.balls);
  for (Move& move : plan.moves) std::swap(sites.balls[move.slot], move.ball);
}

void Editor::rebuild(std::span<const Slot> without, std::span<const Site> with,
                     std::size_t index_bound) {
  const Sites& sites = diagram_.table;
  std::vector<Role> roles = sites.roles;
  for (const Slot slot : without) roles[slot] = Role::vacant;
  // The sites of each block of slots follow those of the blocks before.
  constexpr std::size_t block = 2048;
  std::vector<std::size_t> starts(roles.size() / block + 2);
  for_blocks(roles.size(), block, [&](std::size_t begin, std::size_t end) {
    starts[begin / block + 1] =
        end - begin - std::count(&roles[begin], roles.data() + end, Role::vacant);
  });
  sum_in_place(std::span(starts));
  BlankVector<Site> list(starts.back() + with.size());
  for_blocks(roles.size(), block, [&](std::size_t begin, std::size_t end) {
    for (std::size_t slot = begin, next = starts[begin / block]; slot < end; ++slot) {
      if (roles[slot] != Role::vacant) list[next++] = {sites.balls[slot], sites.ids[slot]};
    }
  });
  std::ranges::copy(with, list.data() + starts.back());
  Diagram fresh(sites.space, list, index_bound, sites.tolerance, sites.ages);
  diagram_.drop_cells();
  diagram_ = std::move(fresh);
}

std::optional<Changes> Editor::repair(Plan& plan, const Turnover& turnover,
                                      std::vector<Slot>& taken) {
  Sites& sites = diagram_.table;
  Repair repair(diagram_, plan.moves_all() ? Repair::Scope::everything : Repair::Scope::local);
  if (!(plan.moves_all() ? follow_step(diagram_, plan, repair)
                         : follow_moves(diagram_, plan, repair)))
    return {};

  for (const Slot slot : plan.leaving) {
    repair.touch(slot);
    if (sites.roles[slot] == Role::inside) sites.tree.erase(slot);
  }
  taken.reserve(plan.arriving.size());
  if (!(plan.is_one_jump() && repair.relocate(plan.leaving[0], plan.arriving[0], taken)) &&
      !follow_turnover(diagram_, plan, repair, taken))
    return {};

  touch_companions(diagram_, plan, repair);

  for (const SiteId id : turnover.removed) diagram_.entries[id].slot = no_slot;
  for (const Slot slot : taken)
    diagram_.entries[sites.ids[slot]] = {slot, sites.ids[slot].generation()};
  make_room_for(diagram_.free_slots, plan.leaving.size());
  for (const Slot slot : plan.leaving) {
    sites.roles[slot] = Role::vacant;
    diagram_.work[slot] = Work::kept;
    diagram_.free_slots.push_back(slot);
  }
  return repair.finish();
}

Changes Editor::carry_out(Plan& plan, Turnover turnover) {
  const std::size_t old_bound = diagram_.entries.size();
  const std::size_t reused = std::min(turnover.inserted.size(), free_indices_.size());
  const std::size_t new_bound = old_bound + turnover.inserted.size() - reused;
  make_room_for(free_indices_, turnover.removed.size());
  make_room_for(diagram_.entries, new_bound - old_bound);
  note_radii(diagram_.table, plan);
  separate_jumps(diagram_, plan);
  std::ranges::sort(plan.leaving);

  std::optional<Changes> changes;
  std::vector<Slot> taken;
  bool disturbed = false;
  exchange(plan);
  try {
    disturbed = diagram_.table.tree.root().count > 0 && few_edits(diagram_, plan) &&
                (!plan.space || plan.space->resembles(*diagram_.table.space)) &&
                (!plan.moves_all() || repairs_every_step_ || most_cells_last(diagram_));
    try {
      if (disturbed) {
        diagram_.entries.resize(new_bound);
        changes = repair(plan, turnover, taken);
      }
    } catch (const CellBuilder::Tangled&) {
      // A cell can pass every local check and still wind twice around its site.
      changes.reset();
    } catch (const Repair::TooDear&) {
      changes.reset();
    }
    if (!changes) {
      changes.emplace().cells.reserve(new_bound);
      std::vector<Slot> without = plan.leaving;
      without.insert(without.end(), taken.begin(), taken.end());
      rebuild(without, plan.arriving, new_bound);
      diagram_.list_ids(changes->cells);
      changes->rebuilt = changes->cells.size();
    }
  } catch (...) {
    exchange(plan);
    if (disturbed) {
      // Slots added meanwhile have no old ball, and are left out.
      diagram_.table.balls.resize(diagram_.slot_count(), Ball{Point::Zero(), 0});
      for (const Slot slot : plan.leaving) diagram_.table.roles[slot] = Role::inside;
      rebuild(taken, {}, old_bound);
    }
    throw;
  }

  free_indices_.resize(free_indices_.size() - reused);
  for (const SiteId id : turnover.removed)
    free_indices_.push_back(static_cast<std::uint32_t>(id.index()));
  generation_ += !turnover.inserted.empty();
  changes->inserted = std::move(turnover.inserted);
  return std::move(*changes);
}

}  // namespace vorotide::detail
