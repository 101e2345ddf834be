#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <nanoflann.hpp>
#include <vorotide/voronoi/search/partition.hpp>

namespace vorotide::detail {
namespace {

using Nodes = std::vector<PartitionNode>;

/// nanoflann builds serially and through an index, so it gets pieces that fit the cache.
constexpr std::size_t piece_size = 16384;

struct Piece {
  std::span<const NumberedPoint> points;

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t point, std::size_t axis) const {
    return points[point].position[static_cast<Eigen::Index>(axis)];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

/// The members were renamed in nanoflann 1.5.
template <class Tree>
auto root_and_order(const Tree& tree) {
  if constexpr (requires { tree.root_node_; }) {
    return std::pair(tree.root_node_, std::span(tree.vAcc_));
  } else {
    return std::pair(tree.root_node, std::span(tree.vAcc));
  }
}

template <class TreeNode>
void copy_nodes(const TreeNode* from, std::uint32_t to, std::uint32_t first, Nodes& nodes) {
  if (from->child1 == nullptr) {
    nodes[to] = {first + static_cast<std::uint32_t>(from->node_type.lr.left),
                 first + static_cast<std::uint32_t>(from->node_type.lr.right)};
    return;
  }
  const auto child = static_cast<std::uint32_t>(nodes.size());
  nodes.resize(child + 2);
  copy_nodes(from->child1, child, first, nodes);
  copy_nodes(from->child2, child + 1, first, nodes);
  nodes[to] = {nodes[child].begin, nodes[child + 1].end, child};
}

Nodes partition_piece(std::span<NumberedPoint> points, std::uint32_t first, std::size_t leaf_size) {
  if (points.size() <= leaf_size)
    return {{first, first + static_cast<std::uint32_t>(points.size())}};
  const std::vector<NumberedPoint> unsorted(points.begin(), points.end());
  const Piece piece{unsorted};
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Piece>, Piece, 3>
      tree(3, piece, nanoflann::KDTreeSingleIndexAdaptorParams(leaf_size));
  const auto [root, order] = root_and_order(tree);
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = unsorted[order[k]];
  Nodes nodes(1);
  copy_nodes(root, 0, first, nodes);
  return nodes;
}

/// Splits at the median of a sample, along its longest side. Returns the size of the first half.
std::size_t halve(std::span<NumberedPoint> points) {
  constexpr std::size_t samples = 255;
  Eigen::Matrix<double, samples, 3> sample;
  for (std::size_t k = 0; k < samples; ++k)
    sample.row(k) = points[k * points.size() / samples].position;
  Eigen::Index axis = 0;
  (sample.colwise().maxCoeff() - sample.colwise().minCoeff()).maxCoeff(&axis);
  double* const column = sample.col(axis).data();
  std::nth_element(column, column + samples / 2, column + samples);
  const double median = column[samples / 2];

  std::size_t size = 0;
  for (NumberedPoint& point : points) {
    const bool below = point.position[axis] < median;
    std::swap(point, points[size]);
    size += below;
  }
  if (size > points.size() / 8 && size < points.size() - points.size() / 8) return size;
  size = points.size() / 2;
  std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(size), {},
                           [&](const NumberedPoint& point) { return point.position[axis]; });
  return size;
}

Nodes partition_run(std::span<NumberedPoint> points, std::uint32_t first, std::size_t leaf_size) {
  if (points.size() <= piece_size) return partition_piece(points, first, leaf_size);
  const auto size = static_cast<std::uint32_t>(halve(points));
  std::array<Nodes, 2> halves;
  tbb::parallel_invoke(
      [&] { halves[0] = partition_run(points.first(size), first, leaf_size); },
      [&] { halves[1] = partition_run(points.subspan(size), first + size, leaf_size); });

  Nodes nodes = {{first, halves[1][0].end, 1}, halves[0][0], halves[1][0]};
  nodes.reserve(1 + halves[0].size() + halves[1].size());
  for (std::size_t side = 0; side < 2; ++side) {
    const auto moved_by = static_cast<std::uint32_t>(nodes.size() - 1);
    const auto relink = [&](PartitionNode& node) { node.child += node.child == 0 ? 0 : moved_by; };
    relink(nodes[1 + side]);
    for (std::size_t k = 1; k < halves[side].size(); ++k)
      relink(nodes.emplace_back(halves[side][k]));
  }
  return nodes;
}

}  // namespace

std::vector<PartitionNode> partition_points(std::span<NumberedPoint> points,
                                            std::size_t leaf_size) {
  return partition_run(points, 0, leaf_size);
}

}  // namespace vorotide::detail
