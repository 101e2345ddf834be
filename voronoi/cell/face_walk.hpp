#pragma once

#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>

namespace vorotide::detail {

/// Sets first[face] to a vertex on each face, from which to walk it.
inline void find_first_vertices(std::span<const Skeleton::Vertex> vertices,
                                BlankVector<Skeleton::Index>& first) {
  first.resize(vertices.size() / 2 + 2);
  Skeleton::Index* const to = first.data();
  for (Skeleton::Index k = 0; k < vertices.size(); ++k) {
    const auto [a, b, c] = vertices[k].planes;
    to[a] = to[b] = to[c] = k;
  }
}

/// Calls `visit(vertex, edge)` counter-clockwise around a face, from a vertex on it.
/// vertex.next[edge] is the next vertex, and vertex.planes[edge] is the face across the previous
/// edge.
template <class Visit>
void walk_face(std::span<const Skeleton::Vertex> vertices, Skeleton::Index face,
               Skeleton::Index start, Visit&& visit) {
  using Index = Skeleton::Index;
  Index at = start;
  do {
    const auto& vertex = vertices[at];
    const Index edge =
        Skeleton::after(Index{vertex.planes[1] == face} + 2 * Index{vertex.planes[2] == face});
    visit(at, edge);
    at = vertex.next[edge];
  } while (at != start);
}

/// Like walk_face() for the upper cap of a 2D cell, from its vertex with the highest number.
template <class Visit>
void walk_cap(std::span<const Skeleton::Vertex> vertices, Skeleton::Index cap, Visit&& visit) {
  const auto is_on_cap = [&](const auto& planes) {
    return planes[0] == cap || planes[1] == cap || planes[2] == cap;
  };
  auto start = static_cast<Skeleton::Index>(vertices.size() - 1);
  while (!is_on_cap(vertices[start].planes)) --start;
  walk_face(vertices, cap, start, visit);
}

/// The vertices around every face of a cell, in the order in which walk_face() meets them from the
/// vertices of find_first_vertices(). This is several times as quick as those walks.
class FaceRings {
 public:
  using Index = Skeleton::Index;

  void list(std::span<const Skeleton::Vertex> vertices);

  /// All rings, face after face, and where each starts among them.
  std::span<const Index> items() const { return {items_.data(), starts_.back()}; }
  Index start(Index face) const { return starts_[face]; }
  std::span<const Index> operator[](Index face) const {
    return {&items_[starts_[face]], &items_[starts_[face + 1]]};
  }

 private:
  /// These two hold pairs of a vertex and one of its faces, each as 4 times the vertex's number
  /// plus the position of the face among the vertex's planes.
  std::vector<Index> following_, first_;
  std::vector<Index> starts_, items_;
};

inline void FaceRings::list(std::span<const Skeleton::Vertex> vertices) {
  // The length of a ring cannot be predicted. So each ring is followed for this many steps at a
  // time, and the next ring overwrites the surplus.
  constexpr Index stride = 8;
  const auto count = static_cast<Index>(vertices.size());
  const Index faces = count / 2 + 2;
  if (following_.size() < 4 * std::size_t{count}) {
    items_.resize(3 * std::size_t{count} + stride);
    first_.resize(faces);
    following_.resize(4 * std::size_t{count});
  }
  starts_.assign(faces + 1, 0);
  Index* const following = following_.data();
  Index* const first = first_.data();
  Index* const starts = starts_.data();
  for (Index at = 0; at < count; ++at) {
    const auto vertex = vertices[at];
#pragma GCC unroll 3
    for (Index k = 0; k < 3; ++k) {
      const Index face = vertex.planes[k];
      const Index to = vertex.next[Skeleton::after(k)];
      const auto& there = vertices[to].planes;
      following[4 * at + k] = 4 * to + Index{there[1] == face} + 2 * Index{there[2] == face};
      first[face] = 4 * at + k;
      ++starts[face + 1];
    }
  }
  for (Index face = 0; face < faces; ++face) {
    const Index end = starts[face + 1] += starts[face];
    Index at = first[face];
    for (Index* out = &items_[starts[face]]; out < &items_[end]; out += stride) {
#pragma GCC unroll 8
      for (Index step = 0; step < stride; ++step, at = following[at]) out[step] = at / 4;
    }
  }
}

}  // namespace vorotide::detail
