#pragma once

#include <span>
#include <vorotide/lib/sign/plane_filter.hpp>
#include <vorotide/voronoi/cell/record.hpp>

namespace vorotide::detail {

/// Kernels handle up to this many corners at once, and may read and write that far past the end.
inline constexpr std::size_t corner_padding = 4;

/// A corner whose margin is above this share of its size is too rough to search from.
inline constexpr double rough_margin = 0x1p-26;

/// What one pass over a whole cell finds.
struct Survey {
  double volume;
  /// At least the highest excess of an edge's far end over the plane that ends the near one.
  /// Negative means convex.
  double excess_at_most;
  /// The vertices, of the first 64, with an edge that may not be convex.
  std::uint64_t suspects;
  double largest_margin;
  /// The largest absolute value of each coordinate.
  std::array<double, 3> extent;
};

/// Each takes the largest slack of the planes.
struct CornerKernels {
  /// Places the listed vertices by Cramer's rule, with the margins of plane_filter.hpp; the margin
  /// is infinite where the determinant is not certainly positive. Entries past the end of the list
  /// must repeat one of it. Returns whether any corner is rough.
  bool (*place)(const Plane* planes, const Skeleton::Vertex* vertices, const Skeleton::Index* list,
                std::size_t count, double slack, Corner* corners);
  /// The same for all vertices of a record.
  bool (*place_all)(const Plane* planes, const Record& record, double slack, Corner* corners);
  Survey (*survey)(const Plane* planes, const Record& record, double slack, const Corner* corners);
};

/// For the best vector target of this machine.
const CornerKernels& corner_kernels();

}  // namespace vorotide::detail
