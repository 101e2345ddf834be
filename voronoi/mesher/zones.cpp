#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/voronoi/mesher/zones.hpp>

namespace vorotide::detail::mesher {
namespace {

std::string place_text(const Point& point) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", point[0], point[1], point[2]);
}

/// Joins the balls into sets through the passages, the widest first. For each passage that joins
/// two sets, it calls `visit(passage, larger, smaller)` with the largest ball of each. It stops
/// when that returns false.
template <class Visit>
void flood_widest_first(const Chambers& chambers, std::vector<int>& parents, const Visit& visit) {
  std::vector passages(chambers.passages().begin(), chambers.passages().end());
  std::ranges::stable_sort(passages, std::greater(), &Chambers::Passage::radius);
  parents.resize(chambers.balls().size());
  std::iota(parents.begin(), parents.end(), 0);
  for (const Chambers::Passage& passage : passages) {
    int larger = find_root(parents, passage.from);
    int smaller = find_root(parents, passage.to);
    if (larger == smaller) continue;
    if (chambers.balls()[larger].radius < chambers.balls()[smaller].radius)
      std::swap(larger, smaller);
    parents[smaller] = larger;
    if (!visit(passage, larger, smaller)) return;
  }
}

/// The balls along a path between two balls of one chamber. Among the paths whose narrowest passage
/// is widest, it is one with the fewest steps.
std::vector<int> widest_way(const Chambers& chambers, int from, int to) {
  std::vector<int> parents;
  double least = 0;
  flood_widest_first(chambers, parents, [&](const Chambers::Passage& passage, int, int) {
    least = passage.radius;
    return find_root(parents, from) != find_root(parents, to);
  });
  std::vector<std::vector<int>> next(parents.size());
  for (const auto& [a, b, radius] : chambers.passages()) {
    if (radius < least) continue;
    next[a].push_back(b);
    next[b].push_back(a);
  }
  std::ranges::fill(parents, Chambers::none);
  std::vector<int> queue = {parents[to] = to};
  for (std::size_t k = 0; k < queue.size(); ++k) {
    for (const int ball : next[queue[k]]) {
      if (parents[ball] != Chambers::none) continue;
      parents[ball] = queue[k];
      queue.push_back(ball);
    }
  }
  std::vector<int> way = {from};
  while (way.back() != to) way.push_back(parents[way.back()]);
  return way;
}

}  // namespace

Zones::Zones(const Request& request, const Sizes& sizes, double least_size)
    : Chambers(request, sizes, least_size),
      request_(request),
      zones_(count(), no_zone),
      outer_areas_(count()) {
  for (std::size_t k = 0; k < cubes().size(); ++k) {
    const Cube& cube = cubes()[k];
    const Point high = request.bounds.high.cwiseMin(Point(cube.low.array() + cube.side));
    const Point edges = request.dimension == 3
                            ? Point(high - cube.low)
                            : Point(high[0] - cube.low[0], high[1] - cube.low[1], 1);
    for (int axis = 0; axis < request.dimension && of_cube(k) != none; ++axis) {
      const int sides = int{cube.low[axis] == request.bounds.low[axis]} +
                        int{high[axis] == request.bounds.high[axis]};
      outer_areas_[of_cube(k)] += sides * edges[(axis + 1) % 3] * edges[(axis + 2) % 3];
    }
  }
  if (count() == 0) return;
  outside_ = static_cast<int>(std::ranges::max_element(outer_areas_) - outer_areas_.begin());
  const double diagonal = (request.bounds.high - request.bounds.low).norm();
  if (!request.has_box) {
    outer_ball_ = ball_near(request.bounds.low, diagonal);
    outside_ = of_ball(outer_ball_);
  }
  for (const auto& [point, zone] : request.seeds) {
    seed_balls_.push_back(ball_near(point, diagonal));
    if (seed_balls_.back() != none) zones_[of_ball(seed_balls_.back())] = zone;
  }
  if (!request.seeds.empty()) return;
  // A coarse search may find no room between the surface and the bounds. All that it has found is
  // then inside.
  if (outside_ == none) {
    std::ranges::fill(zones_, 0);
    return;
  }
  const std::vector<bool> is_solid = find_solids();
  for (int chamber = 0; chamber < count(); ++chamber) {
    // A pocket that touches the box only a little is no part of the flow around the bodies.
    const bool is_air =
        !is_solid[chamber] && outer_areas_[chamber] >= 0.01 * outer_areas_[outside_];
    if (request.has_box ? is_air : is_solid[chamber]) zones_[chamber] = 0;
  }
}

/// For each chamber, how many shells enclose it. Only shells that border on the outside count. The
/// number is 0 for a pocket of air between bodies, and more than 1 where bodies overlap. It is the
/// median of the counts from rays along the axes, so a hole or two in the surface do no harm.
std::vector<int> Zones::count_enclosing_shells() const {
  const std::vector<int>& shells = request_.features.shells;
  std::vector<bool> is_seen(shells.size());
  for (std::size_t probe = 0; probe < probes().size(); ++probe) {
    if (of_probe(probe) == outside_) is_seen[shells[probes()[probe].triangle]] = true;
  }
  std::vector<const Ball*> largest(count());
  for (int k = 0; k < std::ssize(balls()); ++k) {
    const Ball*& ball = largest[of_ball(k)];
    if (ball == nullptr || ball->radius < balls()[k].radius) ball = &balls()[k];
  }
  std::vector<int> counts(count());
  for_indices(counts.size(), 16, [&](int chamber) {
    // The rays start off the centre, so that they miss the edges of symmetric bodies.
    const Ball& ball = *largest[chamber];
    const Point start = request_.in_plane(ball.centre + ball.radius * Point(0.131, 0.217, 0.173));
    std::vector<int> odd_shells;
    for (int side = 0; side < 2 * request_.dimension; ++side) {
      std::set<int> odd;
      for (const int triangle : request_.surface.crossed_along(start, side / 2, side % 2 == 1)) {
        if (is_seen[shells[triangle]] && odd.erase(shells[triangle]) == 0)
          odd.insert(shells[triangle]);
      }
      odd_shells.push_back(static_cast<int>(odd.size()));
    }
    std::ranges::sort(odd_shells);
    counts[chamber] = odd_shells[request_.dimension - 1];
  });
  return counts;
}

/// Whether each chamber is solid. From the outside inwards, each surface leads from air to solid or
/// back. The overlap of two solids is solid too. Where the shells do not show an overlap, a chamber
/// is taken to be one if it borders on two solids.
std::vector<bool> Zones::find_solids() const {
  std::map<std::pair<int, int>, int> shared_feet;
  for (std::size_t probe = 0; probe < probes().size(); ++probe) {
    const int own = of_probe(probe);
    const int other = of_probe(probe ^ 1);
    if (own != none && other != none && own != other) ++shared_feet[{own, other}];
  }
  const std::vector<int> shells =
      request_.is_trimmed ? std::vector(count(), 1) : count_enclosing_shells();
  std::vector<int> depths(count(), none);
  std::vector<bool> is_solid(count());
  depths[outside_] = 0;
  for (int depth = 0;; ++depth) {
    // For each chamber of the next depth, the numbers of probes' feet that it shares with solids,
    // with air, and with the one solid that shares the most.
    std::map<int, std::array<int, 3>> borders;
    for (const auto& [pair, feet] : shared_feet) {
      if (depths[pair.first] != depth || depths[pair.second] != none) continue;
      auto& [with_solids, with_air, with_one] = borders[pair.second];
      (is_solid[pair.first] ? with_solids : with_air) += feet;
      if (is_solid[pair.first]) with_one = std::max(with_one, feet);
    }
    if (borders.empty()) return is_solid;
    for (const auto& [chamber, feet] : borders) {
      depths[chamber] = depth + 1;
      is_solid[chamber] = feet[1] > feet[0] || shells[chamber] > 1 ||
                          (shells[chamber] == 1 && feet[2] < 0.98 * feet[0]);
    }
  }
}

void Zones::throw_leak(const Point& start, int from, int to, const std::string& what) const {
  const std::vector<int> way = widest_way(*this, from, to);
  std::vector<Point> path = {start};
  std::vector<double> room_ahead(way.size() + 1);
  for (std::size_t k = way.size(); k-- > 0;)
    room_ahead[k] = std::max(room_ahead[k + 1], balls()[way[k]].radius);
  // The hole is where the path is narrowest compared with the widest places before and after it.
  const Ball* hole = &balls()[from];
  double room_behind = 0;
  double least_share = 1;
  for (std::size_t k = 0; k < way.size(); ++k) {
    const Ball& ball = balls()[way[k]];
    path.push_back(ball.centre);
    room_behind = std::max(room_behind, ball.radius);
    const double share = ball.radius / std::min(room_behind, room_ahead[k]);
    if (share >= least_share) continue;
    least_share = share;
    hole = &ball;
  }
  // If the path has no narrow place, the hole is taken to be where it comes nearest to a rim. If
  // there is no rim either, the path starts outside the surface.
  double least_distance = HUGE_VAL;
  for (std::size_t k = 0; k < way.size() && least_share > 0.6; ++k) {
    const Point& centre = balls()[way[k]].centre;
    const auto rim = request_.features.rims.nearest(centre, least_distance);
    if (!rim) continue;
    least_distance = (rim->point - centre).norm();
    hole = &balls()[way[k]];
  }
  const Point lift(0, 0, request_.z);
  for (Point& point : path) point += lift;
  if (least_share > 0.6 && least_distance == HUGE_VAL) throw LeakError(what, path);
  throw LeakError(fmt::format("{}: there is a leak at {}, about {:.3g} wide", what,
                              place_text(hole->centre + lift), 2 * hole->radius),
                  path);
}

/// Throws unless the surface encloses a space. A body with a large hole is recognised by having the
/// outside chamber on both sides of its surface.
void Zones::check_enclosure() const {
  double bounding = 0;
  double exposed = 0;
  for (std::size_t probe = 0; probe < probes().size(); probe += 2) {
    const double area = request_.measure(probes()[probe].size, 1);
    if (is_meshed(of_probe(probe)) || is_meshed(of_probe(probe + 1))) bounding += area;
    if (of_probe(probe) == outside_ && of_probe(probe + 1) == outside_) exposed += area;
  }
  if (bounding > 0 && exposed == 0) return;
  int inner = none;
  double drop = 0;
  std::vector<int> parents;
  flood_widest_first(*this, parents, [&](const Passage& passage, int, int smaller) {
    const Ball& ball = balls()[smaller];
    if (of_ball(smaller) == outside_ && ball.radius > 1.3 * passage.radius &&
        ball.radius - passage.radius > drop &&
        request_.features.rims.nearest(balls()[passage.from].centre,
                                       2 * passage.radius + 2 * ball.size)) {
      drop = ball.radius - passage.radius;
      inner = smaller;
    }
    return true;
  });
  if (inner != none && drop > 0.5 * balls()[inner].size && exposed > 0.05 * bounding)
    throw_leak(balls()[inner].centre, inner, outer_ball_,
               "without a box to mesh around it the surface must be closed, and it is not");
  if (bounding > 0 && bounding > 0.25 * exposed) return;
  throw InputError(
      exposed > 0 ? "the surface is open and encloses no space; to mesh around it, give a box"
                  : "the surface encloses no space that has room for a cell; give a smaller size");
}

double Zones::closed_share() const {
  double open = 0, closed = 0;
  for (std::size_t probe = 0; probe < probes().size(); ++probe) {
    const double area = request_.measure(probes()[probe].size, 1);
    if (is_meshed(of_probe(probe))) open += area;
    if (is_too_narrow(probe)) closed += area;
  }
  return closed == 0 ? 0 : closed / (open + closed);
}

void Zones::check() const {
  const std::vector<Request::Seed>& seeds = request_.seeds;
  if (count() == 0) throw InputError("there is no room for a cell; give a smaller size");
  if (seeds.empty() && !request_.has_box) check_enclosure();
  for (std::size_t k = 0; k < seeds.size(); ++k) {
    const std::string name =
        (request_.zone_names.empty()
             ? "the inside point "
             : fmt::format("the point of region '{}' ", request_.zone_names[seeds[k].zone])) +
        place_text(seeds[k].point + Point(0, 0, request_.z));
    if (request_.surface.is_within(seeds[k].point, 1e-9 * request_.options.size))
      throw InputError(name + " lies on the surface");
    if (seed_balls_[k] == none)
      throw InputError(name + " lies in a gap that has no room for a cell; give a smaller size");
    const int chamber = of_ball(seed_balls_[k]);
    if (!request_.has_box && chamber == outside_)
      throw_leak(seeds[k].point, seed_balls_[k], outer_ball_,
                 name + " is not enclosed by the surface");
    for (std::size_t other = 0; other < k; ++other) {
      if (of_ball(seed_balls_[other]) != chamber || seeds[other].zone == seeds[k].zone) continue;
      throw_leak(seeds[k].point, seed_balls_[k], seed_balls_[other],
                 fmt::format("{} is not separated from region '{}'", name,
                             request_.zone_names[seeds[other].zone]));
    }
  }
}

}  // namespace vorotide::detail::mesher
