#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// Adds a face for each connected part of the region to the left of `edges`. Pairs of opposite
/// edges cancel. Each edge of `touching` that lies inside the region becomes a slit, that is, an
/// edge of the face in both directions. Slits may divide the region.
void add_plane_region(std::span<const ExactPoint> vertices, const ExactPlane& plane,
                      std::vector<Pseudopolyhedron::Edge> edges,
                      std::span<const Pseudopolyhedron::Edge> touching,
                      std::vector<Pseudopolyhedron::Face>& faces);

}  // namespace vorotide::detail
