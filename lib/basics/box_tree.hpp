#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>
#include <vorotide/lib/basics/box_lanes.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>

namespace vorotide::detail {

/// The numbers of the points in the order of a k-d tree: each run is halved at its median along its
/// widest axis, with the smaller half first. The order does not depend on the number of threads.
std::vector<int> median_order(std::span<const Point> points);

/// A fixed tree of boxes, with up to four children a node and one item a leaf. Queries are
/// thread-safe and allocate nothing.
///
/// `Box` is Bounds, or a type derived from it whose `stretch` also gathers something else.
template <class Box>
class BasicBoxTree {
 public:
  BasicBoxTree() = default;
  /// Item k has box k.
  explicit BasicBoxTree(std::span<const Box> boxes) {
    if (boxes.empty()) return;
    std::vector<Point> middles;
    middles.reserve(boxes.size());
    Bounds all;
    for (const Box& box : boxes) {
      middles.emplace_back(box.low + box.high);
      all.stretch(box);
    }
    const std::vector<int> items = median_order(middles);
    frame_ = LaneFrame(middles[items[items.size() / 2]] / 2, (all.high - all.low).maxCoeff());
    const std::size_t nodes = count_nodes(items.size());
    reserve_large(nodes_, nodes);
    reserve_large(boxes_, nodes + items.size());
    boxes_.resize(1);
    const Box root = add_node(boxes, items);
    boxes_[0] = root;
  }

  bool empty() const { return nodes_.empty(); }
  /// The box around all items, of which there must be some.
  const Box& bounds() const { return boxes_.front(); }

  /// Calls `found(item)` for each item whose box passes `test(box)`. A box that holds a passing box
  /// must pass.
  template <class Test, class Found>
  void search(Test&& test, Found&& found) const {
    if (!empty() && test(bounds())) search_below(nodes_[0], test, found);
  }

  /// Calls `visit(item)` for the items whose box has a `cost(box)` of at most `limit`, and goes
  /// into cheaper boxes first. `visit` returns the new limit. A box must cost no more than those
  /// that it holds.
  template <class Cost, class Visit>
  void cheapest(Cost&& cost, double limit, Visit&& visit) const {
    if (!empty() && cost(bounds()) <= limit) cheapest_below(nodes_[0], cost, limit, visit);
  }

  // The queries below test the four children of a node at once, which makes them quicker.

  /// Calls `found(item)` for each item whose box meets `bounds`, in the order of search(). If
  /// `found` returns a bool, the search goes on only while that is true.
  template <class Found>
  void overlapping(const Bounds& bounds, Found&& found) const {
    const BoxLanes window(frame_, bounds);
    walk<false>([&](const BoxLanes& boxes) { return boxes.gap_to(window); }, 0,
                [&](int item, const Box& box) {
                  if (!box.meets(bounds)) return 0.0;
                  if constexpr (std::is_same_v<decltype(found(item)), bool>) {
                    return found(item) ? 0 : -HUGE_VAL;
                  } else {
                    found(item);
                    return 0.0;
                  }
                });
  }

  /// Calls `found(item)` for each item whose box comes within a distance of a point.
  template <class Found>
  void within(const Point& point, double distance, Found&& found) const {
    const BoxLanes spot(frame_, {point, point});
    const double limit = distance * distance * frame_.scale() * frame_.scale();
    walk<false>([&](const BoxLanes& boxes) { return boxes.square_to(spot); }, limit,
                [&](int item, const Box& box) {
                  if (box.square_to(point) <= distance * distance) found(item);
                  return limit;
                });
  }

  /// Does what cheapest() does with the squared distance from a point as the cost, but may also
  /// visit items that are beyond the limit by a rounding error of single precision.
  template <class Visit>
  void nearest(const Point& point, double limit_squared, Visit&& visit) const {
    const BoxLanes spot(frame_, {point, point});
    const double unit = frame_.scale() * frame_.scale();
    walk<true>([&](const BoxLanes& boxes) { return boxes.square_to(spot); }, limit_squared * unit,
               [&](int item, const Box&) { return visit(item) * unit; });
  }

  /// Calls `visit(item)` for the items whose box a segment may pass within `margin`, the earlier
  /// ones first. `visit` returns the share of the segment that is still of interest.
  template <class Visit>
  void along(const Point& from, const Point& to, double margin, Visit&& visit) const {
    const LaneSegment segment(frame_, from, to, margin);
    walk<true>([&](const BoxLanes& boxes) { return segment.entries(boxes); }, 1,
               [&](int item, const Box&) { return visit(item); });
  }

 private:
  struct alignas(64) Node {
    BoxLanes boxes;
    /// The number of a node, or the complement of the number of an item.
    std::array<int, 4> children{};
    /// The children's exact boxes are those from `first` on.
    unsigned first = 0, count = 0;
  };

  /// A run of items is halved twice. If it needs an odd number of halvings in all, it is halved
  /// only once, so that the many nodes at the bottom are well filled.
  static std::size_t split(std::size_t size, std::array<std::size_t, 4>& sizes) {
    const std::size_t left = size / 2, right = size - left;
    if (size <= 4) {
      sizes.fill(1);
      return size;
    }
    if (std::bit_width(size - 1) % 2 == 1) {
      sizes = {left, right};
      return 2;
    }
    sizes = {left / 2, left - left / 2, right / 2, right - right / 2};
    return 4;
  }

  static std::size_t count_nodes(std::size_t size) {
    if (size <= 4) return 1;
    std::array<std::size_t, 4> sizes{};
    std::size_t count = 1;
    for (std::size_t k = split(size, sizes); k-- > 0;) count += count_nodes(sizes[k]);
    return count;
  }

  /// Adds the node over a run of items and all nodes below it, and returns its box.
  Box add_node(std::span<const Box> boxes, std::span<const int> items) {
    const std::size_t self = nodes_.size(), first = boxes_.size();
    std::array<std::size_t, 4> sizes{};
    const std::size_t count = split(items.size(), sizes);
    nodes_.push_back(
        {.first = static_cast<unsigned>(first), .count = static_cast<unsigned>(count)});
    boxes_.resize(first + count);
    for (std::size_t k = 0; k < count; ++k) {
      nodes_[self].children[k] = sizes[k] == 1 ? ~items[0] : static_cast<int>(nodes_.size());
      const Box box = sizes[k] == 1 ? boxes[items[0]] : add_node(boxes, items.first(sizes[k]));
      nodes_[self].boxes.set(static_cast<int>(k), frame_, box);
      boxes_[first + k] = box;
      items = items.subspan(sizes[k]);
    }
    Box all = boxes_[first];
    for (std::size_t k = 1; k < count; ++k) all.stretch(boxes_[first + k]);
    return all;
  }

  template <class Test, class Found>
  void search_below(const Node& node, Test& test, Found& found) const {
    for (unsigned k = 0; k < node.count; ++k) {
      if (!test(boxes_[node.first + k])) continue;
      if (node.children[k] < 0)
        found(~node.children[k]);
      else
        search_below(nodes_[node.children[k]], test, found);
    }
  }

  template <class Cost, class Visit>
  void cheapest_below(const Node& node, Cost& cost, double& limit, Visit& visit) const {
    std::array<double, 4> costs{};
    for (unsigned k = 0; k < node.count; ++k) costs[k] = cost(boxes_[node.first + k]);
    for (unsigned turn = 0; turn < node.count; ++turn) {
      const auto least = std::min_element(costs.begin(), costs.begin() + node.count);
      if (!(std::exchange(*least, HUGE_VAL) <= std::min(limit, 1e308))) return;
      const int child = node.children[least - costs.begin()];
      if (child < 0)
        limit = visit(~child);
      else
        cheapest_below(nodes_[child], cost, limit, visit);
    }
  }

  /// Goes into the children for which `costs(boxes)` is at most the limit, either the cheapest
  /// first or in their own order. `visit(item, box)` returns the new limit.
  template <bool CheapestFirst, class Costs, class Visit>
  void walk(const Costs& costs, double first_limit, const Visit& visit) const {
    if (empty()) return;
    const auto widened = [](double limit) {
      return static_cast<float>(std::min(1.00001 * limit, 1e38));
    };
    struct Waiting {
      float cost;
      int child;
      unsigned box;
    };
    // Three children wait on each level, and there are under 2^31 items.
    std::array<Waiting, 56> waiting;
    std::size_t size = 0;
    float limit = widened(first_limit);
    for (const Node* node = nodes_.data();;) {
      const Lanes lanes = costs(node->boxes);
      const std::size_t bottom = size;
#pragma GCC unroll 4
      for (int k = 3; k >= 0; --k) {
        // An empty lane passes only a query that is not a number.
        if (!(lanes[k] <= limit) || k >= static_cast<int>(node->count)) continue;
        std::size_t place = size++;
        for (; CheapestFirst && place > bottom && waiting[place - 1].cost < lanes[k]; --place)
          waiting[place] = waiting[place - 1];
        waiting[place] = {lanes[k], node->children[k], node->first + k};
      }
      for (;;) {
        if (size == 0) return;
        const Waiting& next = waiting[--size];
        if (next.cost > limit) continue;
        if (next.child >= 0) {
          node = &nodes_[next.child];
          break;
        }
        limit = widened(visit(~next.child, boxes_[next.box]));
      }
    }
  }

  LaneFrame frame_;
  /// The first node is the root, and the first box is its own.
  std::vector<Node> nodes_;
  std::vector<Box> boxes_;
};

using BoxTree = BasicBoxTree<Bounds>;

}  // namespace vorotide::detail
