#pragma once

#include <Eigen/Core>
#include <vector>
#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// A position or direction in the space of a complex. Never allocates.
using SpaceVector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, IncidenceGraph::most_dimensions, 1>;

inline Eigen::Map<const Eigen::VectorXd> position(const IncidenceGraph& graph, NodeId vertex) {
  return {graph.values(vertex), graph.space()};
}

/// For a space of two or three dimensions.
inline Point position3(const IncidenceGraph& graph, NodeId vertex) {
  const double* x = graph.values(vertex);
  return {x[0], x[1], graph.space() > 2 ? x[2] : 0.0};
}

double edge_length(const IncidenceGraph& graph, NodeId edge);

/// The mean of a face's vertices, which lies inside it.
SpaceVector face_centre(const IncidenceGraph& graph, int k, NodeId id);

/// Widens a box, given as its low corner and then its high corner, to hold the face.
void enclose(const IncidenceGraph& graph, int k, NodeId id, double* box);

/// A bound for the rounding in coordinates near a vertex.
double rounding_near(const IncidenceGraph& graph, NodeId vertex);

/// The geometric mean of the sizes of the cells, from a sample of them; 0 if there are none.
double typical_size(const IncidenceGraph& graph);

/// The affine hull of a face, spanned greedily by its farthest vertices.
class Flat {
 public:
  Flat(const IncidenceGraph& graph, int k, NodeId id);

  const SpaceVector& origin() const { return origin_; }
  /// The part of a direction that is perpendicular to the face.
  SpaceVector reject(SpaceVector direction) const;
  /// The unit normal that points away from `inner`.
  SpaceVector normal_from(const SpaceVector& inner) const {
    return reject(origin_ - inner).normalized();
  }
  /// The face's extent along the last axis found. Rounding tilts the hull in inverse proportion.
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
void polygon_corners(const IncidenceGraph& graph, Link polygon, std::vector<Point>& corners);

/// The k-dimensional volume of a face. For polyhedra in space it is signed, and allows for warp.
double face_measure(const IncidenceGraph& graph, int k, NodeId id);

}  // namespace vorotide::detail
