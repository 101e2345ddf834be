#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>

#include <vorotide/voronoi/mesher/relaxation.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Sites move by this multiple of the way to their centroids, which converges faster than 1 does.
constexpr double overshoot = 1.5;
/// In sizes.
constexpr double longest_step = 0.35;
/// Mirrored pairs on a flat wall tie at every vertex, and exact ties double the cost of a diagram.
/// So the sites are displaced by up to this many sizes. Snapping the walls removes that error
/// later.
constexpr double tie_breaker = 3e-3;

class Relaxation {
 public:
  Relaxation(const Request& request, const Zones& zones, Layout& layout, std::vector<int>& site_of)
      : request_(request),
        zones_(zones),
        layout_(layout),
        site_of_(site_of),
        cells_(first_cells()),
        rings_(tree_of_points(layout.ring_centres, std::identity())),
        pair_of_(layout.sites.size(), -1) {
    for (int pair = 0; pair < std::ssize(layout.pairs); ++pair)
      pair_of_[layout.pairs[pair].site] = pair;
  }

  void step() {
    cells_.for_each([&](const Cell& cell) {
      const int number = site_of_[cell.id().index()];
      const Site& site = layout_.sites[number];
      if (site.kind != Site::Kind::loose && pair_of_[number] < 0) return;
      Point way = request_.in_plane(overshoot * (cell.centroid() - cell.site()));
      if (pair_of_[number] >= 0) {
        const Point& normal = layout_.pairs[pair_of_[number]].normal;
        way -= dot(way, normal) * normal;
      }
      way *= std::min(1.0, longest_step * site.size / way.norm());
      pair_of_[number] < 0 ? move_site(layout_.sites[number], way)
                           : move_pair(layout_.pairs[pair_of_[number]], way);
    });
    cells_.move_all(positions());
  }

  void add_missing_mirrors() {
    const std::vector<Site> mirrors =
        collect<Site>(site_of_.size(), 512, [&](std::size_t id, auto& out) {
          const Site& site = layout_.sites[site_of_[id]];
          if (site.kind == Site::Kind::fixed && zones_.is_meshed(site.chamber))
            find_mirrors(SiteId(id), site, out);
        });
    Batch batch;
    for (const Site& mirror : mirrors) {
      batch.insert(mirror.position);
      site_of_.push_back(static_cast<int>(layout_.sites.size()));
      layout_.sites.push_back(mirror);
    }
    cells_.apply(batch);
  }

  CellManager take_cells() { return std::move(cells_); }

 private:
  std::vector<Point> positions() const {
    std::vector<Point> points(site_of_.size());
    for_indices(points.size(), 8192, [&](std::size_t id) {
      const Site& site = layout_.sites[site_of_[id]];
      points[id] = site.position;
      if (site.kind != Site::Kind::fixed || site.pinned >= 0 ||
          request_.depth_in_bounds(site.position) < tie_breaker * site.size)
        return;
      const std::uint64_t key = 3 * std::uint64_t{id};
      const Point way(scatter(key) - 0.5, scatter(key + 1) - 0.5, scatter(key + 2) - 0.5);
      points[id] += tie_breaker * site.size * request_.in_plane(way);
    });
    return points;
  }

  CellManager first_cells() {
    site_of_.resize(layout_.sites.size());
    std::iota(site_of_.begin(), site_of_.end(), 0);
    site_of_ = median_order(positions());
    const Bounds& bounds = request_.bounds;
    const Domain domain = request_.dimension == 3
                              ? Domain::box(bounds.low, bounds.high)
                              : Domain::rectangle(bounds.low.head<2>(), bounds.high.head<2>());
    return CellManager(domain, positions(), {}, {.tolerance = 1e-6});
  }

  void move_site(Site& site, const Point& way) const {
    Point to = site.position + way;
    // At a side of the box that gets layers, the first row of sites keeps its distance from the
    // side, and other sites do not move into that row.
    for (int side = 0; side < first_patch_tag; ++side) {
      if (!request_.has_layers_on_box(side)) continue;
      const auto depth = [&](const Point& point) {
        return std::abs(point[side / 2] - request_.side_level(side));
      };
      if (std::min(depth(site.position), depth(to)) < site.size)
        to[side / 2] = site.position[side / 2];
    }
    if (request_.depth_in_bounds(to) >
            0.5 * std::min(0.3 * site.size, request_.depth_in_bounds(site.position)) &&
        !request_.surface.is_within(to, 0.92 * site.size))
      site.position = to;
  }

  void move_pair(SitePair& pair, const Point& way) const {
    Site& site = layout_.sites[pair.site];
    const auto hit =
        request_.surface.nearest(pair.foot + way + 0.1 * pair.depth * pair.normal, pair.depth);
    if (!hit) return;
    Point normal = request_.in_plane(request_.surface.normal(hit->triangle));
    if (dot(normal, pair.normal) < 0) normal = -normal;
    const Point foot = request_.in_plane(hit->point);
    // On a rough surface, the directions from the two sites to their nearest points of the surface
    // give a steadier normal than one facet does.
    Point steady = Point::Zero();
    for (const double side : {1, -1}) {
      const Point place = foot + side * pair.depth * normal;
      const auto nearer = request_.surface.nearest(place, 0.97 * pair.depth);
      if (nearer && nearer->distance < 0.7 * pair.depth) return;
      steady += nearer ? Point(side * request_.in_plane(place - nearer->point) / nearer->distance)
                       : normal;
    }
    normal = (normal + steady).normalized();
    bool is_free = dot(normal, pair.normal) > 0.8;
    rings_.within(foot, 0.75 * site.size, [&](int) { is_free = false; });
    for (const double side : {1, -1})
      is_free =
          is_free && request_.depth_in_bounds(foot + side * pair.depth * normal) > 0.1 * pair.depth;
    if (!is_free) return;
    pair.foot = foot;
    pair.normal = normal;
    site.position = foot + pair.depth * normal;
    layout_.sites[pair.mirror].position = foot - pair.depth * normal;
  }

  /// Adds the mirror image of a site in each nearby wall that its cell reaches through. It tries
  /// the nearest walls in up to three directions.
  void find_mirrors(SiteId id, const Site& site, std::vector<Site>& out) const {
    std::vector<Point> seen;
    if (const int pair = pair_of_[site_of_[id.index()]]; pair >= 0)
      seen.emplace_back(-layout_.pairs[pair].normal);
    while (seen.size() < 3) {
      const auto hit = request_.surface.nearest(
          site.position, 0.8 * site.size, [&](const SurfaceIndex::Hit& next) {
            const Point way = (next.point - site.position) / next.distance;
            return std::abs(dot(way, request_.surface.normal(next.triangle))) > 0.95 &&
                   std::ranges::none_of(seen,
                                        [&](const Point& old) { return dot(old, way) > 0.65; });
          });
      if (!hit) return;
      const Point way =
          seen.emplace_back(request_.in_plane((hit->point - site.position) / hit->distance));
      const Point mirror = site.position + 2 * hit->distance * way;
      if (hit->distance < 0.08 * site.size || request_.depth_in_bounds(mirror) < 1e-3 * site.size ||
          cells_.locate(site.position + (hit->distance + 0.12 * site.size) * way) != id ||
          request_.surface.is_within(mirror, 0.4 * hit->distance))
        continue;
      const int chamber = zones_.of_point(mirror, site.size);
      if (zones_.is_wall_between(site.chamber, chamber))
        out.push_back({mirror, site.size, chamber});
    }
  }

  const Request& request_;
  const Zones& zones_;
  Layout& layout_;
  std::vector<int>& site_of_;
  CellManager cells_;
  BoxTree rings_;
  /// For the first site of a pair, that pair; otherwise -1.
  std::vector<int> pair_of_;
};

}  // namespace

CellManager relaxed_diagram(const Request& request, const Zones& zones, Layout& layout,
                            std::vector<int>& site_of) {
  Relaxation relaxation(request, zones, layout, site_of);
  // Sites along a curve even out slowly, and steps in the plane are cheap.
  for (int step = 0; step < (request.dimension == 3 ? 3 : 20); ++step) relaxation.step();
  relaxation.add_missing_mirrors();
  return relaxation.take_cells();
}

}  // namespace vorotide::detail::mesher
