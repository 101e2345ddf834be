#pragma once

#include <optional>
#include <span>
#include <vector>
#include <vorotide/voronoi/manager/batch.hpp>
#include <vorotide/voronoi/update/plan.hpp>

namespace vorotide::detail {

/// Owns a diagram and edits it, all or nothing: it checks a request in full, hands out ids, chooses
/// between repair and a fresh build, and puts the old sites back if anything throws.
class Editor {
 public:
  explicit Editor(Diagram diagram) : diagram_(std::move(diagram)) {}

  const Diagram& diagram() const { return diagram_; }

  /// The indices that the next batch gives its new sites, if it has that many.
  std::vector<std::size_t> next_indices(std::size_t count) const;

  Changes apply(const Batch& batch);
  Changes move_all(std::span<const Point> positions, const Domain* domain);

 private:
  /// The sites that an edit makes and ends for good.
  struct Turnover {
    std::vector<SiteId> inserted;
    std::vector<SiteId> removed;
  };

  void fold_edits(const Batch& batch, const Space& space, Plan& plan, Turnover& turnover) const;
  void name_new_sites(Plan& plan, Turnover& turnover) const;
  /// Turns the plan's list of moves into a ball for every slot.
  void spread_moves(Plan& plan);
  std::shared_ptr<const Space> space_if_new(const Domain* domain) const;

  Changes carry_out(Plan& plan, Turnover turnover);
  void exchange(Plan& plan) noexcept;
  std::optional<Changes> repair(Plan& plan, const Turnover& turnover, std::vector<Slot>& taken);
  /// Builds the diagram of the stored sites, leaving some slots out and adding others.
  void rebuild(std::span<const Slot> without, std::span<const Site> with, std::size_t index_bound);

  Diagram diagram_;
  std::vector<std::uint32_t> free_indices_;
  std::uint32_t generation_ = 0;
  /// Kept between steps, as fresh memory for it would cost a good part of a small step.
  std::vector<Ball> spare_balls_;
};

}  // namespace vorotide::detail
