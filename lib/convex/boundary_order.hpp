#pragma once

#include <vorotide/lib/convex/shape.hpp>

namespace vorotide::detail {

/// Puts a polygon's points, and the corners of each facet of a solid in 3D, in the order that
/// ConvexBody promises. Returns false, leaving the shape unfit for use, if the facets do not close
/// up around a polyhedron.
bool order_boundary(Shape& shape);

}  // namespace vorotide::detail
