#pragma once

#include <array>
#include <vector>
#include <vorotide/lib/predicates/exact_planes.hpp>
#include <vorotide/lib/predicates/plane_filter.hpp>
#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/domain/ref.hpp>
#include <vorotide/voronoi/domain/wall_tree.hpp>

namespace vorotide::detail {

/// A Domain as cells see it: always a box in three dimensions, with further facets inside.
///
/// Facets 0 to 5 are the sides of the box. An unbounded domain has them at far_away, and along a
/// periodic axis they lie beyond every cell. A 2D domain is a slab around z = 0. Its facets 4 and 5
/// are called the lower and the upper cap, and are left out of all results.
class Space {
 public:
  explicit Space(const Domain& domain);

  const Domain& domain() const { return domain_; }
  bool is_2d() const { return domain_.dimension() == 2; }
  /// What a volume or an area of the slab is divided by to give the 2D measure; 1 in 3D.
  double thickness() const { return thickness_; }
  /// Whether the edges of the box run along the axes.
  bool is_orthogonal() const { return orthogonal_; }
  bool wraps() const { return domain_.periodic_axes() != Axes::none; }
  /// Zero along an edge that does not wrap.
  const std::array<Point, 3>& periods() const { return periods_; }
  /// The largest coordinate that an image's position is computed from; 0 if nothing wraps.
  double image_scale() const { return image_scale_; }
  /// At least the distance from the box to any image that can be a neighbour; 0 if nothing wraps.
  double image_range() const { return image_range_; }

  std::uint32_t facet_count() const { return static_cast<std::uint32_t>(facets_.size()); }
  int wall_number(std::uint32_t facet) const { return facets_[facet].wall; }
  const ExactWall& exact(std::uint32_t facet) const { return facets_[facet].exact; }
  bool is_cap(Ref ref) const { return is_2d() && (ref == Ref::wall(4) || ref == Ref::wall(5)); }
  bool is_far(Ref ref) const {
    return !domain_.has_box() && ref.is_wall() && ref.facet() < 6 && !is_cap(ref);
  }
  bool has_added_walls() const { return !added_walls_.empty(); }

  /// Whether a cell in `other` can be read as one in this space: the same axes wrap, and the
  /// facets correspond.
  bool resembles(const Space& other) const;

  /// The image of the position that lies in the box.
  Point wrap(const Point& position) const {
    const bool inside = orthogonal_ && (position.array() >= domain_.low().array()).all() &&
                        ((position - domain_.low()).array() < extent_.array()).all();
    return inside || !wraps() ? position : wrap_from_outside(position);
  }
  /// Exact. A position on a wall is inside.
  bool contains(const Point& position) const;
  /// Whether a site at this wrapped position takes part in the diagram.
  bool admits(const Point& position) const {
    return domain_.has_outside_sites() ? is_near_box(position) : contains(position);
  }
  /// The position in units of the box's edges, and back. Only for a domain with a box.
  Point fraction(const Point& position) const;
  Point at_fraction(const Point& fraction) const;

  /// For an offset between two points of the box: the image whose translation, added to the offset,
  /// makes it shortest along each edge.
  Image image_nearest_zero(const Point& offset) const {
    Shift shift = {0, 0, 0};
    for (int axis = 0; axis < 3; ++axis) {
      const double along = reach_[axis] > 0 ? dot(dual_[axis], offset) : 0;
      shift[axis] = int{along < -0.5} - int{along > 0.5};
    }
    return to_image(shift);
  }
  Point translation(Image image) const {
    const Shift shift = to_shift(image);
    return shift[0] * periods_[0] + shift[1] * periods_[1] + shift[2] * periods_[2];
  }
  /// The offset from one position to an image of another, within 3 roundings of its largest
  /// component. The reverse offset is exactly its negative.
  Point offset(const Point& from, const Point& to, Image image) const {
    return image == 0 ? Point(to - from) : offset_to_image(from, to, image);
  }
  /// The plane of a facet relative to `origin`, and its slack, both as plane_filter.hpp defines
  /// them.
  Plane wall_plane(std::uint32_t facet, const Point& origin, double& slack) const;

  /// Calls `visit(image)` first for the box itself, and then for each of its images that may hold a
  /// neighbour and comes within `radius` of `center`.
  template <class Visit>
  void for_each_image(const Point& center, double radius, Visit&& visit) const;

  /// Calls `visit(facet, certain)` for the added facets that may cut into the ball of `radius`
  /// around origin + offset. `certain` says that the whole ball lies beyond the facet despite
  /// rounding. After such a facet, only those that cut deeper are visited.
  template <class Visit>
  void search_added_walls(const Point& origin, const Point& offset, double radius,
                          Visit&& visit) const;

  /// False only if no added facet comes within `radius` of the position.
  bool near_added_wall(const Point& position, double radius) const;

 private:
  struct Facet {
    ExactWall exact;
    /// Relative to center_.
    Plane rounded;
    int wall;
  };

  /// How far the excess of a point over a facet must be from zero for its sign to hold throughout a
  /// ball of `radius`, despite rounding. Normals are scaled to a largest component of 1, so none is
  /// longer than the square root of 3.
  static double wall_doubt(const Point& local, const Point& offset, double radius) {
    return 1.74 * radius + 64 * unit_roundoff * (local.lpNorm<1>() + offset.lpNorm<1>()) +
           underflow_margin;
  }
  void add_facet(ExactWall exact, int wall);
  void add_box_facets(const std::array<Point, 3>& edges);
  Point wrap_from_outside(const Point& position) const;
  Point offset_to_image(const Point& from, const Point& to, Image image) const;
  bool inside_facet(std::uint32_t facet, const Point& position) const;
  bool is_near_box(const Point& position) const;

  Domain domain_;
  bool orthogonal_;
  double thickness_ = 1;
  Point center_;
  Point extent_;
  std::array<Point, 3> periods_;
  std::array<Point, 3> dual_;
  Point dual_length_;
  Shift reach_;
  double image_scale_ = 0;
  double image_range_ = 0;
  std::vector<Facet> facets_;
  WallTree added_walls_;
};

template <class Visit>
void Space::for_each_image(const Point& center, double radius, Visit&& visit) const {
  visit(Image{0});
  if (!wraps()) return;
  const Point at = fraction(center);
  const double padded = radius * (1 + 0x1p-30) + image_scale_ * 0x1p-46;
  Shift first{};
  Shift last{};
  for (int axis = 0; axis < 3; ++axis) {
    const double spread = padded * dual_length_[axis];
    const double reach = reach_[axis];
    if (at[axis] - spread > 0 && at[axis] + spread < 1) continue;
    first[axis] = static_cast<int>(std::ceil(std::clamp(at[axis] - spread - 1, -reach, reach)));
    last[axis] = static_cast<int>(std::floor(std::clamp(at[axis] + spread, -reach, reach)));
  }
  for (int c = first[2]; c <= last[2]; ++c) {
    for (int b = first[1]; b <= last[1]; ++b) {
      for (int a = first[0]; a <= last[0]; ++a) {
        if (const Image image = to_image({a, b, c})) visit(image);
      }
    }
  }
}

template <class Visit>
void Space::search_added_walls(const Point& origin, const Point& offset, double radius,
                               Visit&& visit) const {
  const Point local = origin - center_;
  const double doubt = wall_doubt(local, offset, radius);
  added_walls_.search(local + offset, -doubt, [&](std::uint32_t facet, double above) {
    visit(facet, above > doubt);
    return above > doubt ? above : -doubt;
  });
}

}  // namespace vorotide::detail
