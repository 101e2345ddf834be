#pragma once

#include <span>
#include <vorotide/lib/predicates/plane_filter.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>
#include <vorotide/voronoi/domain/ref.hpp>

namespace vorotide::detail {

/// Kernels handle up to this many corners at once, and may read and write that far past the end.
inline constexpr std::size_t corner_padding = 4;

/// A corner is rough if its margin is above this share of its size. It is then too inaccurate for
/// searching the sites that cut it.
inline constexpr double rough_margin = 0x1p-26;

/// What one pass over a whole cell finds.
struct CornerSurvey {
  double volume;
  /// An upper bound, over all edges, of the excess of one end over the third plane of the other
  /// end. If it is negative, the cell is convex.
  double excess_at_most;
  /// One bit for each of the first 64 vertices, set if it has an edge that may not be convex.
  std::uint64_t suspects;
  double largest_margin;
  /// The largest absolute value of each coordinate.
  std::array<double, 3> extent;
};

/// What the kernels load into one lane: a Plane, a Corner, a Ball or half of a Patch.
struct alignas(32) Quad {
  double x, y, z, w;
};

/// The measures of one face.
struct Patch {
  Quad centroid_and_area;
  Quad unit_normal;

  double area() const { return centroid_and_area.w; }
  Point centroid() const { return Point(&centroid_and_area.x); }
  Point normal() const { return Point(&unit_normal.x); }
};

struct BisectorRange {
  double least_distance;
  double largest_slack;
};

/// The parameter `slack` of a kernel is the largest slack of the planes; see plane_filter.hpp.
struct CornerKernels {
  using Vertices = std::span<const Skeleton::Vertex>;

  /// Sets planes[k] and slacks[k] as bisector() does for the balls `own` and refs[k], and
  /// distances[k] to the largest component of their offset. It ignores images, and gives a wall the
  /// distance 0. Where a distance is below underflow_margin, the plane means nothing.
  BisectorRange (*bisect)(const Quad* balls, Slot own, const Ref* refs, std::size_t count,
                          Plane* planes, double* slacks, double* distances);
  /// Computes the corners of the listed vertices by Cramer's rule, with the margins of
  /// plane_filter.hpp. The margin is infinite where the determinant is not certainly positive. The
  /// padding past the end of the list must repeat a listed vertex. Returns whether any corner is
  /// rough.
  bool (*place)(const Plane* planes, const Skeleton::Vertex* vertices, const Skeleton::Index* list,
                std::size_t count, double slack, Corner* corners);
  /// Like place() for all vertices of a cell, with `rough_share` in the role of rough_margin.
  bool (*place_all)(const Plane* planes, Vertices vertices, double slack, double rough_share,
                    Corner* corners);
  CornerSurvey (*survey)(const Plane* planes, Vertices vertices, double slack,
                         const Corner* corners);
  /// Measures every face of a convex cell, as a fan of triangles around its vertex apexes[face].
  /// Each edge adds its triangle to its face, so the edges need not be in order.
  void (*measure_faces)(const Plane* planes, Vertices vertices, const Corner* corners,
                        const Skeleton::Index* apexes, Patch* patches);
};

/// The kernels for the best vector target of this machine.
const CornerKernels& corner_kernels();

}  // namespace vorotide::detail
