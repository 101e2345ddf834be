#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/predicates/enclosed_volume.hpp>
#include <vorotide/lib/solid/self_collision.hpp>
#include <vorotide/lib/solid/solid.hpp>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/lib/solid/triangle_contact.hpp>
#include <vorotide/lib/solid/triangle_tree.hpp>

namespace vorotide {
namespace {

void check_solid_input(std::span<const Point> points, std::span<const Solid::Triangle> triangles,
                       std::span<const int> patches, std::size_t patch_count) {
  constexpr std::size_t most = 500'000'000;
  constexpr double farthest = 1e100;
  if (points.size() > 3 * most || triangles.size() > most) {
    throw LimitError(fmt::format("a solid may have {} triangles at most", most));
  }
  for (const Point& point : points) {
    if (!point.allFinite()) {
      throw InputError(fmt::format("the point {} is not finite", detail::point_text(point)));
    }
    if (point.cwiseAbs().maxCoeff() > farthest) {
      throw LimitError(fmt::format("the point {} is beyond the limit of {}",
                                   detail::point_text(point), farthest));
    }
  }
  if (!patches.empty() && patches.size() != triangles.size()) {
    throw InputError(
        fmt::format("{} triangles were given {} patches", triangles.size(), patches.size()));
  }
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    const auto check = [&](int index, std::size_t count, const char* what) {
      if (index >= 0 && static_cast<std::size_t>(index) < count) return;
      throw InputError(fmt::format("triangle {} has {} {}, of only {}", t, what, index, count));
    };
    for (const int corner : triangles[t]) check(corner, points.size(), "point");
    if (!patches.empty()) check(patches[t], patch_count, "patch");
  }
}

void check_no_collision(const detail::Surface& surface, const detail::TriangleTree& tree) {
  const std::optional<std::pair<int, int>> pair = detail::find_collision(surface, tree);
  if (!pair) return;
  const auto text = [&](int t) {
    const auto [a, b, c] = detail::corners_of(surface.points, surface.triangles[t]);
    return detail::point_text(a) + " " + detail::point_text(b) + " " + detail::point_text(c);
  };
  throw InputError(
      fmt::format("the surface intersects itself: the triangle {} meets the triangle {}",
                  text(pair->first), text(pair->second)));
}

detail::Bounds ray_bounds(const Point& start) { return {start, {HUGE_VAL, start[1], start[2]}}; }

/// Orients each shell so that its normals point out of the solid. A shell within an odd number of
/// others bounds a cavity.
void face_outwards(detail::Surface& surface, const detail::TriangleTree& tree) {
  std::vector<std::size_t> shell_of(surface.triangles.size());
  for (std::size_t s = 0; s < surface.shells.size(); ++s) {
    for (const int t : surface.shells[s]) shell_of[t] = s;
  }
  for (std::size_t s = 0; s < surface.shells.size(); ++s) {
    std::vector<Solid::Triangle> own;
    for (const int t : surface.shells[s]) own.push_back(surface.triangles[t]);
    const Point& start = surface.points[own[0][0]];
    bool is_cavity = false;
    tree.overlapping(ray_bounds(start), [&](int t) {
      is_cavity ^=
          shell_of[t] != s &&
          detail::ray_crosses(detail::corners_of(surface.points, surface.triangles[t]), start);
    });
    const double volume = detail::enclosed_volume(surface.points, own);
    if (volume == 0) {
      throw LimitError(fmt::format("the part at {} is too small for its volume to be a double",
                                   detail::point_text(start)));
    }
    if ((volume < 0) == is_cavity) continue;
    for (const int t : surface.shells[s]) surface.turn_over(t);
  }
}

/// Renumbers the patches, and returns the names of those in use.
std::vector<std::string> used_names(std::span<int> patches, std::span<const std::string> names) {
  std::vector<int> numbers(names.size(), -1);
  for (const int patch : patches) numbers[patch] = 0;
  std::vector<std::string> used;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (numbers[k] < 0) continue;
    numbers[k] = static_cast<int>(used.size());
    used.push_back(names[k]);
  }
  for (int& patch : patches) patch = numbers[patch];
  return used;
}

}  // namespace

struct Solid::State {
  detail::Surface surface;
  detail::TriangleTree tree;
  std::vector<std::string> names;
  double volume = 0;
};

Solid::Solid(std::span<const Point> points, std::span<const Triangle> triangles,
             std::span<const int> patches, std::span<const std::string> patch_names) {
  const std::string only_name = "surface";
  if (patch_names.empty()) patch_names = {&only_name, 1};
  check_solid_input(points, triangles, patches, patch_names.size());
  auto state = std::make_shared<State>();
  detail::Surface& surface = state->surface;
  surface = detail::closed_surface(points, triangles, patches);
  state->tree = detail::TriangleTree(surface.points, surface.triangles);
  check_no_collision(surface, state->tree);
  face_outwards(surface, state->tree);
  state->names = used_names(surface.patches, patch_names);
  state->volume = detail::enclosed_volume(surface.points, surface.triangles);
  state_ = std::move(state);
}

std::span<const Point> Solid::points() const { return state_->surface.points; }
std::span<const Solid::Triangle> Solid::triangles() const { return state_->surface.triangles; }
std::span<const std::array<int, 3>> Solid::neighbors() const { return state_->surface.neighbors; }
std::span<const int> Solid::patches() const { return state_->surface.patches; }
std::span<const std::string> Solid::patch_names() const { return state_->names; }
double Solid::volume() const { return state_->volume; }
const Point& Solid::low() const { return state_->tree.bounds().low; }
const Point& Solid::high() const { return state_->tree.bounds().high; }
const detail::TriangleTree& detail::TriangleTree::of(const Solid& solid) {
  return solid.state_->tree;
}

bool Solid::contains(const Point& point) const {
  if (!state_->tree.bounds().meets({point, point})) return false;
  bool on_surface = false;
  bool inside = false;
  state_->tree.overlapping(ray_bounds(point), [&](int t) {
    const detail::Corners corners = detail::corners_of(points(), triangles()[t]);
    on_surface = on_surface || detail::triangle_holds(corners, point);
    inside ^= detail::ray_crosses(corners, point);
  });
  return on_surface || inside;
}

}  // namespace vorotide
