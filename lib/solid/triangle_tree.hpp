#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide::detail {

/// A fixed tree of boxes, with one triangle a leaf. Queries allocate nothing.
class TriangleTree {
 public:
  static const TriangleTree& of(const Solid& solid);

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
