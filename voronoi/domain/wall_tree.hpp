#pragma once

#include <cstdint>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/predicates/plane_filter.hpp>

namespace vorotide::detail {

/// Finds those of many planes that a point is beyond or close to, with a tree of boxes around the
/// normals of the planes.
class WallTree {
 public:
  WallTree() = default;
  /// Plane k is reported as first_number + k.
  WallTree(std::span<const Plane> planes, std::uint32_t first_number) : first_(first_number) {
    for (const Plane& plane : planes) {
      const Point normal(plane.x, plane.y, plane.z);
      planes_.push_back({{normal, normal}, plane.d});
    }
    tree_ = BasicBoxTree<Planes>(planes_);
  }

  bool empty() const { return planes_.empty(); }

  /// Calls `visit(number, excess)` for the planes with excess >= bar, where the excess is
  /// dot(normal, point) - d. `visit` returns the new bar, which may only rise.
  template <class Visit>
  void search(const Point& point, double bar, Visit&& visit) const {
    tree_.cheapest([&](const Planes& some) { return -some.highest_excess(point); }, -bar,
                   [&](int k) { return -visit(first_ + k, planes_[k].highest_excess(point)); });
  }

 private:
  struct Planes : Bounds {
    double least_offset = 0;

    void stretch(const Planes& other) {
      Bounds::stretch(other);
      least_offset = std::min(least_offset, other.least_offset);
    }
    double highest_excess(const Point& point) const {
      return low.cwiseProduct(point).cwiseMax(high.cwiseProduct(point)).sum() - least_offset;
    }
  };

  std::uint32_t first_ = 0;
  std::vector<Planes> planes_;
  BasicBoxTree<Planes> tree_;
};

}  // namespace vorotide::detail
