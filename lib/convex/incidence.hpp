#pragma once

#include <span>
#include <utility>
#include <vector>

// The combinatorics of a polyhedron, from which of its corners lie on which of its facets.
namespace vorotide::detail {

/// Each set is ascending.
using Sets = std::vector<std::vector<int>>;

/// For each element below `count`, the sets that hold it.
Sets transposed(const Sets& sets, int count);

/// Takes time by the smaller set.
std::vector<int> common_elements(std::span<const int> a, std::span<const int> b);

/// The sets that lie in no other, and of equal sets the first. Elements are below `count`.
std::vector<int> maximal_sets(const Sets& sets, int count);

/// The given sets, each cut down to the given elements and numbered by their places among those.
Sets restricted(const Sets& sets, std::span<const int> kept_sets,
                std::span<const int> kept_elements, int count);

/// The edges of a polytope of that dimension, given the inequalities that are tight at each corner.
/// Two corners are joined if no third has all that they share.
std::vector<std::pair<int, int>> adjacent_pairs(const Sets& tight, int dimension);

}  // namespace vorotide::detail
