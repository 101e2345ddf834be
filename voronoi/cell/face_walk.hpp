#pragma once

#include <vorotide/lib/polytope/skeleton.hpp>

namespace vorotide::detail {

/// Calls `visit(vertex, edge)` counter-clockwise around a face, from a vertex on it. The edge leads
/// to the next vertex, and planes[edge] is the face across the edge that came before.
template <class Vertices, class Visit>
void walk_face(const Vertices& vertices, Skeleton::Index face, Skeleton::Index start,
               Visit&& visit) {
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

}  // namespace vorotide::detail
