#pragma once

#include <vorotide/voronoi/update/diagram.hpp>

namespace vorotide::detail {

/// Throws InvariantError, naming a site and the fault, unless the diagram is right in every part.
void validate(const Diagram& diagram);

}  // namespace vorotide::detail
