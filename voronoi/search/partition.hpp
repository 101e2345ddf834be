#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// A position and the caller's number for it.
struct NumberedPoint {
  Point position;
  std::uint32_t number;
};

/// A run of points. Its halves are nodes `child` and `child + 1`, which come later; 0 in a leaf.
struct PartitionNode {
  std::uint32_t begin, end;
  std::uint32_t child = 0;
};

/// Sorts the points, whose numbers must be distinct, into the leaves of nanoflann's k-d tree, in
/// parallel. The result is in `sorted`, and `points` is overwritten. Returns the nodes, with the
/// root first.
std::vector<PartitionNode> partition_points(std::span<NumberedPoint> points,
                                            std::span<NumberedPoint> sorted, std::size_t leaf_size);

}  // namespace vorotide::detail
