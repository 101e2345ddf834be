#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/source.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>
#include <vorotide/voronoi/manager/one_pass.hpp>

namespace vorotide::detail {
namespace {

enum class Thinness : std::uint8_t { unknown, thin, stout };

/// The cells of a range of slots. Of any other cell it can tell only whether that is thin.
class CellRun final : public CellSource {
 public:
  CellRun(const Sites& sites, std::span<std::atomic<Thinness>> thinness, Slot first, Slot end)
      : sites_(sites), thinness_(thinness), first_(first), cells_(end - first) {}

  const Sites& sites() const override { return sites_; }
  const StoredCell& stored(Slot slot) const override { return cells_[slot - first_]; }

  bool is_thin(Slot slot) const override {
    if (thinness_[slot].load(std::memory_order_relaxed) == Thinness::unknown) {
      note(slot, Workbench::local().build(sites_, slot));
    }
    return thinness_[slot].load(std::memory_order_relaxed) == Thinness::thin;
  }

  bool build(SiteTree::NodeId leaf) {
    Workbench& bench = Workbench::local();
    bench.candidates.gather_leaf(sites_, leaf);
    for (const Slot slot : sites_.tree.members(sites_.tree[leaf])) {
      budget_.left += 2 * search_allowance;
      bench.builder.build(sites_, slot, bench.candidates, budget_);
      if (budget_.is_spent()) return false;
      note(slot, cells_[slot - first_] = bench.builder.finish());
    }
    return true;
  }

  void visit_all(const std::function<void(const Cell&)>& visit) const {
    for (Slot k = 0; k < cells_.size(); ++k) visit(view(first_ + k));
  }

 private:
  void note(Slot slot, const StoredCell& cell) const {
    const bool thin = cell.record && cell.record->traits.thin;
    thinness_[slot].store(thin ? Thinness::thin : Thinness::stout, std::memory_order_relaxed);
  }

  const Sites& sites_;
  std::span<std::atomic<Thinness>> thinness_;
  Slot first_;
  std::vector<StoredCell> cells_;
  /// Generous, as giving up costs the memory of a whole diagram.
  Budget budget_ = {65536};
};

}  // namespace

std::vector<SiteId> visit_cells_once(const Sites& sites,
                                     const std::function<void(const Cell&)>& visit) {
  const SiteTree& tree = sites.tree;
  const std::vector<SiteTree::NodeId> leaves = tree.leaves();
  std::vector<std::atomic<Thinness>> thinness(sites.balls.size());
  // In a new tree a leaf's members are the slots from its `first` on.
  constexpr std::size_t run_size = 32;
  std::vector<SiteId> left_out =
      collect<SiteId>((leaves.size() + run_size - 1) / run_size, 1, [&](std::size_t k, auto& out) {
        const auto own = std::span(leaves).subspan(
            k * run_size, std::min(run_size, leaves.size() - k * run_size));
        const Slot first = tree[own.front()].first;
        const Slot end = tree[own.back()].first + tree[own.back()].count;
        CellRun run(sites, thinness, first, end);
        if (std::ranges::all_of(own, [&](SiteTree::NodeId leaf) { return run.build(leaf); })) {
          run.visit_all(visit);
        } else {
          out.insert(out.end(), sites.ids.begin() + first, sites.ids.begin() + end);
        }
      });
  const Slot inside = tree.root().count;
  for_blocks(sites.balls.size() - inside, 1024, [&](std::size_t begin, std::size_t end) {
    CellRun(sites, thinness, inside + begin, inside + end).visit_all(visit);
  });
  return left_out;
}

}  // namespace vorotide::detail
