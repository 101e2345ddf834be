#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// The exact parts inside and outside a plane that passes through the interior of the hull.
std::array<Pseudopolyhedron, 2> halve(const Pseudopolyhedron& shape, const ExactPlane& plane);

}  // namespace vorotide::detail
