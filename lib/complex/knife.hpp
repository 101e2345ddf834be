#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/basics/hyperplane.hpp>
#include <vorotide/lib/complex/cut_options.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {

/// Tags below this are those of a box's walls.
inline constexpr int first_cut_tag = 6;
/// Tag names are stored in a vector indexed by tag, so a tag that has a name must not be huge.
inline constexpr int largest_named_tag = 1'000'000;

/// A hyperplane with a unit normal.
struct UnitPlane {
  SpaceVector normal;
  double offset;

  /// Throws InputError unless the hyperplane is finite, has a direction and fits the space.
  static UnitPlane from(const Hyperplane& plane, int space);
  static UnitPlane through(const SpaceVector& point, const SpaceVector& normal) {
    return {normal, normal.dot(point)};
  }

  /// The signed distance of a point. Its tolerance is the given one plus a bound on the rounding.
  Height height(const double* point, double tolerance) const;
  /// The sides that a box reaches when it is widened by `margin`. In more than three dimensions the
  /// answer is always both_sides.
  Side sides_of_box(const Bounds& box, double margin) const;
};

/// A convex part of a hyperplane: the part inside all `bounds`.
struct Knife {
  UnitPlane plane;
  std::vector<UnitPlane> bounds;
  /// The absolute distance within which a vertex counts as lying on a plane.
  double tolerance = 0;

  bool may_meet(const Bounds& box) const;
  Knife moved(const SpaceVector& step) const;
};

/// Throws InputError unless the corners are those of a planar convex polygon, in order.
Knife polygon_knife(std::span<const Point> outline);

/// Throws InputError for a tolerance or tag out of range.
void check_options(const CutOptions& options);

HeightField heights_over(const IncidenceGraph& graph, const UnitPlane& plane, double tolerance);

/// A field's values minus a level, as heights for a Splitter. The tolerance is given as a share of
/// the spread of the values.
class LevelHeights {
 public:
  /// Throws InputError for a value or level that is not finite.
  LevelHeights(std::span<const double> values, double level, double tolerance);
  Height operator()(std::size_t index) const { return {values_[index] - level_, tolerance_}; }

 private:
  std::span<const double> values_;
  double level_;
  double tolerance_ = 0;
};

/// Splits faces by each of the knife's bounds, and returns the parts that lie inside all of them.
std::vector<NodeId> trim_faces(IncidenceGraph& graph, int k, std::vector<NodeId> faces,
                               const Knife& knife);

/// Replaces each warped polygon that a split of these polyhedra would change by its fan of
/// triangles, so that the split moves no volume from one cell to another. Returns the height field,
/// extended to the new vertices at the centres of the fans.
HeightField fan_crossed_faces(IncidenceGraph& graph, std::span<const NodeId> cells,
                              const HeightField& height, double least_warp);

/// Splits those of the cells whose interior the knife meets. Facets that lie in the knife get the
/// tag of the options, unless that is -1. A piece without volume is merged into a neighbour, which
/// is never across the plane if only one side is to be kept.
std::vector<Division> cut_cells(IncidenceGraph& graph, std::span<const NodeId> cells,
                                const Knife& knife, const CutOptions& options);

/// Removes the cells on the side that is not kept. All cells must have been cut already.
void keep_side(IncidenceGraph& graph, const Knife& knife, Keep keep);

/// Splits the cells where the height is zero, and returns the facets there as a complex one
/// dimension down. Each takes the origin of the cell on its inner side, or else of the one on its
/// outer side, and its normal points towards positive heights.
IncidenceGraph zero_level(IncidenceGraph& graph, const HeightField& height);

}  // namespace vorotide::detail
