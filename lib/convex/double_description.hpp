#pragma once

#include <vector>
#include <vorotide/lib/convex/incidence.hpp>
#include <vorotide/lib/predicates/exact_vector.hpp>

namespace vorotide::detail {

/// A polyhedral cone. `one_way` and `two_way` are either its inequalities and equations, or its
/// rays and lines.
struct ConeRows {
  std::vector<ExactVector> one_way, two_way;
};

/// Both descriptions of a cone, without redundant rows.
struct DoubleDescription {
  ConeRows given, dual;
  /// For each row of given.one_way, `sources` has its position in the input, and `incidence` the
  /// rows of dual.one_way that are orthogonal to it.
  std::vector<int> sources;
  Sets incidence;
};

/// Converts either description of a cone into the other, exactly, for rows of `size` entries.
/// Throws LimitError if the rays at any step take more than 2e6 numbers plus 32 for each number of
/// the input.
DoubleDescription describe_cone(const ConeRows& rows, int size);

}  // namespace vorotide::detail
