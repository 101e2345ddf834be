#pragma once

#include <span>
#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// Whether one of the given polygons that belongs to a polyhedron meets another of its polygons,
/// other than in the corners and edges that they share. A warped polygon counts as its fan.
bool crosses_itself(const IncidenceGraph& graph, NodeId cell, std::span<const NodeId> polygons);

}  // namespace vorotide::detail
