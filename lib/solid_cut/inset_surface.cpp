#include <algorithm>
#include <atomic>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/solid_cut/inset_surface.hpp>

namespace vorotide::detail {
namespace {

std::atomic<std::uint64_t> surfaces_made = 0;

/// The least depth of the inset. The first term covers some dozens of roundings of a coordinate,
/// and the second the error of a cell's vertex relative to its site.
double inset_depth(const Solid& solid) {
  const double magnitude = solid.low().cwiseAbs().cwiseMax(solid.high().cwiseAbs()).maxCoeff();
  return 0x1p-47 * magnitude + 0x1p-42 * (solid.high() - solid.low()).maxCoeff();
}

/// A vector whose dot product with each of the unit normals is about 1 or more, if there is one of
/// length at most 16. It points to the point of the normals' convex hull that is nearest to the
/// origin, which Gilbert's iteration approximates.
Point rising_direction(std::span<const Point> normals) {
  Point nearest = normals[0];
  for (int round = 0; round < 256; ++round) {
    const Point& worst = *std::ranges::min_element(
        normals, {}, [&](const Point& normal) { return dot(normal, nearest); });
    if (dot(worst, nearest) >= 0.75 * nearest.squaredNorm()) break;
    const Point step = worst - nearest;
    nearest -= std::min(1.0, dot(nearest, step) / step.squaredNorm()) * step;
  }
  const double length = nearest.norm();
  return length > 0 ? Point(nearest / length / std::max(length, 1.0 / 16)) : Point::Zero();
}

}  // namespace

InsetSurface::InsetSurface(const Solid& solid, Keep keep, double deepening)
    : serial_(++surfaces_made),
      solid_(solid),
      keep_(keep),
      depth_(deepening * inset_depth(solid)),
      precision_(inset_depth(solid) / 16),
      facets_(solid, precision_),
      points_(solid.points().size()) {
  std::vector<std::size_t> ends(points_.size() + 1);
  for (const Solid::Triangle& triangle : solid.triangles()) {
    for (const int point : triangle) ++ends[point + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Point> normals(ends.back());
  for (std::size_t t = 0; t < solid.triangles().size(); ++t) {
    for (const int point : solid.triangles()[t]) {
      normals[ends[point]++] = facets_.list[facets_.of_triangle[t]].normal;
    }
  }
  // This oblique offset keeps a point from moving within a plane of symmetry, where the faces of a
  // lattice's cells are likely to lie.
  const Point askew(0.0531, 0.0917, 0.1379);
  const double step = keep == Keep::outside ? depth_ : -depth_;
  for_indices(points_.size(), 4096, [&](std::size_t point) {
    const std::size_t begin = point == 0 ? 0 : ends[point - 1];
    const Point rise = rising_direction(std::span(normals).subspan(begin, ends[point] - begin));
    points_[point] = solid.points()[point] + step * (rise + askew);
  });
}

bool InsetSurface::is_near(const Bounds& box) const {
  const Bounds wide = widened(box);
  bool near = false;
  TriangleTree::of(solid_).search([&](const Bounds& node) { return !near && node.meets(wide); },
                                  [&](int) { near = true; });
  return near;
}

Overlap InsetSurface::overlap(const Bounds& box) const {
  // Caches the last box that the surface missed. Another such box that overlaps it lies on the same
  // side, and needs no ray test.
  thread_local struct {
    std::uint64_t serial = 0;
    Bounds box;
    Overlap side = Overlap::cut;
  } last;
  if (last.serial == serial_) {
    if ((last.box.low.array() <= box.low.array()).all() &&
        (box.high.array() <= last.box.high.array()).all())
      return last.side;
    const Point margin = box.high - box.low;
    const Bounds wide = {box.low - margin, box.high + margin};
    if (wide.meets(last.box) && !is_near(wide)) {
      last.box = wide;
      return last.side;
    }
  }
  if (is_near(box)) return Overlap::cut;
  if (last.serial != serial_ || !box.meets(last.box)) {
    last.side = contains(box.low) ? Overlap::inside : Overlap::outside;
  }
  last.serial = serial_;
  last.box = box;
  return last.side;
}

bool InsetSurface::contains(const Point& point) const {
  const Bounds all = widened(TriangleTree::of(solid_).bounds());
  if (!all.meets({point, point})) return false;
  Point end = point;
  end[0] = point[0] - all.low[0] < all.high[0] - point[0] ? all.low[0] : all.high[0];
  bool inside = false;
  TriangleTree::of(solid_).overlapping(widened(Bounds::of(point, end, end)), [&](int triangle) {
    const auto [a, b, c] = solid_.triangles()[triangle];
    inside ^= pierces_shifted({point, end}, points_[a], points_[b], points_[c]);
  });
  return inside;
}

}  // namespace vorotide::detail
