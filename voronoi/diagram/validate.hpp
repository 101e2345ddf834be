#pragma once

#include <vorotide/voronoi/diagram/diagram.hpp>

namespace vorotide::detail {

/// Throws InvariantError, naming a site and the fault, unless the diagram is right in every part.
void validate(const Diagram& diagram);
/// The cheap part of validate(). It checks that each site is stored where its id and the tree say,
/// and that each cell is convex and agrees with its neighbours about their faces.
void validate_agreement(const Diagram& diagram);

}  // namespace vorotide::detail
