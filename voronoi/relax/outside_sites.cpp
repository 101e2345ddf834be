// If a site's weight is its squared distance to a convex region, its cell holds its projection onto
// that region. Sites with the same projection would tie there. With the weights a little smaller,
// each cell holds a point of its own instead, a little way from the projection towards the site.
// The region is the domain with its walls moved inwards, so that those points lie in the domain.

#include <algorithm>
#include <map>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/manager/manager_access.hpp>
#include <vorotide/voronoi/relax/outside_sites.hpp>

namespace vorotide::detail {
namespace {

/// The distance from a site to the domain with its walls moved inwards by `inset`. This uses
/// Hildreth's method: each step sets the Lagrange multiplier of one wall, called its push, given
/// those of the others.
double distance_to_region(const Space& space, const Point& site, double inset) {
  std::vector<Halfspace> walls;
  for (std::uint32_t facet = 0; facet < space.facet_count(); ++facet) {
    if (facet < 6 && space.domain().is_periodic(static_cast<int>(facet / 2))) continue;
    if (space.is_cap(Ref::wall(facet))) continue;
    double slack = 0;
    const Plane plane = space.wall_plane(facet, site, slack);
    walls.push_back({plane.normal().normalized(), plane.d / plane.normal().norm() - inset});
  }
  std::map<const Halfspace*, double> pushes;
  Point way = Point::Zero();
  const auto excess_over = [&](const Halfspace& wall) {
    return dot(wall.normal, way) - wall.offset;
  };
  for (int round = 0; round < 1000 && !walls.empty(); ++round) {
    pushes.try_emplace(&*std::ranges::max_element(walls, {}, excess_over), 0);
    double moved = 0;
    for (auto& [wall, push] : pushes) {
      const double change = std::max(excess_over(*wall), -push);
      push += change;
      way -= change * wall->normal;
      moved += std::abs(change);
    }
    if (moved < 1e-9 * inset) break;
  }
  return way.norm();
}

}  // namespace

std::vector<double> weights_to_reach_domain(const CellManager& cells, double spacing) {
  const Sites& sites = ManagerAccess::editor(cells).diagram().table;
  const double inset = spacing / 16;
  std::vector<double> weights(cells.index_bound());
  for_indices(sites.roles.size(), 256, [&](std::size_t slot) {
    if (sites.roles[slot] != Role::inside) return;
    weights[sites.ids[slot]] = distance_to_region(*sites.space, sites.balls[slot].center, inset);
  });
  const double share = inset / (2 * std::max(inset, std::ranges::max(weights)));
  for (double& weight : weights) weight *= (1 - share) * weight;
  return weights;
}

}  // namespace vorotide::detail
