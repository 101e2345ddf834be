#pragma once

#include <optional>
#include <span>
#include <vector>
#include <vorotide/voronoi/basics/batch.hpp>
#include <vorotide/voronoi/update/plan.hpp>

namespace vorotide::detail {

/// Owns a diagram and edits it, all or nothing: it checks a request in full, hands out ids, chooses
/// between repair and a fresh build, and puts the old sites back if anything throws.
class Editor {
 public:
  explicit Editor(Diagram diagram) : diagram_(std::move(diagram)) {}
  /// Restores an editor from the state that a restart has saved.
  Editor(Diagram diagram, std::uint32_t generation, std::vector<std::uint32_t> free_indices)
      : diagram_(std::move(diagram)),
        free_indices_(std::move(free_indices)),
        generation_(generation) {}

  const Diagram& diagram() const { return diagram_; }
  /// The generation of the newest ids.
  std::uint32_t generation() const { return generation_; }
  /// The indices of removed sites. The last ones are used again first.
  const std::vector<std::uint32_t>& free_indices() const { return free_indices_; }

  /// The indices that the next batch will give its new sites, if it inserts `count` of them.
  std::vector<std::size_t> next_indices(std::size_t count) const;

  /// Repairs a step even where a fresh build would be quicker. The cells are the same either way,
  /// and tests use this to show it.
  void repair_every_step() { repairs_every_step_ = true; }

  Changes apply(const Batch& batch);
  Changes move_all(std::span<const Point> positions, const Domain* domain);

 private:
  /// The sites that an edit really inserts and removes. Unlike the lists of a Plan, these leave out
  /// the sites that only change their slot.
  struct Turnover {
    std::vector<SiteId> inserted;
    std::vector<SiteId> removed;
  };

  void fold_edits(const Batch& batch, const Space& space, Plan& plan, Turnover& turnover) const;
  void name_new_sites(Plan& plan, Turnover& turnover) const;
  /// Turns the plan's list of moves into a ball for every slot.
  void spread_moves(Plan& plan) const;
  std::shared_ptr<const Space> space_if_new(const Domain* domain) const;

  Changes carry_out(Plan& plan, Turnover turnover);
  void exchange(Plan& plan) noexcept;
  std::optional<Changes> repair(Plan& plan, const Turnover& turnover, std::vector<Slot>& taken);
  /// Builds the diagram of the stored sites, leaving some slots out and adding others.
  void rebuild(std::span<const Slot> without, std::span<const Site> with, std::size_t index_bound);

  Diagram diagram_;
  std::vector<std::uint32_t> free_indices_;
  std::uint32_t generation_ = 0;
  bool repairs_every_step_ = false;
};

}  // namespace vorotide::detail
