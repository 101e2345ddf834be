#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/lib/solid/triangle_tree.hpp>
#include <vorotide/voronoi/manager/manager_access.hpp>
#include <vorotide/voronoi/overlaps/query.hpp>

namespace vorotide {
namespace detail {
namespace {

/// The points start + t way, for t from `from` to `to`.
struct RayStretch {
  Point start, way;
  double from = 0;
  double to = 1;

  bool is_empty() const { return !(from < to); }
  Point at(double t) const { return start + t * way; }
  /// Restricts the stretch to the t with t * rate <= limit.
  void keep(double rate, double limit) {
    if (rate > 0) to = std::min(to, limit / rate);
    if (rate < 0) from = std::max(from, limit / rate);
    if (rate == 0 && limit < 0) to = -infinity;
  }
};

void keep_within_walls(const Space& space, RayStretch& ray) {
  for (std::uint32_t facet = 0; facet < space.facet_count(); ++facet) {
    if (facet < 6 && space.domain().is_periodic(static_cast<int>(facet / 2))) continue;
    double slack = 0;
    const Plane plane = space.wall_plane(facet, ray.start, slack);
    ray.keep(dot(plane.normal(), ray.way), plane.d);
  }
}

/// The stretches of a ray that lie inside a solid. A false crossing does no harm, as the middle of
/// each stretch is tested.
std::vector<RayStretch> stretches_inside(const Solid& solid, const RayStretch& ray) {
  const double padding = 1e-9 * (solid.high() - solid.low()).maxCoeff();
  std::vector<double> crossings = {ray.from, ray.to};
  TriangleTree::of(solid).search(
      [&](const Bounds& box) {
        RayStretch part = ray;
        for (int axis = 0; axis < 3; ++axis) {
          part.keep(ray.way[axis], box.high[axis] - ray.start[axis] + padding);
          part.keep(-ray.way[axis], ray.start[axis] - box.low[axis] + padding);
        }
        return part.from <= part.to;
      },
      [&](int triangle) {
        std::array<Point, 3> corners;
        for (int k = 0; k < 3; ++k) corners[k] = solid.points()[solid.triangles()[triangle][k]];
        const Point normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
        const double t = dot(normal, corners[0] - ray.start) / dot(normal, ray.way);
        if (!(t > ray.from && t < ray.to)) return;
        for (int k = 0; k < 3; ++k) {
          const Point inwards = cross(normal, corners[(k + 1) % 3] - corners[k]).stableNormalized();
          if (dot(inwards, ray.at(t) - corners[k]) < -padding) return;
        }
        crossings.push_back(t);
      });
  std::ranges::sort(crossings);
  std::vector<RayStretch> inside;
  for (std::size_t k = 1; k < crossings.size(); ++k) {
    const RayStretch part = {ray.start, ray.way, crossings[k - 1], crossings[k]};
    if (part.is_empty() || !solid.contains(ray.at((part.from + part.to) / 2))) continue;
    if (inside.empty() || inside.back().to != part.from) inside.push_back(part);
    inside.back().to = part.to;
  }
  return inside;
}

// Each step goes to a site that lies further along the ray, so the walk ends whatever rounding
// does.
void walk_cells(const Diagram& diagram, const RayStretch& ray, std::vector<Overlapped>& crossed) {
  const Sites& sites = diagram.table;
  const Host host = find_host(diagram, ray.at(ray.from));
  if (host.cell.slot == no_slot) return;
  const double length = ray.way.stableNorm();
  Slot slot = host.cell.slot;
  Shift shift = host.shift + to_shift(host.cell.image);
  for (double t = ray.from; t < ray.to;) {
    const Ball& ball = sites.balls[slot];
    Point start = ray.start - ball.center;
    for (int axis = 0; axis < 3; ++axis) start -= shift[axis] * sites.space->periods()[axis];
    const Record& record = *diagram.cells[slot].record;
    double exit = ray.to;
    Ref next = {slot};
    for (Record::Index face = 0; face < record.face_count(); ++face) {
      const Ref beyond = record.face(face);
      if (beyond.is_wall()) continue;
      double slack = 0;
      const Plane plane =
          bisector(sites.offset(slot, beyond), ball.radius, sites.balls[beyond.slot].radius, slack);
      const Point rates = plane.normal().cwiseProduct(ray.way);
      if (!(rates.sum() > 16 * unit_roundoff * ray.way.lpNorm<1>())) continue;
      const double crossing = (plane.d - dot(plane.normal(), start)) / rates.sum();
      if (crossing < exit) {
        exit = crossing;
        next = beyond;
      }
    }
    // A ray through a vertex or an edge only touches some of the cells there.
    if (exit > t + 16 * unit_roundoff * t || exit == ray.to) {
      crossed.push_back({slot, shift, (exit - t) * length, t * length});
      t = exit;
    }
    slot = next.slot;
    shift = shift + to_shift(next.image);
  }
}

}  // namespace
}  // namespace detail

Overlaps trace_rays(const CellManager& cells, std::span<const Point> starts,
                    std::span<const Point> ends) {
  using namespace detail;
  const Diagram& diagram = ManagerAccess::editor(cells).diagram();
  const Space& space = *diagram.table.space;
  if (starts.size() != ends.size())
    throw InputError(
        fmt::format("the rays have {} starts but {} ends", starts.size(), ends.size()));
  check_query_points(space, starts, "the start of ray");
  check_query_points(space, ends, "the end of ray");
  const Solid* const solid = cells.domain().as_solid();
  const auto trace = [&](std::size_t row, std::vector<Overlapped>& crossed) {
    RayStretch ray = {starts[row], ends[row] - starts[row]};
    keep_within_walls(space, ray);
    if (ray.is_empty() || ray.way == Point::Zero()) return;
    if (!solid) return walk_cells(diagram, ray, crossed);
    for (const RayStretch& part : stretches_inside(*solid, ray)) walk_cells(diagram, part, crossed);
  };
  return answer_rows(diagram, starts.size(), spatial_order(starts), true, trace);
}

}  // namespace vorotide
