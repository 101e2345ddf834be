#pragma once

#include <functional>
#include <span>
#include <vector>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {

/// A tree of boxes over the cells of a complex, in any dimension, that follows their splits.
class CellTree {
 public:
  /// A box is its low corner followed by its high corner.
  using BoxTest = std::function<bool(std::span<const double> box)>;

  explicit CellTree(const IncidenceGraph& graph);

  /// The living cells whose box passes, sorted. A box that holds a passing box must pass.
  std::vector<NodeId> find(const IncidenceGraph& graph, const BoxTest& test) const;

  /// The box around all cells; empty if there never were any.
  std::span<const double> bounds() const {
    return branches_.empty() ? std::span<const double>() : box(0);
  }

  /// Makes the leaf of each divided cell a fork. Starts afresh whenever the cells have doubled.
  void update(const IncidenceGraph& graph, std::span<const Division> divisions);

 private:
  /// A leaf has a cell; otherwise the children are `first` and the branch after it.
  struct Branch {
    NodeId cell = no_node;
    std::uint32_t first = 0;
  };
  struct Item {
    double key;
    NodeId cell;
  };

  std::span<const double> box(std::size_t branch) const {
    return {boxes_.data() + 2 * space_ * branch, 2 * space_};
  }
  double* box_data(std::size_t branch) { return boxes_.data() + 2 * space_ * branch; }
  void build(std::uint32_t branch, std::span<Item> items, std::span<const double> cell_boxes);
  std::uint32_t fork(std::uint32_t branch);
  void set_leaf(std::uint32_t branch, NodeId cell);

  std::size_t space_;
  std::vector<Branch> branches_;
  std::vector<double> boxes_;
  std::vector<std::uint32_t> leaves_;
  std::size_t built_size_ = 0;
};

}  // namespace vorotide::detail
