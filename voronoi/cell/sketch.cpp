#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <vorotide/voronoi/cell/sketch.hpp>

namespace vorotide::detail {
namespace {

using Floats3 = std::array<float, 3>;

Floats3 float_cross(const Floats3& a, const Floats3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

float float_dot(const Floats3& a, const Floats3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Arbitrary directions, along which no lattice is likely to have a tie.
constexpr Floats3 first_direction = {0.8137F, 0.4698F, 0.3421F};
constexpr Floats3 second_direction = {-0.2831F, 0.1943F, 0.9392F};

}  // namespace

inline Sketch::Index Sketch::face_of(const Candidates& candidates, int candidate) {
  // Whether the face is new cannot be predicted. To avoid a branch, a known face is written again.
  const Index known = face_numbers_[candidate];
  const Index is_new = known == 0;
  const Index face = known + (-is_new & (face_count_ + 1)) - 1;
  face_count_ += is_new;
  const Vector h = candidates.h(candidate);
  faces_[face] = {h, std::abs(h[0]) + std::abs(h[1]) + std::abs(h[2])};
  candidates_[face] = candidate;
  face_numbers_[candidate] = static_cast<std::uint8_t>(face + 1);
  return face;
}

inline FloatRay Sketch::ray_along(Index left, Index right, const Vector& from) const {
  const Face& a = faces_[left];
  const Face& b = faces_[right];
  // The least slope keeps rounding from making the ray hit either of its own two faces.
  return {from, float_cross(a.h, b.h), 0x1p-23F * a.size * b.size * (a.size + b.size)};
}

inline Sketch::Vector Sketch::hit_point(const FloatRay& ray, Index face) const {
  const Vector& h = faces_[face].h;
  const float way = (1 - float_dot(h, ray.from)) / float_dot(h, ray.along);
  return {ray.from[0] + way * ray.along[0], ray.from[1] + way * ray.along[1],
          ray.from[2] + way * ray.along[2]};
}

[[gnu::always_inline]] inline bool Sketch::add_vertex(const Candidates& candidates, Index left,
                                                      Index right, const FloatRay& ray, int hit) {
  if (hit < 0 || face_count_ == most_faces || vertex_count_ == most_vertices) return false;
  const Index vertex = vertex_count_++;
  const Skeleton::Triple around = {left, right, face_of(candidates, hit)};
  vertices_[vertex] = around;
  positions_[vertex] = hit_point(ray, around[2]);
  // Each edge of the vertex either was open and is now closed, or is new and now open. A vertex
  // after the first adds at most one to the number of open edges, so edges_ cannot overflow.
  std::uint64_t open = open_;
  Index clashes = Index{around[2] == left} | Index{around[2] == right};
#pragma GCC unroll 3
  for (Index k = 0; k < 3; ++k) {
    const Index from = around[k];
    const Index to = around[Skeleton::after(k)];
    clashes |= owners_[from][to];
    owners_[from][to] = static_cast<std::uint8_t>(vertex + 1);
    const Index closes = -Index{owners_[to][from] != 0};
    const Index place = (closes & places_[from][to]) | (~closes & std::countr_one(open));
    places_[to][from] = static_cast<std::uint8_t>(place);
    edges_[place] = {static_cast<std::uint8_t>(to), static_cast<std::uint8_t>(from),
                     static_cast<std::uint8_t>(vertex)};
    open ^= std::uint64_t{1} << place;
  }
  open_ = open;
  return clashes == 0;
}

// Shoots a ray from the site to a face, another within that face to an edge, and two along that
// edge to its ends.
bool Sketch::find_first_edge(const Candidates& candidates) {
  FloatRay ray = {{0, 0, 0}, first_direction, 0};
  for (Index face = 0; face < 2; ++face) {
    const int hit = candidates.first_hits({ray, ray})[0];
    if (hit < 0 || face_of(candidates, hit) != face) return false;
    const Face& met = faces_[face];
    ray = {hit_point(ray, face), float_cross(met.h, second_direction),
           0x1p-20F * met.size * met.size};
  }
  const std::array<FloatRay, 2> rays = {ray_along(0, 1, ray.from), ray_along(1, 0, ray.from)};
  const std::array<int, 2> hits = candidates.first_hits(rays);
  for (Index side = 0; side < 2; ++side) {
    if (!add_vertex(candidates, side, 1 - side, rays[side], hits[side])) return false;
  }
  return true;
}

bool Sketch::draw_polyhedron(const Candidates& candidates) {
  if (!find_first_edge(candidates)) return false;
  while (open_ != 0) {
    const OpenEdge first = edges_[std::countr_zero(open_)];
    const OpenEdge second = edges_[63 - std::countl_zero(open_)];
    const std::array<FloatRay, 2> rays = {
        ray_along(first.left, first.right, positions_[first.start]),
        ray_along(second.left, second.right, positions_[second.start])};
    const std::array<int, 2> hits = candidates.first_hits(rays);
    if (!add_vertex(candidates, first.left, first.right, rays[0], hits[0])) return false;
    // Both edges may end in the same vertex.
    if (owners_[second.left][second.right] != 0) continue;
    if (!add_vertex(candidates, second.left, second.right, rays[1], hits[1])) return false;
  }
  return vertex_count_ == 2 * face_count_ - 4;
}

bool Sketch::draw_prism(const Candidates& candidates) {
  const Index bottom = face_of(candidates, candidates.count() - 2);
  const Index top = face_of(candidates, candidates.count() - 1);
  const auto add_upright_edge = [&](Index before, Index after) {
    for (const Skeleton::Triple& around :
         {Skeleton::Triple{top, before, after}, Skeleton::Triple{bottom, after, before}}) {
      vertices_[vertex_count_++] = around;
      const auto [a, b, c] = around;
      owners_[a][b] = owners_[b][c] = owners_[c][a] = static_cast<std::uint8_t>(vertex_count_);
    }
  };
  const FloatRay ray = {{0, 0, 0}, {first_direction[0], first_direction[1], 0}, 0};
  const int first = candidates.first_hits({ray, ray})[0];
  if (first < 0) return false;
  // From the first side the outline grows both ways, until its ends meet.
  const Index side = face_of(candidates, first);
  std::array<Index, 2> ends = {side, side};
  std::array<Vector, 2> points = {hit_point(ray, side), hit_point(ray, side)};
  for (;;) {
    const std::array<FloatRay, 2> rays = {ray_along(top, ends[0], points[0]),
                                          ray_along(ends[1], top, points[1])};
    const std::array<int, 2> hits = candidates.first_hits(rays);
#pragma GCC unroll 2
    for (std::size_t way = 0; way < 2; ++way) {
      const std::size_t known = face_count_;
      if (hits[way] < 0 || known == most_faces) return false;
      const Index next = face_of(candidates, hits[way]);
      way == 0 ? add_upright_edge(ends[0], next) : add_upright_edge(next, ends[1]);
      if (next < known) return next == ends[1 - way] && known >= 5;
      points[way] = hit_point(rays[way], next);
      ends[way] = next;
    }
  }
}

bool Sketch::draw(const Candidates& candidates, bool in_2d) {
  // Only the rows of the last sketch's faces have entries.
  std::memset(owners_.data(), 0, face_count_ * sizeof(owners_[0]));
  face_count_ = vertex_count_ = 0;
  open_ = 0;
  std::fill_n(face_numbers_.begin(), candidates.count(), 0);
  return in_2d ? draw_prism(candidates) : draw_polyhedron(candidates);
}

void Sketch::copy_vertices(std::span<Skeleton::Vertex> to) const {
  for (Index vertex = 0; vertex < to.size(); ++vertex) {
    const auto [a, b, c] = vertices_[vertex];
    to[vertex] = {{a, b, c}, {owners_[c][b] - 1U, owners_[a][c] - 1U, owners_[b][a] - 1U}};
  }
}

}  // namespace vorotide::detail
