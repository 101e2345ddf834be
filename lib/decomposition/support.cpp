#include <algorithm>
#include <optional>
#include <random>
#include <vorotide/lib/decomposition/support.hpp>

namespace vorotide::detail {
namespace {

/// Rotates a plane about the line through a and b. Returns a vertex c off that line such that none
/// of `others` is on the negative side of the plane a, b, c, or nothing if there is no such plane.
/// The search starts at the given `c`, which is one of `others` or any vertex within the same half
/// turn about the line.
std::optional<int> support_about(std::span<const ExactPoint> at, int a, int b, int c,
                                 std::span<const int> others) {
  const auto is_behind = [&](int v) { return v != c && orient3d(at[a], at[b], at[c], at[v]) < 0; };
  // The first pass can miss a vertex exactly opposite to its start.
  for (int pass = 0; pass < 2; ++pass) {
    for (const int v : others) {
      if (is_behind(v)) c = v;
    }
  }
  return std::ranges::any_of(others, is_behind) ? std::nullopt : std::optional(c);
}

// Whether some plane through the vertex has all its neighbours on one side. This is Seidel's
// incremental linear programming: if a neighbour is behind the current plane, the next plane passes
// through that neighbour.
bool is_supportable(std::span<const ExactPoint> at, int vertex, std::span<const int> around) {
  const auto off_line = [&](int through, std::span<const int> among) {
    return std::ranges::find_if(
        among, [&](int v) { return v != through && !collinear(at[vertex], at[through], at[v]); });
  };
  int b = around[0];
  if (off_line(b, around) == around.end()) return true;
  int c = *off_line(b, around);
  for (std::size_t k = 1; k < around.size(); ++k) {
    const auto side = [&](int v) {
      return v == b || v == c ? 0 : orient3d(at[vertex], at[b], at[c], at[v]);
    };
    if (side(around[k]) >= 0) continue;
    const auto earlier = around.first(k);
    if (std::ranges::all_of(earlier, [&](int v) { return side(v) == 0; })) {
      std::swap(b, c);
      continue;
    }
    b = around[k];
    const auto start = off_line(b, earlier);
    const auto found = support_about(at, vertex, b, start == earlier.end() ? c : *start, earlier);
    if (!found) return false;
    c = *found;
  }
  return true;
}

}  // namespace

std::vector<int> nonsupportable_vertices(const Pseudopolyhedron& shape) {
  std::vector<int> found;
  std::minstd_rand random;
  auto around = shape.adjacency();
  for (int v = 0; v < std::ssize(around); ++v) {
    // A vertex that a split has made, and that is thus not is_given(), lies on the hull and needs
    // no test.
    if (around[v].size() < 4 || !shape.vertices[v].is_given()) continue;
    std::ranges::shuffle(around[v], random);
    if (!is_supportable(shape.vertices, v, around[v])) found.push_back(v);
  }
  return found;
}

std::vector<Pseudopolyhedron::Edge> nonsupportable_edges(const Pseudopolyhedron& shape) {
  std::vector<Pseudopolyhedron::Edge> found;
  shape.for_each_edge([&](std::span<const Pseudopolyhedron::Incidence> fan) {
    if (fan.size() < 3) return;
    std::vector<int> wings;
    for (const auto& one : fan) wings.push_back(shape.wing(shape.faces[one.face], one.edge));
    const auto [from, to] = fan[0].ends;
    if (!support_about(shape.vertices, from, to, wings[0], wings)) found.push_back({from, to});
  });
  return found;
}

}  // namespace vorotide::detail
