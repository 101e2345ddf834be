#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// A closed box along the axes.
struct Bounds {
  Point low, high;

  static Bounds of(const Point& a, const Point& b, const Point& c) {
    return {a.cwiseMin(b).cwiseMin(c), a.cwiseMax(b).cwiseMax(c)};
  }
  bool meets(const Bounds& other) const {
    return (low.array() <= other.high.array()).all() && (other.low.array() <= high.array()).all();
  }
};

/// A fixed tree of boxes, with one triangle a leaf. Queries allocate nothing.
class TriangleTree {
 public:
  TriangleTree() = default;
  TriangleTree(std::span<const Point> points, std::span<const std::array<int, 3>> triangles);

  /// Calls `found(triangle)` for each triangle whose box passes `test(bounds)`. A box that holds a
  /// passing box must pass.
  template <class Test, class Found>
  void search(Test&& test, Found&& found) const {
    for (std::size_t k = 0; k < nodes_.size();) {
      const Node& node = nodes_[k];
      if (!test(node.bounds)) {
        k = node.end;
        continue;
      }
      if (node.triangle >= 0) found(node.triangle);
      ++k;
    }
  }

  /// Calls `found(triangle)` for each triangle whose box meets `bounds`.
  template <class Found>
  void overlapping(const Bounds& bounds, Found&& found) const {
    search([&](const Bounds& box) { return box.meets(bounds); }, found);
  }

  /// The box around all triangles, of which there must be some.
  const Bounds& bounds() const { return nodes_.front().bounds; }

 private:
  /// Nodes are in preorder, and `end` is the first that is not below this one.
  struct Node {
    Bounds bounds;
    int triangle = -1;
    unsigned end = 0;
  };
  void build(std::span<Node> leaves);

  std::vector<Node> nodes_;
};

}  // namespace vorotide::detail
