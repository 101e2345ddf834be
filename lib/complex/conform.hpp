#pragma once

#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// Whether some face has two facets in one hyperplane.
bool has_divided_facets(const IncidenceGraph& graph);

/// Divides the polygons by chords until none of their pieces has a straight corner.
void divide_straight_corners(IncidenceGraph& graph, std::vector<NodeId> polygons);

/// Divides such faces: polygons by chords, and all others into pyramids around a new vertex.
void make_true_complex(IncidenceGraph& graph);

}  // namespace vorotide::detail
