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

/// The intersection of two sets. The time is about linear in the smaller one.
std::vector<int> common_elements(std::span<const int> a, std::span<const int> b);

/// The indices of the sets that are contained in no other. Of equal sets the first counts. Elements
/// are below `count`.
std::vector<int> maximal_sets(const Sets& sets, int count);

/// The sets `kept_sets`, with only the elements `kept_elements`. Each element is renumbered to its
/// position in that list.
Sets restricted(const Sets& sets, std::span<const int> kept_sets,
                std::span<const int> kept_elements, int count);

/// The edges of a polytope of that dimension, given the inequalities that are tight at each corner.
/// Two corners are adjacent if no third corner is tight on all the inequalities that they share.
std::vector<std::pair<int, int>> adjacent_pairs(const Sets& tight, int dimension);

}  // namespace vorotide::detail
