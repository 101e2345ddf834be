#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include <vorotide/lib/sign/plane_filter.hpp>

namespace vorotide::detail {

/// Finds the few of many planes that a point is beyond or close to: a tree of boxes around their
/// coefficients.
class WallTree {
 public:
  WallTree() = default;
  /// Plane k is reported as first_number + k.
  WallTree(std::span<const Plane> planes, std::uint32_t first_number);

  bool empty() const { return items_.empty(); }

  /// Calls `visit(number, excess)` for the planes with excess >= bar at the point. `visit` returns
  /// the new bar, which may only rise.
  template <class Visit>
  void search(const Point& point, double bar, Visit&& visit) const {
    if (!empty()) search(0, point, bar, visit);
  }

 private:
  struct Item {
    Eigen::Vector4d coefficients;
    std::uint32_t number;
  };
  struct Node {
    Eigen::Vector4d low, high;
    std::uint32_t begin, end;
    /// The first of two, or 0 in a leaf.
    std::uint32_t child = 0;

    double highest_excess(const Point& point) const {
      return low.head<3>().cwiseProduct(point).cwiseMax(high.head<3>().cwiseProduct(point)).sum() -
             low[3];
    }
  };

  void split(std::uint32_t node);

  template <class Visit>
  void search(std::uint32_t number, const Point& point, double& bar, Visit& visit) const {
    const Node& node = nodes_[number];
    if (node.highest_excess(point) < bar) return;
    if (node.child != 0) {
      const bool swap =
          nodes_[node.child].highest_excess(point) < nodes_[node.child + 1].highest_excess(point);
      search(node.child + swap, point, bar, visit);
      search(node.child + !swap, point, bar, visit);
      return;
    }
    for (std::uint32_t k = node.begin; k < node.end; ++k) {
      const Item& item = items_[k];
      const double above = item.coefficients.head<3>().dot(point) - item.coefficients[3];
      if (above >= bar) bar = visit(item.number, above);
    }
  }

  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

}  // namespace vorotide::detail
