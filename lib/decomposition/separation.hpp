#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// A pseudopolyhedron as a signed sum of ones whose interior and boundary are connected.
struct Separation {
  struct Part {
    Pseudopolyhedron shape;
    /// -1 for a cavity, which the part around it then includes.
    int sign;
  };

  std::vector<Part> parts;
  /// How many maximally well connected sets there are. The paper calls a single one robust.
  int sets = 0;
};

/// No face changes. Takes O(n log n) time.
Separation separate(Pseudopolyhedron shape);

}  // namespace vorotide::detail
