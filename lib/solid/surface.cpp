#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/solid/surface.hpp>

namespace vorotide::detail {
namespace {

bool sorts_before(const Point& a, const Point& b) {
  return std::tie(a[0], a[1], a[2]) < std::tie(b[0], b[1], b[2]);
}

int place_of(const std::array<int, 3>& three, int value) {
  return three[0] == value ? 0 : three[1] == value ? 1 : 2;
}

/// For each point, the first that is equal to it.
std::vector<int> first_equals(std::span<const Point> points) {
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int a, int b) { return sorts_before(points[a], points[b]); });
  std::vector<int> first(points.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    const bool repeats = k > 0 && points[order[k]] == points[order[k - 1]];
    first[order[k]] = repeats ? first[order[k - 1]] : order[k];
  }
  return first;
}

Surface welded(std::span<const Point> points, std::span<const std::array<int, 3>> triangles,
               std::span<const int> patches) {
  const std::vector<int> first = first_equals(points);
  std::vector<int> numbers(points.size(), -1);
  Surface surface;
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    const auto [a, b, c] = triangles[t];
    if (first[a] == first[b] || first[b] == first[c] || first[c] == first[a]) continue;
    surface.triangles.push_back({first[a], first[b], first[c]});
    surface.patches.push_back(patches.empty() ? 0 : patches[t]);
    numbers[first[a]] = numbers[first[b]] = numbers[first[c]] = 0;
  }
  for (std::size_t p = 0; p < points.size(); ++p) {
    if (numbers[p] < 0) continue;
    numbers[p] = static_cast<int>(surface.points.size());
    surface.points.emplace_back(points[p] + Point::Zero());  // No negative zeros.
  }
  for (auto& triangle : surface.triangles) {
    for (int& corner : triangle) corner = numbers[corner];
  }
  return surface;
}

void join_triangles(Surface& surface) {
  struct Side {
    std::pair<int, int> ends;
    int triangle, place;
  };
  std::vector<Side> sides;
  sides.reserve(3 * surface.triangles.size());
  for (int t = 0; t < std::ssize(surface.triangles); ++t) {
    const auto& corners = surface.triangles[t];
    for (int k = 0; k < 3; ++k)
      sides.push_back({std::minmax(corners[k], corners[(k + 1) % 3]), t, k});
  }
  std::ranges::sort(sides, {}, &Side::ends);
  surface.neighbors.resize(surface.triangles.size());
  for (std::size_t k = 0; k < sides.size(); k += 2) {
    std::size_t count = 1;
    while (k + count < sides.size() && sides[k + count].ends == sides[k].ends) ++count;
    if (count != 2) {
      throw InputError(fmt::format(
          "the surface is {}: the edge from {} to {} has {} triangle{}, not 2",
          count == 1 ? "open" : "not a manifold", point_text(surface.points[sides[k].ends.first]),
          point_text(surface.points[sides[k].ends.second]), count, count == 1 ? "" : "s"));
    }
    surface.neighbors[sides[k].triangle][sides[k].place] = sides[k + 1].triangle;
    surface.neighbors[sides[k + 1].triangle][sides[k + 1].place] = sides[k].triangle;
  }
}

void orient_shells(Surface& surface) {
  std::vector<bool> seen(surface.triangles.size());
  for (int seed = 0; seed < std::ssize(seen); ++seed) {
    if (seen[seed]) continue;
    seen[seed] = true;
    std::vector<int>& shell = surface.shells.emplace_back(1, seed);
    for (std::size_t done = 0; done < shell.size(); ++done) {
      const int t = shell[done];
      for (int k = 0; k < 3; ++k) {
        const int other = surface.neighbors[t][k];
        const int from = surface.triangles[t][k];
        const auto& corners = surface.triangles[other];
        if (corners[(place_of(corners, from) + 1) % 3] == surface.triangles[t][(k + 1) % 3]) {
          if (seen[other]) {
            throw InputError("the surface is one-sided, so it crosses itself; its sides join at " +
                             point_text(surface.points[from]));
          }
          surface.turn_over(other);
        }
        if (!seen[other]) shell.push_back(other);
        seen[other] = true;
      }
    }
  }
}

/// The place of the longest edge if the triangle has no area, otherwise -1.
int flat_edge(const Surface& surface, int t) {
  const auto at = [&](int k) -> const Point& {
    return surface.points[surface.triangles[t][k % 3]];
  };
  if (!collinear(at(0), at(1), at(2))) return -1;
  int k = 0;
  while (sorts_before(at(k), at(k + 2)) != sorts_before(at(k + 2), at(k + 1))) ++k;
  return k;
}

/// Replaces the edge at place k of triangle t by the other diagonal of its two triangles.
void flip_edge(Surface& surface, int t, int k) {
  const int u = surface.neighbors[t][k];
  const auto [own, across] = std::pair(surface.triangles[t], surface.triangles[u]);
  const auto [beside, beyond] = std::pair(surface.neighbors[t], surface.neighbors[u]);
  const int a = own[k];
  const int b = own[(k + 1) % 3];
  const int c = own[(k + 2) % 3];
  const int j = place_of(across, b);
  const int d = across[(j + 2) % 3];
  if (c == d) throw InputError("the surface has no thickness at " + point_text(surface.points[c]));
  surface.triangles[t] = {c, a, d};
  surface.triangles[u] = {d, b, c};
  surface.neighbors[t] = {beside[(k + 2) % 3], beyond[(j + 1) % 3], u};
  surface.neighbors[u] = {beyond[(j + 2) % 3], beside[(k + 1) % 3], t};
  const auto repoint = [&](int triangle, int start, int to) {
    surface.neighbors[triangle][place_of(surface.triangles[triangle], start)] = to;
  };
  repoint(beyond[(j + 1) % 3], d, t);
  repoint(beside[(k + 1) % 3], c, u);
  surface.patches[t] = surface.patches[u];
}

/// Removes the triangles without area, and returns whether there were any. Such a triangle closes a
/// T-junction. Flipping its longest edge splits the triangle across that edge at the junction
/// instead, and does not change the shape of the surface.
bool remove_flat_triangles(Surface& surface) {
  bool found = false;
  std::vector<int> pending(surface.triangles.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    const int t = pending.back();
    const int k = flat_edge(surface, t);
    if (k < 0) {
      pending.pop_back();
      continue;
    }
    found = true;
    const int other = surface.neighbors[t][k];
    const int j = flat_edge(surface, other);
    const bool other_is_longer =
        j >= 0 && j != place_of(surface.triangles[other], surface.triangles[t][(k + 1) % 3]);
    if (!other_is_longer) flip_edge(surface, t, k);
    pending.push_back(other);
  }
  return found;
}

void check_fans(const Surface& surface) {
  std::vector<int> counts(surface.points.size());
  std::vector<int> starts(surface.points.size());
  for (int t = 0; t < std::ssize(surface.triangles); ++t) {
    for (const int corner : surface.triangles[t]) {
      ++counts[corner];
      starts[corner] = t;
    }
  }
  for (int p = 0; p < std::ssize(counts); ++p) {
    int t = starts[p];
    do {
      t = surface.neighbors[t][place_of(surface.triangles[t], p)];
      --counts[p];
    } while (t != starts[p]);
    if (counts[p] != 0) {
      throw InputError("the surface is not a manifold: separate sheets meet in the point " +
                       point_text(surface.points[p]));
    }
  }
}

}  // namespace

void Surface::turn_over(int triangle) {
  std::swap(triangles[triangle][1], triangles[triangle][2]);
  std::swap(neighbors[triangle][0], neighbors[triangle][2]);
}

Surface closed_surface(std::span<const Point> points, std::span<const std::array<int, 3>> triangles,
                       std::span<const int> patches) {
  Surface surface = welded(points, triangles, patches);
  if (surface.triangles.empty()) throw InputError("the surface has no triangles with area");
  join_triangles(surface);
  orient_shells(surface);
  // A flip may have duplicated an existing edge, which joining the triangles again detects.
  if (remove_flat_triangles(surface)) join_triangles(surface);
  check_fans(surface);
  return surface;
}

std::string point_text(const Point& point) {
  return fmt::format("({}, {}, {})", point[0], point[1], point[2]);
}

}  // namespace vorotide::detail
