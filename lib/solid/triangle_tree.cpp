#include <algorithm>
#include <vorotide/lib/solid/triangle_tree.hpp>

namespace vorotide::detail {

TriangleTree::TriangleTree(std::span<const Point> points,
                           std::span<const std::array<int, 3>> triangles) {
  std::vector<Node> leaves;
  leaves.reserve(triangles.size());
  for (const auto& [a, b, c] : triangles) {
    leaves.push_back(
        {Bounds::of(points[a], points[b], points[c]), static_cast<int>(leaves.size())});
  }
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves);
}

void TriangleTree::build(std::span<Node> leaves) {
  const std::size_t self = nodes_.size();
  nodes_.push_back(leaves.front());
  if (leaves.size() > 1) {
    const auto middle = [](const Node& node) -> Point {
      return node.bounds.low + node.bounds.high;
    };
    Bounds all;
    Bounds middles;
    for (const Node& leaf : leaves) {
      all.stretch(leaf.bounds);
      middles.stretch(middle(leaf));
    }
    nodes_[self] = {all};
    int axis = 0;
    (middles.high - middles.low).maxCoeff(&axis);
    const std::size_t half = leaves.size() / 2;
    std::ranges::nth_element(leaves, leaves.begin() + half, {},
                             [&](const Node& node) { return middle(node)[axis]; });
    build(leaves.first(half));
    build(leaves.subspan(half));
  }
  nodes_[self].end = nodes_.size();
}

}  // namespace vorotide::detail
