#include <algorithm>
#include <bit>
#include <nanoflann.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/voronoi/search/partition.hpp>

namespace vorotide::detail {
namespace {

using Nodes = std::vector<PartitionNode>;

/// nanoflann builds serially and through an index, so it gets pieces that fit the cache.
constexpr std::size_t piece_size = 4096;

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

/// Sorts the points into `sorted`, which must not overlap them.
Nodes partition_piece(std::span<const NumberedPoint> points, std::span<NumberedPoint> sorted,
                      std::uint32_t first, std::size_t leaf_size) {
  if (points.size() <= leaf_size) {
    std::ranges::copy(points, sorted.begin());
    return {{first, first + static_cast<std::uint32_t>(points.size())}};
  }
  const Piece piece{points};
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Piece>, Piece, 3>
      tree(3, piece, nanoflann::KDTreeSingleIndexAdaptorParams(leaf_size));
  const auto [root, order] = root_and_order(tree);
  for (std::size_t k = 0; k < points.size(); ++k) sorted[k] = points[order[k]];
  Nodes nodes(1);
  copy_nodes(root, 0, first, nodes);
  return nodes;
}

/// The top of the tree, made from a sample so that all threads can then sort the points into it.
/// It is complete, and node k has the children 2k + 1 and 2k + 2. No piece is empty.
class TreeTop {
 public:
  explicit TreeTop(std::span<const NumberedPoint> points)
      : pieces_(std::min<std::size_t>(std::bit_ceil(2 * points.size() / piece_size), 1024)),
        splits_(pieces_ - 1) {
    std::vector<NumberedPoint> sample(16 * pieces_);
    const std::size_t stride = points.size() / sample.size();
    // At a regular stride the sample of a lattice could lie in one plane.
    for (std::size_t k = 0; k < sample.size(); ++k)
      sample[k] = points[k * stride + scrambled(k) % stride];
    split(0, sample);
  }

  std::size_t piece_count() const { return pieces_; }
  std::size_t piece_of(const NumberedPoint& point) const {
    std::size_t node = 0;
    while (node < splits_.size()) node = 2 * node + 2 - splits_[node].is_below(point);
    return node - splits_.size();
  }

 private:
  struct Split {
    Eigen::Index axis;
    double coordinate;
    /// Breaks the tie for points that lie exactly in the splitting plane.
    std::uint32_t number;

    bool is_below(const NumberedPoint& point) const {
      if (point.position[axis] == coordinate) [[unlikely]]
        return point.number < number;
      return point.position[axis] < coordinate;
    }
  };

  /// Splits the sample at its median along the longest side of its box, and then each half.
  void split(std::size_t node, std::span<NumberedPoint> sample) {
    if (node >= splits_.size()) return;
    Point low = sample[0].position;
    Point high = low;
    for (const NumberedPoint& point : sample) {
      low = low.cwiseMin(point.position);
      high = high.cwiseMax(point.position);
    }
    Eigen::Index axis = 0;
    (high - low).maxCoeff(&axis);
    const std::size_t half = sample.size() / 2;
    std::ranges::nth_element(
        sample, sample.begin() + static_cast<std::ptrdiff_t>(half), {},
        [&](const NumberedPoint& point) { return std::pair(point.position[axis], point.number); });
    splits_[node] = {axis, sample[half].position[axis], sample[half].number};
    split(2 * node + 1, sample.first(half));
    split(2 * node + 2, sample.subspan(half));
  }

  std::size_t pieces_;
  std::vector<Split> splits_;
};

/// Joins the trees of the pieces into one, as the leaves of a complete binary tree.
Nodes join_pieces(std::span<const Nodes> pieces) {
  const std::size_t inner = pieces.size() - 1;
  std::vector<std::size_t> starts = {inner + pieces.size()};
  for (const Nodes& piece : pieces) starts.push_back(starts.back() + piece.size() - 1);
  Nodes nodes(starts.back());
  for_indices(pieces.size(), 4, [&](std::size_t number) {
    for (std::size_t k = 0; k < pieces[number].size(); ++k) {
      PartitionNode& node = nodes[k == 0 ? inner + number : starts[number] + k - 1] =
          pieces[number][k];
      if (node.child != 0) node.child += static_cast<std::uint32_t>(starts[number] - 1);
    }
  });
  for (std::size_t k = inner; k-- > 0;)
    nodes[k] = {nodes[2 * k + 1].begin, nodes[2 * k + 2].end,
                static_cast<std::uint32_t>(2 * k + 1)};
  return nodes;
}

/// Sorts the points into `sorted`, and uses `points` as scratch space.
Nodes partition_run(std::span<NumberedPoint> points, std::span<NumberedPoint> sorted,
                    std::uint32_t first, std::size_t leaf_size) {
  if (points.size() <= piece_size) return partition_piece(points, sorted, first, leaf_size);
  const TreeTop top(points);
  const std::vector<std::size_t> starts =
      distribute<NumberedPoint>(points, sorted, top.piece_count(),
                                [&](const NumberedPoint& point) { return top.piece_of(point); });
  std::vector<Nodes> pieces(top.piece_count());
  for_indices(pieces.size(), 1, [&](std::size_t k) {
    const std::span<NumberedPoint> to = sorted.subspan(starts[k], starts[k + 1] - starts[k]);
    const std::span<NumberedPoint> from = points.subspan(starts[k], to.size());
    std::ranges::copy(to, from.begin());
    pieces[k] = partition_run(from, to, first + static_cast<std::uint32_t>(starts[k]), leaf_size);
  });
  return join_pieces(pieces);
}

}  // namespace

std::vector<PartitionNode> partition_points(std::span<NumberedPoint> points,
                                            std::span<NumberedPoint> sorted,
                                            std::size_t leaf_size) {
  return partition_run(points, sorted, 0, leaf_size);
}

}  // namespace vorotide::detail
