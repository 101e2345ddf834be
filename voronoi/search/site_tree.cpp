#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/search/site_tree.hpp>

namespace vorotide::detail {
namespace {

/// Beyond every coordinate, yet with a finite square.
constexpr double nowhere = 1e150;

void widen(SiteTree::Node& node, const Point& low, const Point& high, double radius) {
  node.low = node.low.cwiseMin(low);
  node.high = node.high.cwiseMax(high);
  node.largest_radius = std::max(node.largest_radius, radius);
}

void clear_box(SiteTree::Node& node) {
  node.low = Point::Constant(nowhere);
  node.high = Point::Constant(-nowhere);
  node.largest_radius = 0;
}

double distance_to_box(const SiteTree::Node& node, const Point& point) {
  return (node.low - point).cwiseMax(point - node.high).cwiseMax(0).squaredNorm();
}

}  // namespace

SiteTree::SiteTree(std::span<const PartitionNode> partition, std::span<const Ball> balls)
    : nodes_(partition.size()), members_(partition[0].end + 1), leaf_of_(balls.size()) {
  members_.back() = partition[0].end;
  std::fill(leaf_of_.begin() + partition[0].end, leaf_of_.end(), 0);
  nodes_[0].parent = 0;
  for_indices(partition.size(), 256, [&](std::size_t id) {
    const auto [begin, end, child] = partition[id];
    Node& node = nodes_[id];
    node.count = end - begin;
    node.first = child == 0 ? begin : child;
    node.room = child == 0 ? std::max(node.count, 1U) : 0;
    if (child == 0) {
      std::iota(members_.begin() + begin, members_.begin() + end, begin);
      std::fill(leaf_of_.begin() + begin, leaf_of_.begin() + end, id);
    } else {
      nodes_[child].parent = nodes_[child + 1].parent = static_cast<NodeId>(id);
    }
  });
  refit(balls);
  first_girth_ = girth_;
}

std::vector<SiteTree::NodeId> SiteTree::leaves() const {
  std::vector<NodeId> ids;
  walk([](const Node& node) { return node.count > 0; },
       [&](const Node& leaf) { ids.push_back(static_cast<NodeId>(&leaf - nodes_.data())); });
  return ids;
}

double SiteTree::spacing(NodeId leaf) const {
  // A single leaf holds too few sites for a steady estimate.
  while (leaf != 0 && nodes_[leaf].count < 2 * leaf_size) leaf = nodes_[leaf].parent;
  const Node& node = nodes_[leaf];
  if (node.count < 2) return 0;
  Point sides = node.high - node.low;
  std::sort(sides.begin(), sides.end());
  // Sites may fill a line, a plane or a volume.
  const double share = sides[2] / node.count;
  return std::max(
      {3 * share, 1.2 * std::sqrt(share * sides[1]), std::cbrt(share * sides[1] * sides[0])});
}

void SiteTree::fit_leaf(Node& leaf, std::span<const Ball> balls) const {
  Node fitted = leaf;
  clear_box(fitted);
  for (const Slot slot : members(leaf)) {
    widen(fitted, balls[slot].center, balls[slot].center, balls[slot].radius);
  }
  leaf = fitted;
}

void SiteTree::refit(std::span<const Ball> balls) {
  for_indices(nodes_.size(), 256, [&](std::size_t id) {
    if (nodes_[id].is_leaf()) fit_leaf(nodes_[id], balls);
  });
  double edges = 0;
  for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
    if (node->is_leaf()) {
      edges += node->count > 0 ? (node->high - node->low).sum() : 0;
      continue;
    }
    clear_box(*node);
    for (const Node& child : std::span(&nodes_[node->first], 2)) {
      widen(*node, child.low, child.high, child.largest_radius);
    }
  }
  girth_ = edges > 0 ? edges / (root().high - root().low).sum() : 0;
}

void SiteTree::fit_discs(std::span<const Ball> balls, double slack) {
  discs_.resize(nodes_.size());
  for_indices(nodes_.size(), 64, [&](std::size_t id) {
    Disc& disc = discs_[id] = {Point::Zero(), Point::Zero(), 0, 0};
    const auto for_offsets = [&](auto&& visit) {
      walk([](const Node&) { return true; },
           [&](const Node& leaf) {
             for (const Slot slot : members(leaf)) visit(Point(balls[slot].center - disc.center));
           },
           static_cast<NodeId>(id));
    };
    Point sum = Point::Zero();
    for_offsets([&](const Point& offset) { sum += offset; });
    disc.center = sum / std::max(nodes_[id].count, 1U);
    // The plane through the centre and two outlying sites is close enough to the best fit.
    Point farthest = Point::Zero();
    for_offsets([&](const Point& offset) {
      if (offset.squaredNorm() > farthest.squaredNorm()) farthest = offset;
    });
    for_offsets([&](const Point& offset) {
      const Point normal = cross(farthest, offset);
      if (normal.squaredNorm() > disc.axis.squaredNorm()) disc.axis = normal;
    });
    disc.axis.stableNormalize();
    for_offsets([&](const Point& offset) {
      const double along = dot(offset, disc.axis);
      disc.half_height = std::max(disc.half_height, std::abs(along) + slack);
      disc.radius = std::max(disc.radius, (offset - along * disc.axis).norm() + slack);
    });
  });
}

void SiteTree::insert(Slot slot, std::span<const Ball> balls) {
  if (slot >= leaf_of_.size()) leaf_of_.resize(balls.size(), 0);
  const Ball& ball = balls[slot];
  NodeId id = 0;
  std::size_t depth = 0;
  for (;; ++depth) {
    if (nodes_[id].is_leaf() && nodes_[id].count >= leaf_size + leaf_size / 2) split(id, balls);
    Node& node = nodes_[id];
    widen(node, ball.center, ball.center, ball.radius);
    if (node.is_leaf()) break;
    ++node.count;
    id = node.first + (distance_to_box(nodes_[node.first + 1], ball.center) <
                       distance_to_box(nodes_[node.first], ball.center));
  }
  // Sites that are added in spatial order make the tree a chain. Deep insertions therefore count
  // for more, so that the tree is rebuilt before the chain grows long.
  wear_ += 1 + depth / 48;

  Node& leaf = nodes_[id];
  if (leaf.count == leaf.room) {
    const auto first = static_cast<std::uint32_t>(members_.size());
    leaf.room = leaf.count + leaf_size / 4;
    members_.resize(first + leaf.room, 0);
    std::copy_n(&members_[leaf.first], leaf.count, &members_[first]);
    leaf.first = first;
  }
  members_[leaf.first + leaf.count++] = slot;
  leaf_of_[slot] = id;
}

void SiteTree::split(NodeId leaf, std::span<const Ball> balls) {
  const Node whole = nodes_[leaf];
  Eigen::Index axis = 0;
  (whole.high - whole.low).maxCoeff(&axis);
  const std::span<Slot> slots(&members_[whole.first], whole.count);
  const std::uint32_t half = whole.count / 2;
  std::ranges::nth_element(slots, slots.begin() + half, {},
                           [&](Slot slot) { return balls[slot].center[axis]; });
  const auto child = static_cast<NodeId>(nodes_.size());
  nodes_.push_back({whole.low, whole.high, 0, leaf, whole.first, half, half});
  nodes_.push_back(
      {whole.low, whole.high, 0, leaf, whole.first + half, whole.count - half, whole.room - half});
  for (const NodeId id : {child, child + 1}) {
    fit_leaf(nodes_[id], balls);
    for (const Slot slot : members(nodes_[id])) leaf_of_[slot] = id;
  }
  nodes_[leaf].first = child;
  nodes_[leaf].room = 0;
}

void SiteTree::erase(Slot slot) {
  NodeId id = leaf_of_[slot];
  const std::span<Slot> slots(&members_[nodes_[id].first], nodes_[id].count);
  *std::ranges::find(slots, slot) = slots.back();
  for (--nodes_[id].count; id != 0; --nodes_[id].count) id = nodes_[id].parent;
  ++wear_;
}

void SiteTree::update(Slot slot, std::span<const Ball> balls) {
  const Node& leaf = nodes_[leaf_of_[slot]];
  const Ball& ball = balls[slot];
  if ((ball.center.array() >= leaf.low.array()).all() &&
      (ball.center.array() <= leaf.high.array()).all() && ball.radius <= leaf.largest_radius) {
    return;
  }
  erase(slot);
  insert(slot, balls);
}

}  // namespace vorotide::detail
