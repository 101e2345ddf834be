#pragma once

#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// Divides a polyhedron of any shape into its connected parts on each side of a plane. None of its
/// faces may cross the plane. `is_inner` gives the side of each face, and `level_edges` are the
/// polyhedron's edges that lie in the plane.
///
/// The new polygons fill the cross-section, and their normals point from the inner side to the
/// outer. They are simple, because each hole in the section is joined to the outline by two new
/// edges. The first part keeps the number of the polyhedron.
void divide_polyhedron(IncidenceGraph& graph, NodeId cell, const std::vector<bool>& is_inner,
                       std::span<const NodeId> level_edges);

}  // namespace vorotide::detail
