#include <algorithm>
#include <atomic>
#include <vorotide/lib/surface/trimming.hpp>
#include <vorotide/voronoi/mesher/inner_walls.hpp>

namespace vorotide::detail::mesher {
namespace {

/// In sizes: bodies that are closer than this count as touching. Where two bodies of an assembly
/// share a curved face, their triangles for it do not quite agree.
constexpr double contact = 0.05;

bool has_zone_of_several_chambers(const Zones& zones) {
  std::vector<int> meshed;
  for (int chamber = 0; chamber < zones.count(); ++chamber) {
    if (zones.is_meshed(chamber)) meshed.push_back(zones.zone_of(chamber));
  }
  std::ranges::sort(meshed);
  return std::ranges::adjacent_find(meshed) != meshed.end();
}

SegmentIndex borders_of(const Request& request) {
  if (request.dimension == 3) return request.features.segments();
  const Point rise(0, 0, request.options.size);
  std::vector<Segment> segments;
  segments.reserve(request.features.curves.size());
  for (const auto& [points, is_loop] : request.features.curves)
    segments.push_back({points[0] - rise, points[0] + rise});
  return SegmentIndex(std::move(segments));
}

}  // namespace

bool drop_inner_walls(Request& request, const Sizes& sizes, const Zones& zones) {
  if (!has_zone_of_several_chambers(zones)) return false;
  const double reach = contact * sizes.plateaus()[0];
  std::atomic<bool> has_dropped = false;
  const auto is_inner = [&](const Point& middle, int triangle) {
    const Point foot = request.in_plane(middle);
    const Point step = reach * request.surface.normal(triangle);
    const double range = 1.3 * sizes.at_wall(foot, request.tag_of(triangle));
    const int own = zones.of_point(foot + step, range);
    if (!zones.is_meshed(own) || zones.is_wall_between(own, zones.of_point(foot - step, range)))
      return false;
    return has_dropped = true;
  };
  const std::vector<Remnant> remnants =
      trim_triangles(request.surface, borders_of(request), reach, is_inner);
  if (!has_dropped) return false;

  vorotide::Surface outer = {.patch_names = request.surface.surface().patch_names};
  for (const auto& [corners, triangle] : remnants) {
    const int first = static_cast<int>(outer.points.size());
    outer.points.insert(outer.points.end(), corners.begin(), corners.end());
    outer.triangles.push_back({first, first + 1, first + 2});
    outer.patches.push_back(request.surface.patch(triangle));
  }
  request.surface = SurfaceIndex(std::move(outer), finest_wall_size(request.options));
  request.is_trimmed = true;
  // Curves end where they pass through a surface, so each is removed as a whole or not at all.
  std::erase_if(request.features.curves, [&](const Features::Curve& curve) {
    const std::size_t count = curve.points.size();
    const Point middle = (curve.points[(count - 1) / 2] + curve.points[count / 2]) / 2;
    return !request.surface.is_within(middle, reach);
  });
  return true;
}

}  // namespace vorotide::detail::mesher
