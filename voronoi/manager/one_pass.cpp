#include <atomic>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/source.hpp>
#include <vorotide/voronoi/manager/one_pass.hpp>
#include <vorotide/voronoi/update/workbench.hpp>

namespace vorotide::detail {
namespace {

enum class Thinness : std::uint8_t { unknown, thin, stout };

/// The cells of a run of slots. Of the others it knows only whether they are thin.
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

  void build(SiteTree::NodeId leaf) {
    Workbench& bench = Workbench::local();
    bench.candidates.gather_leaf(sites_, leaf);
    for (const Slot slot : sites_.tree.members(sites_.tree[leaf])) {
      bench.builder.build(sites_, slot, bench.candidates, false);
      note(slot, cells_[slot - first_] = bench.builder.finish());
    }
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
};

}  // namespace

void visit_cells_once(const Sites& sites, const std::function<void(const Cell&)>& visit) {
  const SiteTree& tree = sites.tree;
  const std::vector<SiteTree::NodeId> leaves = tree.leaves();
  std::vector<std::atomic<Thinness>> thinness(sites.balls.size());
  // In a new tree a leaf's members are the slots from its `first` on.
  for_blocks(leaves.size(), 32, [&](std::size_t begin, std::size_t end) {
    const SiteTree::Node& last = tree[leaves[end - 1]];
    CellRun run(sites, thinness, tree[leaves[begin]].first, last.first + last.count);
    for (std::size_t k = begin; k < end; ++k) run.build(leaves[k]);
    run.visit_all(visit);
  });
  const Slot inside = tree.root().count;
  for_blocks(sites.balls.size() - inside, 1024, [&](std::size_t begin, std::size_t end) {
    CellRun(sites, thinness, inside + begin, inside + end).visit_all(visit);
  });
}

}  // namespace vorotide::detail
