#pragma once

#include <vorotide/lib/complex/knife.hpp>

namespace vorotide::detail {

/// The hyperplane that contains a facet of a face and is perpendicular to the face. The vertex of
/// the face that is farthest from it lies inside. `crosses` tells whether some vertex lies outside,
/// which happens only for a concave face.
struct FacetBound {
  UnitPlane plane;
  bool crosses;
};
FacetBound facet_bound(const IncidenceGraph& graph, int k, NodeId id, NodeId facet,
                       double tolerance);

/// Joins two complexes that are stored in one graph, where the planar boundary facets `first` of
/// one overlap the boundary facets `second` of the other. Both sets are divided until they match,
/// and of each matching pair the facet from `first` is kept. Returns false, leaving the graph
/// partly changed, if some feature is too near the tolerance in size to be matched.
bool sew(IncidenceGraph& graph, std::vector<NodeId> first, std::vector<NodeId> second,
         double tolerance);

}  // namespace vorotide::detail
