#pragma once

#include <Eigen/Core>
#include <vector>
#include <vorotide/lib/complex/incidence_graph.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {

/// A position or direction in the space of a complex. Never allocates.
using SpaceVector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, IncidenceGraph::most_dimensions, 1>;

inline Eigen::Map<const Eigen::VectorXd> position(const IncidenceGraph& graph, NodeId vertex) {
  return {graph.values(vertex), graph.space()};
}

/// The first three coordinates, or as many as there are.
inline Point position3(const IncidenceGraph& graph, NodeId vertex) {
  const double* x = graph.values(vertex);
  return {x[0], graph.space() > 1 ? x[1] : 0.0, graph.space() > 2 ? x[2] : 0.0};
}

double edge_length(const IncidenceGraph& graph, NodeId edge);

/// The mean of a face's vertices. It lies inside the face if that is convex.
SpaceVector face_centre(const IncidenceGraph& graph, int k, NodeId id);

/// The box around the position3() of a face's vertices.
Bounds bounds_of(const IncidenceGraph& graph, int k, NodeId id);

/// A bound for the rounding in coordinates near a vertex.
double rounding_near(const IncidenceGraph& graph, NodeId vertex);

/// The geometric mean of the sizes of the cells, from a sample of them; 0 if there are none.
double typical_size(const IncidenceGraph& graph);

/// The affine hull of a face, spanned greedily by its farthest vertices.
class AffineHull {
 public:
  AffineHull(const IncidenceGraph& graph, int k, NodeId id);

  const SpaceVector& origin() const { return origin_; }
  /// The part of a direction that is perpendicular to the face.
  SpaceVector reject(SpaceVector direction) const;
  /// The unit normal of the hull that points away from the point `inner`.
  SpaceVector normal_from(const SpaceVector& inner) const {
    return reject(origin_ - inner).normalized();
  }
  /// The face's extent along the last axis found. The tilt of the hull that rounding can cause is
  /// inversely proportional to this.
  double thickness() const { return thickness_; }

 private:
  SpaceVector origin_;
  std::array<SpaceVector, IncidenceGraph::most_dimensions> axes_;
  int count_ = 0;
  double thickness_;
};

/// Two facets of a face that meet in a ridge, with their outward normals within the face.
struct Hinge {
  NodeId ridge;
  SpaceVector first, second;
};
/// The hinge whose facets are nearest to lying in one hyperplane. k is at least 2.
Hinge flattest_hinge(const IncidenceGraph& graph, int k, NodeId id);

/// Replaces `corners` with those of a polygon in a space of two or three dimensions, in order.
/// Returns false if its edges form no loop.
bool polygon_corners(const IncidenceGraph& graph, Link polygon, std::vector<Point>& corners);
FaceShape polygon_shape(const IncidenceGraph& graph, Link polygon);

/// Whether no vertex of the face lies beyond one of its facets by more than dent_slack(). In a
/// space of more than three dimensions it is always true, as all faces there are convex by
/// construction.
bool is_convex(const IncidenceGraph& graph, int k, NodeId id);

/// The winding number of a cell's boundary around a point. The cell must have the dimension of its
/// space, which is two or three. In a sum over cells, the two terms of a shared facet cancel even
/// if the point lies on that facet.
double winding_number(const IncidenceGraph& graph, NodeId cell, const Point& point);

/// The k-dimensional volume of a face. For a polyhedron in 3D it is signed, and a warped facet
/// counts as its fan of triangles.
double face_measure(const IncidenceGraph& graph, int k, NodeId id);

}  // namespace vorotide::detail
