// Checks requests and turns them into plans. Sites are changed only in editor_commit.cpp.

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/domain/same_domain.hpp>
#include <vorotide/voronoi/update/editor.hpp>

namespace vorotide::detail {
namespace {

bool same_ball(const Ball& a, const Ball& b) {
  return a.center == b.center && a.radius == b.radius;
}

/// If more than one site in this many moves, checking every cell costs less than finding the
/// affected ones.
constexpr std::size_t step_share = 24;

}  // namespace

std::shared_ptr<const Space> Editor::space_if_new(const Domain* domain) const {
  if (!domain || same_domain(*domain, diagram_.table.space->domain())) return nullptr;
  return std::make_shared<const Space>(*domain);
}

std::vector<std::size_t> Editor::next_indices(std::size_t count) const {
  const std::size_t reused = std::min(count, free_indices_.size());
  std::vector<std::size_t> indices(free_indices_.end() - static_cast<std::ptrdiff_t>(reused),
                                   free_indices_.end());
  // Ties within one generation are broken by index, so a site inserted earlier must get a lower
  // one.
  std::ranges::sort(indices);
  indices.resize(count);
  std::iota(indices.begin() + static_cast<std::ptrdiff_t>(reused), indices.end(),
            diagram_.entries.size());
  check_site_count(diagram_.entries.size() + indices.size() - reused);
  return indices;
}

void Editor::name_new_sites(Plan& plan, Turnover& turnover) const {
  const std::vector<std::size_t> indices = next_indices(plan.arriving.size());
  for (std::size_t k = 0; k < indices.size(); ++k) {
    plan.arriving[k].id = turnover.inserted.emplace_back(indices[k], generation_ + 1);
  }
}

void Editor::fold_edits(const Batch& batch, const Space& space, Plan& plan,
                        Turnover& turnover) const {
  using Edit = std::pair<Slot, const Batch::Edit*>;
  std::vector<Edit> edits;
  for (const Batch::Edit& edit : batch.edits_) {
    if (edit.kind == Batch::Kind::insert) {
      plan.arriving.push_back({{edit.position, edit.radius}, {}});
    } else {
      edits.emplace_back(diagram_.slot_of(edit.id), &edit);
    }
  }
  name_new_sites(plan, turnover);
  for (Site& site : plan.arriving)
    site.ball = checked_ball(space, site.ball.center, site.ball.radius, site.id);

  std::ranges::sort(edits);
  for (auto next = edits.begin(); next != edits.end();) {
    const Slot slot = next->first;
    const SiteId id = next->second->id;
    Ball ball = diagram_.table.balls[slot];
    bool removed = false;
    for (; next != edits.end() && next->first == slot; ++next) {
      const Batch::Edit& edit = *next->second;
      if (removed) throw InputError(fmt::format("site {} is edited after its removal", id.index()));
      removed = edit.kind == Batch::Kind::remove;
      if (edit.kind == Batch::Kind::move)
        ball = checked_ball(space, edit.position, ball.radius, id);
      if (edit.kind == Batch::Kind::set_radius)
        ball.radius = checked_ball(space, Point::Zero(), edit.radius, id).radius;
    }
    if (removed) {
      plan.leaving.push_back(slot);
      turnover.removed.push_back(id);
    } else if (!same_ball(ball, diagram_.table.balls[slot])) {
      plan.moves.push_back({slot, ball});
    }
  }
}

void Editor::spread_moves(Plan& plan) const {
  const Sites& sites = diagram_.table;
  plan.balls = sites.balls;
  plan.has_new_radii = true;
  for (const Move& move : plan.moves) plan.balls[move.slot] = move.ball;
  plan.moves.clear();
  for (Slot slot = 0; plan.space && slot < diagram_.slot_count(); ++slot) {
    if (sites.roles[slot] == Role::vacant || std::ranges::binary_search(plan.leaving, slot))
      continue;
    Ball& ball = plan.balls[slot];
    ball = checked_ball(*plan.space, ball.center, ball.radius, sites.ids[slot]);
  }
}

Changes Editor::apply(const Batch& batch) {
  if (diagram_.table.tree.worn()) diagram_.sort_again();
  Plan plan{space_if_new(batch.domain_ ? &*batch.domain_ : nullptr)};
  Turnover turnover;
  fold_edits(batch, plan.space ? *plan.space : *diagram_.table.space, plan, turnover);
  if (plan.space || plan.moves.size() > diagram_.size() / step_share + 1) spread_moves(plan);
  return carry_out(plan, std::move(turnover));
}

Changes Editor::move_all(std::span<const Point> positions, const Domain* domain) {
  if (positions.size() != diagram_.entries.size()) {
    throw InputError(fmt::format("move_all needs {} positions, one for each index, but has {}",
                                 diagram_.entries.size(), positions.size()));
  }
  if (diagram_.table.tree.worn()) diagram_.sort_again();
  const Sites& sites = diagram_.table;
  Plan plan{space_if_new(domain)};
  const Space& space = plan.space ? *plan.space : *sites.space;
  plan.balls.resize(diagram_.slot_count());
  std::atomic<std::size_t> moved = 0;
  try {
    for_blocks(diagram_.slot_count(), 2048, [&](std::size_t begin, std::size_t end) {
      constexpr std::size_t ahead = 16;
      std::size_t count = 0;
      for (std::size_t slot = begin; slot < end; ++slot) {
        if (slot + ahead < end) prefetch_line(&positions[sites.ids[slot + ahead]]);
        const SiteId id = sites.ids[slot];
        const Ball& ball = sites.balls[slot];
        plan.balls[slot] = sites.roles[slot] == Role::vacant
                               ? ball
                               : checked_ball(space, positions[id], ball.radius, id);
        count += !same_ball(plan.balls[slot], ball);
      }
      moved += count;
    });
  } catch (const Error&) {
    // Which bad site a thread meets first is chance. Checking again in order makes the message
    // always name the same site.
    for (const SiteId id : diagram_.ids()) checked_ball(space, positions[id], 0, id);
    throw;
  }

  if (!plan.space && moved <= diagram_.size() / step_share) {
    for (Slot slot = 0; slot < diagram_.slot_count(); ++slot) {
      if (!same_ball(plan.balls[slot], sites.balls[slot]))
        plan.moves.push_back({slot, plan.balls[slot]});
    }
    plan.balls.clear();
  }
  return carry_out(plan, {});
}

}  // namespace vorotide::detail
