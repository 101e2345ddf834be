#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>
#include <vorotide/lib/complex/cell_tree.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>

namespace vorotide::detail {
namespace {

void clear_box(double* box, std::size_t space) {
  std::fill_n(box, space, std::numeric_limits<double>::infinity());
  std::fill_n(box + space, space, -std::numeric_limits<double>::infinity());
}

void fit_box(const IncidenceGraph& graph, NodeId cell, double* box) {
  clear_box(box, graph.space());
  enclose(graph, graph.dimension(), cell, box);
}

}  // namespace

CellTree::CellTree(const IncidenceGraph& graph) : space_(graph.space()) {
  std::vector<Item> items;
  for (const NodeId cell : graph.nodes(graph.dimension())) items.push_back({0, cell});
  if (items.empty()) return;
  const std::size_t bound = graph.bound(graph.dimension());
  std::vector<double> cell_boxes(2 * space_ * bound);
  tbb::parallel_for(std::size_t{0}, items.size(), [&](std::size_t i) {
    fit_box(graph, items[i].cell, &cell_boxes[2 * space_ * items[i].cell]);
  });
  // Spare room, so that the first splits do not pay for moving the whole tree.
  leaves_.reserve(2 * bound);
  branches_.reserve(3 * items.size());
  boxes_.reserve(2 * space_ * branches_.capacity());
  leaves_.resize(bound);
  branches_.resize(1);
  boxes_.resize(2 * space_);
  build(0, items, cell_boxes);
  built_size_ = branches_.size();
}

void CellTree::build(std::uint32_t branch, std::span<Item> items,
                     std::span<const double> cell_boxes) {
  double* const all = box_data(branch);
  clear_box(all, space_);
  for (const Item& item : items) {
    const double* const one = &cell_boxes[2 * space_ * item.cell];
    for (std::size_t i = 0; i < space_; ++i) {
      all[i] = std::min(all[i], one[i]);
      all[space_ + i] = std::max(all[space_ + i], one[space_ + i]);
    }
  }
  if (items.size() == 1) return set_leaf(branch, items[0].cell);
  std::size_t axis = 0;
  for (std::size_t i = 1; i < space_; ++i) {
    if (all[space_ + i] - all[i] > all[space_ + axis] - all[axis]) axis = i;
  }
  for (Item& item : items) {
    const double* const one = &cell_boxes[2 * space_ * item.cell];
    item.key = one[axis] + one[space_ + axis];
  }
  const std::size_t half = items.size() / 2;
  std::ranges::nth_element(items, items.begin() + half, {}, &Item::key);
  const std::uint32_t first = fork(branch);
  build(first, items.first(half), cell_boxes);
  build(first + 1, items.subspan(half), cell_boxes);
}

std::uint32_t CellTree::fork(std::uint32_t branch) {
  const std::uint32_t first = branches_.size();
  branches_[branch] = {no_node, first};
  branches_.resize(first + 2);
  boxes_.resize(2 * space_ * branches_.size());
  for (const std::uint32_t child : {first, first + 1}) {
    std::ranges::copy(box(branch), box_data(child));
  }
  return first;
}

void CellTree::set_leaf(std::uint32_t branch, NodeId cell) {
  branches_[branch].cell = cell;
  leaves_[cell] = branch;
}

std::vector<NodeId> CellTree::find(const IncidenceGraph& graph, const BoxTest& test) const {
  std::vector<NodeId> cells;
  std::vector<std::uint32_t> pending(branches_.empty() ? 0 : 1);
  while (!pending.empty()) {
    const std::uint32_t index = pending.back();
    pending.pop_back();
    if (!test(box(index))) continue;
    const Branch& branch = branches_[index];
    if (branch.cell == no_node) {
      pending.insert(pending.end(), {branch.first, branch.first + 1});
    } else if (graph.alive(graph.dimension(), branch.cell)) {
      cells.push_back(branch.cell);
    }
  }
  std::ranges::sort(cells);
  return cells;
}

void CellTree::update(const IncidenceGraph& graph, std::span<const Division> divisions) {
  if (divisions.empty()) return;
  if (branches_.size() + 2 * divisions.size() > 2 * built_size_ + 64) {
    *this = CellTree(graph);
    return;
  }
  leaves_.resize(graph.bound(graph.dimension()));
  for (const Division& division : divisions) {
    const std::uint32_t first = fork(leaves_[division.rest]);
    set_leaf(first, division.rest);
    set_leaf(first + 1, division.piece);
  }
  for (const Division& division : divisions) {
    for (const NodeId cell : {division.rest, division.piece}) {
      if (graph.alive(graph.dimension(), cell)) fit_box(graph, cell, box_data(leaves_[cell]));
    }
  }
}

}  // namespace vorotide::detail
