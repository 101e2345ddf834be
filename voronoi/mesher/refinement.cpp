#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/budget.hpp>
#include <vorotide/voronoi/mesher/refinement.hpp>

namespace vorotide::detail::mesher {
namespace {

/// The size for a unit radius of curvature: about 16 cells around a circle.
constexpr double size_per_radius = 0.4;
constexpr double cells_across_gap = 2.5;
/// A step or a chamfer, called a strip here, gets one row of cells unless it is narrower than this
/// share of the given size.
constexpr double least_strip = 0.2;
/// The factor by which refinement may raise the estimated number of cells. The estimate can be a
/// fifth too low.
constexpr double most_growth = 4.6;
constexpr double least_share_of_size = 1.0 / 32;

/// The curvature at a probe's foot. It is measured over `step` to each side, so that it does not
/// depend on the triangles. The surface must bend on both sides of the foot, which rules out a
/// sharp edge.
double curvature_at(const Request& request, const Probe& probe, double step) {
  const auto [first, second] = axes_across(probe.normal);

  const auto bend = [&](const Point& way) {
    const auto hit = request.surface.nearest(probe.foot + step * way, step);
    if (!hit) return 0.0;
    const Point chord = hit->point - probe.foot;
    return 2 * dot(probe.normal, chord) / std::max(chord.squaredNorm(), 1e-3 * step * step);
  };
  double curvature = 0;
  for (int k = 0; k < (request.dimension == 3 ? 3 : 1); ++k) {
    const Point way =
        std::cos(k * std::numbers::pi / 3) * first + std::sin(k * std::numbers::pi / 3) * second;
    const double ahead = bend(way);
    if (std::abs(ahead) <= std::max(curvature, 1e-3 / step)) continue;
    const double behind = bend(-way);
    if (ahead * behind > 0)
      curvature = std::max(curvature, std::min(std::abs(ahead), std::abs(behind)));
  }
  return curvature;
}

/// Whether the probe looks at a surface that faces it, and not into a corner.
bool looks_across_gap(const Request& request, const Probe& probe) {
  if (probe.gap >= cells_across_gap * probe.size || probe.gap == 0) return false;
  const auto hit = request.surface.nearest(probe.foot + probe.gap * probe.normal, 1e-3 * probe.gap);
  return !hit || std::abs(dot(request.surface.normal(hit->triangle), probe.normal)) > 0.9;
}

/// The distance from the feature edge at a probe's foot to the next edge that runs beside it: the
/// height of a step, or the width of a chamfer. It is infinite unless it lies between `least_strip`
/// and three quarters of the given size.
double strip_width(const SegmentIndex& edges, const Sizes& sizes, const Probe& probe) {
  const auto own = edges.nearest(probe.foot, 0.3 * probe.size);
  if (!own) return HUGE_VAL;
  const auto direction = [&](int segment) -> Point {
    return (edges.segments()[segment][1] - edges.segments()[segment][0]).normalized();
  };
  const Point along = direction(own->segment);
  const double given = sizes.given_at(own->point);
  double width = HUGE_VAL;
  edges.tree().within(own->point, given, [&](int other) {
    const Point across = nearest_on_segment(edges.segments()[other], own->point) - own->point;
    const double distance = across.norm();
    if (distance > least_strip * given && distance < 0.75 * given &&
        std::abs(dot(across, along)) < 0.2 * distance &&
        std::abs(dot(direction(other), along)) > 0.95)
      width = std::min(width, distance);
  });
  return width;
}

/// The demand at the foot of probes 2 * `foot` and 2 * `foot` + 1, if any. Strips that are narrower
/// than `least_width` are ignored.
std::optional<Sizes::Demand> demand_at(const Request& request, const Sizes& sizes,
                                       const Zones& zones, const SegmentIndex& edges,
                                       double least_width, std::size_t foot) {
  const Probe& probe = zones.probes()[2 * foot];
  if (sizes.is_given(request.tag_of(probe.triangle))) return {};
  const std::array sides = {zones.of_probe(2 * foot), zones.of_probe(2 * foot + 1)};
  double size = HUGE_VAL;
  if (foot % 2 == 0 && zones.is_wall_between(sides[0], sides[1])) {
    size = size_per_radius / curvature_at(request, probe, 0.35 * probe.size);
    // The noise of a scan fades over a longer step, and a true bend does not.
    if (size < request.options.size)
      size = std::max(size, size_per_radius / curvature_at(request, probe, 0.7 * probe.size));
    if (const double width = strip_width(edges, sizes, probe); width >= least_width)
      size = std::min(size, 1.2 * width);
  }
  for (const std::size_t side : {0, 1}) {
    const bool is_meshed =
        zones.is_too_narrow(2 * foot + side) ||
        (zones.is_meshed(sides[side]) && zones.is_wall_between(sides[0], sides[1]));
    const Probe& look = zones.probes()[2 * foot + side];
    if (is_meshed && looks_across_gap(request, look))
      size = std::min(size, look.gap / cells_across_gap);
  }
  if (size >= 0.9 * request.options.size || size >= 0.9 * sizes.given_at(probe.foot)) return {};
  size = std::max(size, least_share_of_size * request.options.size);
  return {{bounds_around(probe.foot, 0.25 * probe.size + 0.3 * size), size}};
}

std::vector<Sizes::Demand> demands_of(const Request& request, const Sizes& sizes,
                                      const Zones& zones, const SegmentIndex& edges,
                                      double least_width) {
  return collect<Sizes::Demand>(zones.probes().size() / 2, 256, [&](std::size_t foot, auto& out) {
    if (const auto demand = demand_at(request, sizes, zones, edges, least_width, foot))
      out.push_back(*demand);
  });
}

/// Whether any place that has been refined asks for this size or less. The other places would only
/// repeat their demands of the last pass.
bool asks_for_less(const Request& request, const Sizes& sizes, const Zones& zones,
                   const SegmentIndex& edges, double size) {
  std::atomic<bool> is_asked = false;
  for_indices(zones.probes().size() / 2, 256, [&](std::size_t foot) {
    if (is_asked || zones.probes()[2 * foot].size >= request.options.size) return;
    const auto demand = demand_at(request, sizes, zones, edges, 0, foot);
    if (demand && demand->size <= size) is_asked = true;
  });
  return is_asked;
}

/// Sets the demands with the lowest floor, down to `least`, that keeps the cells within the budget.
/// Returns that floor.
double meet_demands(const Request& request, Sizes& sizes, const Zones& zones,
                    std::span<const Sizes::Demand> demands, double least, double budget) {
  sizes.set_demands(demands);
  const auto fits = [&](double floor) {
    sizes.set_floor(floor);
    const CellCount count = expected_cells(request, sizes, zones);
    return count.total() + count.in_closed_gaps <= budget;
  };
  double floor = request.options.size;
  double step = 2;
  while (floor > least && step > 1.15) {
    if (fits(floor / step))
      floor /= step;
    else
      step = std::sqrt(step);
  }
  sizes.set_floor(floor);
  return floor;
}

}  // namespace

void refine_sizes(const Request& request, Sizes& sizes, std::unique_ptr<Zones>& zones) {
  // A curve that does not run on for several cells may be noise.
  const SegmentIndex edges = request.features.segments(3 * request.options.size);
  double budget = 0;
  // Each pass sees features about a third as large as the last.
  for (int pass = 0; pass < 3; ++pass) {
    const double before = sizes.plateaus()[0];
    if (pass > 0 && !asks_for_less(request, sizes, *zones, edges, 0.7 * before)) break;
    const std::vector<Sizes::Demand> demands = demands_of(request, sizes, *zones, edges, 0);
    if (demands.empty()) break;
    if (pass == 0) {
      const CellCount count = expected_cells(request, sizes, *zones);
      check_memory(count.total());
      // A part that is thinner than its cells everywhere has hardly any meshed volume, so its
      // closed gaps set the budget.
      budget = most_growth * std::max(count.by_volume, count.in_closed_gaps);
    }
    const double least = std::ranges::min(demands, {}, &Sizes::Demand::size).size;
    double floor = meet_demands(request, sizes, *zones, demands, least, budget);
    if (floor > least) {
      // Refining a strip is wasted if the floor keeps the cells too large for it.
      const auto fewer = demands_of(request, sizes, *zones, edges, 0.7 * floor);
      if (fewer.size() < demands.size())
        floor = meet_demands(request, sizes, *zones, fewer, least, budget);
    }
    zones.reset();
    zones = std::make_unique<Zones>(request, sizes);
    if (floor > least || least > 0.5 * before) break;
  }
}

}  // namespace vorotide::detail::mesher
