#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/voronoi/mesher/chambers.hpp>

namespace vorotide::detail::mesher {
namespace {

/// In sizes: half the width of the narrowest gap that gets cells.
constexpr double least_radius = 0.1;
/// A passage narrower than this share of the spaces on both its sides is a hole, and not a gap.
constexpr double constriction = 0.6;

/// Adds a cube to `done`, or divides it if the surface passes near it and it is wider than a cell.
/// The cubes that are reached after `levels` divisions are added to `waiting`, unmeasured.
void divide_cube(const Request& request, const Sizes& sizes, double least_size, const Point& low,
                 double side, int levels, std::vector<Cube>& done, std::vector<Cube>& waiting) {
  if (least_of(request.bounds.high - low, request.dimension) <= 0) return;
  Cube cube = {low, side, request.bounds.high.cwiseMin(Point(low.array() + side / 2))};
  if (levels == 0) return waiting.push_back(cube);
  cube.clearance = request.surface.clearance(cube.middle, 2.5 * side);
  cube.size = std::max(least_size, sizes.at(cube.middle));
  if (cube.clearance > 0.9 * side || side <= 1.45 * cube.size) return done.push_back(cube);
  for (int part = 0; part < 1 << request.dimension; ++part) {
    const Point step(part & 1, (part >> 1) & 1, part >> 2);
    divide_cube(request, sizes, least_size, low + side / 2 * step, side / 2, levels - 1, done,
                waiting);
  }
}

std::vector<Cube> cubes_for(const Request& request, const Sizes& sizes, double least_size) {
  // The cubes at the finest patch are exactly as wide as its cells.
  double side = request.options.size;
  for (int tag = first_patch_tag; tag < std::ssize(request.tag_names); ++tag)
    side = std::min(side, sizes.of_patch(tag));
  side = std::max(side, least_size);
  while (side < (request.bounds.high - request.bounds.low).maxCoeff()) side *= 2;
  std::vector<Cube> cubes, waiting;
  divide_cube(request, sizes, least_size, request.bounds.low, side, 1, cubes, waiting);
  while (!waiting.empty()) {
    // A cube that is still waiting has the size 0.
    const std::vector<Cube> parts = collect<Cube>(waiting.size(), 4, [&](std::size_t k, auto& out) {
      divide_cube(request, sizes, least_size, waiting[k].low, waiting[k].side, 2, out, out);
    });
    waiting.clear();
    for (const Cube& cube : parts) (cube.size > 0 ? cubes : waiting).push_back(cube);
  }
  return cubes;
}

/// The radius of the narrowest place on the way between the centres, within the union of two balls.
double waist(const Chambers::Ball& a, const Chambers::Ball& b) {
  const double square = (a.centre - b.centre).squaredNorm();
  const double excess = a.radius * a.radius - b.radius * b.radius;
  if (std::abs(excess) >= square) return std::min(a.radius, b.radius);
  return std::sqrt(
      std::max(0.0, a.radius * a.radius - (square + excess) * (square + excess) / (4 * square)));
}

}  // namespace

Chambers::Chambers(const Request& request, const Sizes& sizes, double least_size)
    : request_(request),
      probes_(spread_probes(request, sizes, least_size)),
      cubes_(cubes_for(request, sizes, least_size)) {
  add_balls(sizes);
  // Part of building a tree runs on one thread, so the two are built side by side.
  for_indices(2, 1, [&](std::size_t k) {
    if (k == 0)
      cube_tree_ = BoxTree(cube_bounds_);
    else
      ball_tree_ = tree_of_points(balls_, [](const Ball& ball) { return ball.centre; });
  });
  join();
}

void Chambers::add_balls(const Sizes& sizes) {
  reserve_large(balls_, cubes_.size() + probes_.size());
  reserve_large(cube_bounds_, cubes_.size());
  for (const Cube& cube : cubes_) {
    const bool has_room = cube.clearance >= 0.4 * std::min(cube.size, cube.side);
    ball_of_cube_.push_back(has_room ? static_cast<int>(balls_.size()) : none);
    if (!has_room) continue;
    balls_.push_back({cube.middle, cube.clearance, cube.size, 0, none});
    cube_bounds_.push_back(bounds_around(cube.low.array() + cube.side / 2, 0.501 * cube.side));
  }
  for (int k = 0; k < std::ssize(probes_); ++k) {
    const Probe& probe = probes_[k];
    const bool has_room = probe.clearance >= least_radius * probe.size;
    ball_of_probe_.push_back(has_room ? static_cast<int>(balls_.size()) : none);
    if (has_room) balls_.push_back({probe.position(), probe.clearance, probe.size, 0, k});
  }
  // Refining for curvature or gaps must not open a hole that the given size closes.
  const double largest = request_.options.size;
  for_indices(balls_.size(), 1024, [&](std::size_t k) {
    Ball& ball = balls_[k];
    ball.open_radius = ball.size / 2;
    if (request_.options.wall_size > 0 || ball.size >= largest || ball.radius > largest) return;
    if (request_.is_trimmed || request_.features.rims.nearest(ball.centre, ball.radius + ball.size))
      ball.open_radius = std::max(ball.size, sizes.given_at(ball.centre)) / 2;
  });
}

/// The radius of the narrowest place on the straight path between two balls, or 0 if the path is
/// blocked or too narrow for a cell. The path is sampled in steps that stay inside empty balls.
double Chambers::passage_radius(const Ball& from, const Ball& to) const {
  double radius = std::min(from.radius, to.radius);
  if (const double sure = waist(from, to); sure >= 0.85 * radius) return sure;
  if (request_.surface.blocks(from.centre, to.centre)) return 0;
  const Point way = to.centre - from.centre;
  const double length = way.norm();
  for (double at = 0.5 * from.radius; at < length - 0.3 * to.radius;) {
    const double room = request_.surface.clearance(from.centre + at / length * way, 1.5 * radius);
    radius = std::min(radius, room);
    if (radius < 0.7 * least_radius * std::min(from.size, to.size)) return 0;
    at += 0.7 * room;
  }
  return radius;
}

/// Whether a point lies behind the surface at the foot of the ball's probe. It is false for the
/// ball of a cube.
bool Chambers::is_behind(const Point& point, const Ball& ball) const {
  return ball.probe != none &&
         dot(probes_[ball.probe].normal, point - probes_[ball.probe].foot) < 0;
}

/// The wanted balls near a ball, the nearest first. A neighbour is left out if either of the two
/// balls lies behind the surface at the other.
template <class IsWanted>
std::vector<int> Chambers::neighbors_of(int ball, const IsWanted& is_wanted) const {
  std::vector<std::pair<double, int>> found;
  const Ball& own = balls_[ball];
  const auto add = [&](int other) {
    if (is_wanted(other) && !is_behind(balls_[other].centre, own) &&
        !is_behind(own.centre, balls_[other]))
      found.emplace_back((balls_[other].centre - own.centre).squaredNorm(), other);
  };
  const bool is_cube = own.probe == none;
  cube_tree_.overlapping(is_cube ? cube_bounds_[ball] : bounds_around(own.centre, 0.7 * own.size),
                         add);
  if (!is_cube) {
    ball_tree_.within(own.centre, 0.9 * own.size, [&](int other) {
      if (balls_[other].probe != none) add(other);
    });
  }
  std::ranges::sort(found);
  std::vector<int> neighbors(found.size());
  std::ranges::transform(found, neighbors.begin(), &std::pair<double, int>::second);
  return neighbors;
}

/// Adds the passages from a ball that are open whatever lies beyond them: the wide ones between
/// cubes, and one that leads to a larger ball and hardly narrows on the way. Sets `is_settled` if
/// such a passage joins a probe's ball to a cube's, so that it needs no find_border_passages().
void Chambers::find_sure_passages(int ball, std::vector<Passage>& out,
                                  std::uint8_t& is_settled) const {
  const Ball& own = balls_[ball];
  const bool is_cube = own.probe == none;
  bool has_way_up = false;
  const auto try_cube = [&](int other) {
    const Ball& next = balls_[other];
    if (std::pair(next.radius, other) <= std::pair(own.radius, ball)) return;
    const double radius = waist(own, next);
    const bool leads_up = radius >= 0.85 * own.radius && next.radius >= 0.8 * own.size;
    const bool is_wide = is_cube && radius >= std::max(own.open_radius, next.open_radius);
    if (is_wide || (leads_up && !has_way_up)) out.push_back({ball, other, radius});
    has_way_up = has_way_up || leads_up;
  };
  const auto try_cubes = [&](const Bounds& near) {
    cube_tree_.overlapping(near, [&](int other) {
      try_cube(other);
      return is_cube || !has_way_up;
    });
  };
  // It is nearly always enough to try the cubes across the faces of a cube, or the cube that a
  // probe points at.
  if (is_cube) {
    const auto& [low, high] = cube_bounds_[ball];
    cube_tree_.within((low + high) / 2, 0.6 * (high - low)[0], try_cube);
  } else {
    try_cubes(bounds_around(own.centre + 0.8 * own.size * probes_[own.probe].normal, 0));
  }
  if (!has_way_up)
    try_cubes(is_cube ? cube_bounds_[ball] : bounds_around(own.centre, 0.7 * own.size));
  is_settled = has_way_up && !is_cube;
  if (has_way_up) return;
  const auto is_larger = [&](int other) {
    return std::pair(balls_[other].radius, other) > std::pair(own.radius, ball);
  };
  int tries = 3;
  for (const int other : neighbors_of(ball, is_larger)) {
    const double radius = passage_radius(own, balls_[other]);
    if (radius >= 0.8 * own.radius) return out.push_back({ball, other, radius});
    if (--tries == 0) return;
  }
}

/// Adds a few passages from a ball to the other chambers nearby.
void Chambers::find_border_passages(int ball, std::vector<Passage>& out) const {
  std::vector<int> reached;
  int tries = 4;
  for (const int other :
       neighbors_of(ball, [&](int next) { return chamber_of_[next] != chamber_of_[ball]; })) {
    if (std::ranges::contains(reached, chamber_of_[other])) continue;
    if (const double radius = passage_radius(balls_[ball], balls_[other]); radius > 0) {
      out.push_back({ball, other, radius});
      reached.push_back(chamber_of_[other]);
    }
    if (--tries == 0) return;
  }
}

void Chambers::join() {
  // The root of each set is its largest ball.
  std::vector<int> parents(balls_.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto unite = [&](int a, int b) {
    if (balls_[a].radius < balls_[b].radius) std::swap(a, b);
    parents[b] = a;
  };
  const auto number_chambers = [&] {
    chamber_of_.assign(balls_.size(), none);
    count_ = 0;
    for (int ball = 0; ball < std::ssize(balls_); ++ball) {
      int& chamber = chamber_of_[find_root(parents, ball)];
      if (chamber == none) chamber = count_++;
      chamber_of_[ball] = chamber;
    }
  };
  std::vector<std::uint8_t> is_settled(balls_.size());
  passages_ = collect<Passage>(balls_.size(), 512, [&](int ball, auto& out) {
    find_sure_passages(ball, out, is_settled[ball]);
  });
  for (const Passage& passage : passages_)
    unite(find_root(parents, passage.from), find_root(parents, passage.to));
  number_chambers();

  std::vector<int> counts(count_);
  for (const int chamber : chamber_of_) ++counts[chamber];
  const auto largest = std::ranges::max_element(counts) - counts.begin();
  std::vector<Passage> borders = collect<Passage>(balls_.size(), 512, [&](int ball, auto& out) {
    // A border with the largest chamber is found from its other side.
    if (is_settled[ball] == 0 && chamber_of_[ball] != largest) find_border_passages(ball, out);
  });
  std::ranges::stable_sort(borders, std::greater(), &Passage::radius);
  for (const Passage& passage : borders) {
    const int a = find_root(parents, passage.from);
    const int b = find_root(parents, passage.to);
    const double wide = std::max(balls_[passage.from].open_radius, balls_[passage.to].open_radius);
    if (a == b || passage.radius <
                      std::min(wide, constriction * std::min(balls_[a].radius, balls_[b].radius)))
      continue;
    unite(a, b);
    passages_.push_back(passage);
  }
  number_chambers();
}

int Chambers::ball_near(const Point& point, double reach) const {
  int best = none;
  double square = reach * reach;
  ball_tree_.nearest(point, square, [&](int ball) {
    const Ball& seen = balls_[ball];
    const double distance = (seen.centre - point).norm();
    if (distance * distance > square) return square;
    if (distance >= seen.radius &&
        (is_behind(point, seen) || request_.surface.blocks(point, seen.centre)))
      return square;
    best = ball;
    return square = distance * distance;
  });
  return best;
}

}  // namespace vorotide::detail::mesher
