#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

// A nonsupportable vertex or edge proves that the plain series does not end. Both tests take linear
// expected time once the edges are sorted.
namespace vorotide::detail {

/// The vertices that lie strictly inside the hull of their neighbours.
std::vector<int> nonsupportable_vertices(const Pseudopolyhedron& shape);

/// The edges through which no plane has all their faces on one side. A manifold has none.
std::vector<Pseudopolyhedron::Edge> nonsupportable_edges(const Pseudopolyhedron& shape);

}  // namespace vorotide::detail
