#pragma once

#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// A pseudopolyhedron as a signed sum of ones whose interior and boundary are connected.
struct Separation {
  struct Part {
    Pseudopolyhedron shape;
    /// It is -1 for a cavity. The part around the cavity then has it filled in.
    int sign;
  };

  std::vector<Part> parts;
  /// The number of parts that are not cavities, which Tang and Woo call maximally well connected
  /// sets. They call a shape robust if it has just one.
  int sets = 0;
};

/// Separates the shape without dividing any face. Takes O(n log n) time.
Separation separate(Pseudopolyhedron shape);

}  // namespace vorotide::detail
