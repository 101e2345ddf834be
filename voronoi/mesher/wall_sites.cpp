#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {
namespace {

// All lengths are in sizes.
/// How far a site stands from its wall.
constexpr double wall_depth = 0.45;
/// A gap that is narrower than this has one row of cells, with the sites in its middle.
constexpr double one_row_gap = 1.4;
/// A body that is thinner than this gets no sites inside. The sites on its two sides mirror each
/// other.
constexpr double thin_body = 0.6;

/// The least distance between two sites on one wall. It gives about one site for each square whose
/// side is the size.
constexpr double wall_spacing = 0.66;

/// A spot is a candidate place for a site at a wall. It lies on the ray of a probe, `depth` away
/// from the foot.
struct Spot {
  Point position;
  int probe;
  double depth;
  /// Spots with a lower rank are chosen first. Those that no other surface crowds have the lower
  /// ranks, and the order is otherwise pseudo-random.
  double rank;
};

std::vector<Spot> find_spots(const Request& request, const Zones& zones, const Layout& layout) {
  const BoxTree rings = tree_of_points(layout.ring_centres, std::identity());
  const BoxTree others =
      tree_of_points(layout.sites, [](const Site& site) { return site.position; });
  std::vector<Spot> spots = collect<Spot>(zones.probes().size(), 1024, [&](int k, auto& out) {
    const int own = zones.of_probe(k);
    if (!zones.is_meshed(own) || !zones.is_wall_between(own, zones.of_probe(k ^ 1))) return;
    const Probe& probe = zones.probes()[k];
    const double behind = zones.probes()[k ^ 1].gap;
    double depth = std::min(wall_depth * probe.size, 0.26 * probe.gap);
    if (behind >= thin_body * probe.size) depth = std::min(depth, behind / 2);
    if (probe.gap < one_row_gap * probe.size) depth = probe.gap / 2;
    const Point position = probe.foot + depth * probe.normal;
    const double room = probe.clearance / (probe.position() - probe.foot).norm();
    bool is_free = room > 0.42 && request.depth_in_bounds(position) > 0.4 * depth;
    rings.within(probe.foot, 0.75 * probe.size, [&](int ring) {
      // A ring on the far side of a gap or a body is not in the way.
      if (std::abs(dot(layout.ring_centres[ring] - probe.foot, probe.normal)) < 0.4 * probe.size)
        is_free = false;
    });
    others.within(position, 0.72 * probe.size, [&](int site) {
      const Point& there = layout.sites[site].position;
      if (dot(there - probe.foot, probe.normal) > 0 && zones.is_meshed(layout.sites[site].chamber))
        is_free = false;
    });
    if (is_free) out.push_back({position, k, depth, (room > 0.8 ? 0 : 1) + scatter(k / 2)});
  });
  std::ranges::sort(spots, {}, [](const Spot& spot) { return std::pair(spot.rank, spot.probe); });
  return spots;
}

/// The site across the surface from a spot.
Site partner_of(const Request& request, const Zones& zones, const Spot& spot) {
  const Probe& probe = zones.probes()[spot.probe];
  const double behind = zones.probes()[spot.probe ^ 1].gap;
  if (behind >= thin_body * probe.size) {
    return {probe.foot - std::min(spot.depth, behind / 2) * probe.normal, probe.size,
            zones.of_probe(spot.probe ^ 1)};
  }
  const Point back = probe.foot - behind * probe.normal;
  const double depth =
      std::min(spot.depth, gap_from(request, back, -probe.normal, 2 * spot.depth) / 2);
  const Point across = back - depth * probe.normal;
  if (depth > 0.1 * probe.size) {
    const int chamber = zones.of_point(across, probe.size);
    if (zones.is_meshed(chamber) && !zones.is_meshed(zones.of_probe(spot.probe ^ 1)))
      return {across, probe.size, chamber};
  }
  if (zones.is_meshed(zones.of_probe(spot.probe ^ 1)))
    return {probe.foot - behind / 2 * probe.normal, probe.size, zones.of_probe(spot.probe ^ 1)};
  return {probe.foot - (depth > 0.1 * probe.size ? spot.depth : std::max(spot.depth, behind / 2)) *
                           probe.normal,
          probe.size, Chambers::none};
}

/// Chooses spots greedily in their order. Each chosen spot rules out the others near it and near
/// its partner across the surface.
std::vector<Spot> choose_spots(const Zones& zones, const std::vector<Spot>& spots) {
  const BoxTree tree = tree_of_points(spots, [](const Spot& spot) { return spot.position; });
  std::vector<bool> is_closed(spots.size());
  std::vector<Spot> chosen;
  for (std::size_t k = 0; k < spots.size(); ++k) {
    if (is_closed[k]) continue;
    const Spot& spot = chosen.emplace_back(spots[k]);
    const Probe& probe = zones.probes()[spot.probe];
    const double spacing = wall_spacing * probe.size;
    const auto close_around = [&](const Point& centre, const Point& foot, const Point& normal) {
      tree.within(centre, spacing, [&](int other) {
        const Point offset = spots[other].position - centre;
        const bool is_other_row = dot(zones.probes()[spots[other].probe].normal, normal) < -0.5 &&
                                  std::abs(dot(offset, normal)) > 0.55 * probe.size;
        if (dot(spots[other].position - foot, normal) > 0 && !is_other_row) is_closed[other] = true;
      });
    };
    close_around(spot.position, probe.foot, probe.normal);
    const double behind = zones.probes()[spot.probe ^ 1].gap;
    if (zones.is_meshed(zones.of_probe(spot.probe ^ 1))) {
      close_around(probe.foot - std::min(spot.depth, behind / 2) * probe.normal, probe.foot,
                   -probe.normal);
    } else if (behind < thin_body * probe.size) {
      close_around(probe.foot - (behind + spot.depth) * probe.normal, probe.foot, -probe.normal);
    }
  }
  std::ranges::sort(chosen, {}, &Spot::probe);
  return chosen;
}

/// Adds stoppers, which are sites whose own cells are thrown away. Where a space is closed off or
/// too narrow, they keep the last meshed cells from reaching into it.
void add_stoppers(const Request& request, const Zones& zones, Layout& layout) {
  const BoxTree tree = tree_of_points(layout.sites, [](const Site& site) { return site.position; });
  const std::vector<Site> places =
      collect<Site>(zones.probes().size(), 1024, [&](std::size_t k, auto& out) {
        const Probe& probe = zones.probes()[k];
        const Point position = probe.position();
        if (zones.is_meshed(zones.of_probe(k)) ||
            request.depth_in_bounds(position) < 1e-3 * probe.size)
          return;
        const double reach = 3 * probe.size;
        double nearest = reach * reach;
        tree.nearest(position, nearest, [&](int site) {
          nearest = std::min(nearest, (layout.sites[site].position - position).squaredNorm());
          return nearest < probe.size * probe.size ? -1 : nearest;
        });
        if (nearest >= probe.size * probe.size && nearest < reach * reach)
          out.push_back({position, probe.size, Chambers::none});
      });
  const BoxTree place_tree = tree_of_points(places, [](const Site& site) { return site.position; });
  std::vector<bool> is_closed(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (is_closed[k]) continue;
    layout.sites.push_back(places[k]);
    place_tree.within(places[k].position, 0.8 * places[k].size,
                      [&](int other) { is_closed[other] = true; });
  }
}

}  // namespace

void add_wall_sites(const Request& request, const Zones& zones, Layout& layout) {
  const std::vector<Spot> spots = choose_spots(zones, find_spots(request, zones, layout));
  const int first = static_cast<int>(layout.sites.size());
  for (const Spot& spot : spots)
    layout.sites.push_back(
        {spot.position, zones.probes()[spot.probe].size, zones.of_probe(spot.probe)});

  const BoxTree tree = tree_of_points(layout.sites, [](const Site& site) { return site.position; });
  std::vector<std::optional<Site>> partners(spots.size());
  for_indices(spots.size(), 256, [&](int k) {
    const Site partner = partner_of(request, zones, spots[k]);
    bool is_free = request.depth_in_bounds(partner.position) > 1e-3 * partner.size;
    const double room = zones.is_meshed(partner.chamber) ? 0.45 : 0.15;
    tree.within(partner.position, room * partner.size, [&](int site) {
      if (site != first + k && zones.is_meshed(layout.sites[site].chamber)) is_free = false;
    });
    if (is_free) partners[k] = partner;
  });
  for (int k = 0; k < std::ssize(spots); ++k) {
    if (!partners[k]) continue;
    const Probe& probe = zones.probes()[spots[k].probe];
    const bool is_mirrored =
        ((partners[k]->position + spots[k].position) / 2 - probe.foot).norm() < 1e-6 * probe.size;
    if (is_mirrored && probe.gap >= one_row_gap * probe.size)
      layout.pairs.push_back({first + k, static_cast<int>(layout.sites.size()), probe.foot,
                              probe.normal, spots[k].depth});
    layout.sites.push_back(*partners[k]);
  }
  add_stoppers(request, zones, layout);
}

}  // namespace vorotide::detail::mesher
