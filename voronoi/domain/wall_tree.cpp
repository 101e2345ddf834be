#include <algorithm>
#include <vorotide/voronoi/domain/wall_tree.hpp>

namespace vorotide::detail {

WallTree::WallTree(std::span<const Plane> planes, std::uint32_t first_number) {
  for (const Plane& plane : planes) {
    items_.push_back({{plane.x, plane.y, plane.z, plane.d}, first_number++});
  }
  if (empty()) return;
  const Eigen::Vector4d zero = Eigen::Vector4d::Zero();
  nodes_.push_back({zero, zero, 0, static_cast<std::uint32_t>(items_.size())});
  for (std::uint32_t node = 0; node < nodes_.size(); ++node) split(node);
}

void WallTree::split(std::uint32_t node) {
  constexpr std::uint32_t leaf_size = 8;
  const std::uint32_t begin = nodes_[node].begin;
  const std::uint32_t end = nodes_[node].end;
  Eigen::Vector4d low = items_[begin].coefficients;
  Eigen::Vector4d high = low;
  for (std::uint32_t k = begin; k < end; ++k) {
    low = low.cwiseMin(items_[k].coefficients);
    high = high.cwiseMax(items_[k].coefficients);
  }
  nodes_[node].low = low;
  nodes_[node].high = high;
  if (end - begin <= leaf_size) return;

  Eigen::Index axis = 0;
  (high - low).head<3>().maxCoeff(&axis);
  const std::uint32_t middle = begin + (end - begin) / 2;
  std::nth_element(
      items_.begin() + begin, items_.begin() + middle, items_.begin() + end,
      [&](const Item& a, const Item& b) { return a.coefficients[axis] < b.coefficients[axis]; });
  nodes_[node].child = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back({low, high, begin, middle});
  nodes_.push_back({low, high, middle, end});
}

}  // namespace vorotide::detail
