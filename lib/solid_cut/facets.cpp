#include <algorithm>
#include <numeric>
#include <tuple>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/solid_cut/facets.hpp>

namespace vorotide::detail {
namespace {

Point twice_area_of(const Solid& solid, int triangle) {
  const auto [a, b, c] = solid.triangles()[triangle];
  const std::span<const Point> points = solid.points();
  return cross(points[b] - points[a], points[c] - points[a]);
}

/// Grows each facet from its largest triangle. All others are tested against the plane of that one,
/// and not against their neighbours, so that a gently curved surface does not pass as planar.
void grow_facets(const Solid& solid, double flatness, Facets& facets) {
  const std::span<const Point> points = solid.points();
  const std::span<const Solid::Triangle> triangles = solid.triangles();
  std::vector<std::pair<double, int>> seeds(triangles.size());
  for (int t = 0; t < std::ssize(triangles); ++t) {
    seeds[t] = {-twice_area_of(solid, t).lpNorm<1>(), t};
  }
  std::ranges::sort(seeds);
  facets.of_triangle.assign(triangles.size(), -1);
  std::vector<int> open;
  for (const auto& entry : seeds) {
    const int seed = entry.second;
    if (facets.of_triangle[seed] >= 0) continue;
    const int number = facets.of_triangle[seed] = static_cast<int>(facets.list.size());
    const Facets::Facet facet = {triangle_normal(solid, seed), solid.patches()[seed]};
    facets.list.push_back(facet);
    const Solid::Triangle& base = triangles[seed];
    const auto in_plane = [&](int point) {
      return std::abs(dot(facet.normal, points[point] - points[base[0]])) <= flatness ||
             orient3d(points[base[0]], points[base[1]], points[base[2]], points[point]) == 0;
    };
    for (open = {seed}; !open.empty();) {
      const int triangle = open.back();
      open.pop_back();
      for (const int next : solid.neighbors()[triangle]) {
        if (facets.of_triangle[next] >= 0 || solid.patches()[next] != facet.patch ||
            !std::ranges::all_of(triangles[next], in_plane) ||
            dot(twice_area_of(solid, next), facet.normal) <= 0)
          continue;
        facets.of_triangle[next] = number;
        open.push_back(next);
      }
    }
  }
}

/// A crease as a directed edge of one of its two facets.
struct CreaseSide {
  int from, facet, to, triangle;
};

/// Both sides of all creases, sorted by starting point and then by facet.
std::vector<CreaseSide> crease_sides(const Solid& solid, const Facets& facets) {
  std::vector<CreaseSide> sides;
  for (int t = 0; t < std::ssize(solid.triangles()); ++t) {
    const Solid::Triangle& corners = solid.triangles()[t];
    for (int k = 0; k < 3; ++k) {
      if (facets.of_triangle[t] == facets.of_triangle[solid.neighbors()[t][k]]) continue;
      sides.push_back({corners[k], facets.of_triangle[t], corners[(k + 1) % 3], t});
    }
  }
  std::ranges::sort(sides, [](const CreaseSide& a, const CreaseSide& b) {
    return std::tie(a.from, a.facet, a.to) < std::tie(b.from, b.facet, b.to);
  });
  return sides;
}

/// Wherever the outline of a facet passes a point twice, makes one of the triangles at that point a
/// facet of its own. Returns whether there was such a point.
bool part_pinches(std::span<const CreaseSide> sides, Facets& facets) {
  const std::size_t before = facets.list.size();
  for (std::size_t k = 1; k < sides.size(); ++k) {
    if (sides[k].from != sides[k - 1].from || sides[k].facet != sides[k - 1].facet) continue;
    const Facets::Facet copy = facets.list[sides[k].facet];
    facets.of_triangle[sides[k].triangle] = static_cast<int>(facets.list.size());
    facets.list.push_back(copy);
  }
  return facets.list.size() > before;
}

}  // namespace

Point triangle_normal(const Solid& solid, int triangle) {
  return twice_area_of(solid, triangle).stableNormalized();
}

Facets::Facets(const Solid& solid, double flatness) : is_corner(solid.points().size()) {
  grow_facets(solid, flatness, *this);
  std::vector<CreaseSide> sides = crease_sides(solid, *this);
  while (part_pinches(sides, *this)) sides = crease_sides(solid, *this);

  const std::span<const Point> points = solid.points();
  for (std::size_t begin = 0, end = 0; begin < sides.size(); begin = end) {
    const int point = sides[begin].from;
    while (end < sides.size() && sides[end].from == point) ++end;
    const Point back = points[sides[begin].to] - points[point];
    const Point ahead = points[sides[end - 1].to] - points[point];
    is_corner[point] = end - begin != 2 || dot(back, ahead) >= 0 ||
                       cross(back, (ahead - back).stableNormalized()).stableNorm() > flatness;
  }
}

}  // namespace vorotide::detail
