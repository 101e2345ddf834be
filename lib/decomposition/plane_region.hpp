#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// Adds a face for each connected part of the region to the left of `edges`, among which opposite
/// ones cancel. Those of `touching` that lie within the region become slits, and may divide it.
void add_plane_region(std::span<const ExactPoint> vertices, const ExactPlane& plane,
                      std::vector<Pseudopolyhedron::Edge> edges,
                      std::span<const Pseudopolyhedron::Edge> touching,
                      std::vector<Pseudopolyhedron::Face>& faces);

}  // namespace vorotide::detail
