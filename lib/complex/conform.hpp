#pragma once

#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// Whether some face has two facets in one hyperplane.
bool has_divided_facets(const IncidenceGraph& graph);

/// Divides the polygons by chords until none of their pieces has a straight corner.
void divide_straight_corners(IncidenceGraph& graph, std::vector<NodeId> polygons);

/// Replaces a polygon and each of its periodic images by the fan of triangles around the mean of
/// its corners, which is the shape by which a warped face is measured. Returns the new vertex at
/// the centre of `polygon`.
NodeId fan_polygon(IncidenceGraph& graph, NodeId polygon);

/// Divides each face that has two facets in one hyperplane: polygons by chords, and higher faces
/// into pyramids around a new vertex. Throws InputError, and changes nothing, if a cell is not
/// star-shaped from the mean of its vertices.
void make_true_complex(IncidenceGraph& graph);

}  // namespace vorotide::detail
