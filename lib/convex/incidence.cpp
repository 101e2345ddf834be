#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/convex/incidence.hpp>

namespace vorotide::detail {
namespace {

bool holds_all(std::span<const int> set, std::span<const int> elements) {
  return elements.size() <= set.size() &&
         std::all_of(elements.begin(), elements.end(), [&](int element) {
           return std::binary_search(set.begin(), set.end(), element);
         });
}

/// `holders` lists the sets that hold each element. Returns the shortest such list among those of
/// the given elements.
const std::vector<int>& rarest(const Sets& holders, std::span<const int> elements) {
  return holders[*std::min_element(elements.begin(), elements.end(), [&](int a, int b) {
    return holders[a].size() < holders[b].size();
  })];
}

/// Finds the edges between simple corners, which have exactly `dimension` tight inequalities.
/// Leaving out any one of those gives an edge, so the two ends of an edge are matched by sorting
/// hashes of these subsets.
void join_simple_corners(const Sets& tight, int dimension,
                         std::vector<std::pair<int, int>>& pairs) {
  std::vector<std::pair<std::uint64_t, int>> ends;
  for (int corner = 0; corner < std::ssize(tight); ++corner) {
    if (std::ssize(tight[corner]) != dimension) continue;
    std::uint64_t sum = 0;
    for (const int element : tight[corner]) sum += scrambled(element);
    for (const int element : tight[corner]) ends.emplace_back(sum - scrambled(element), corner);
  }
  std::sort(ends.begin(), ends.end());
  for (auto a = ends.begin(); a != ends.end(); ++a) {
    for (auto b = a + 1; b != ends.end() && b->first == a->first; ++b) {
      if (std::ssize(common_elements(tight[a->second], tight[b->second])) == dimension - 1) {
        pairs.emplace_back(a->second, b->second);
      }
    }
  }
}

/// The sets with their elements renumbered from 0 to count - 1. Elements that only the largest set
/// holds are left out, so that a corner on very many planes costs little.
Sets renumbered(const Sets& sets, int& count) {
  const auto largest = std::max_element(
      sets.begin(), sets.end(), [](const auto& a, const auto& b) { return a.size() < b.size(); });
  std::vector<int> used;
  for (const auto& set : sets) {
    if (&set != &*largest) used.insert(used.end(), set.begin(), set.end());
  }
  sort_without_repeats(used);
  count = static_cast<int>(used.size());
  Sets result;
  result.reserve(sets.size());
  for (const auto& set : sets) {
    for (int& element : result.emplace_back(common_elements(set, used))) {
      element =
          static_cast<int>(std::lower_bound(used.begin(), used.end(), element) - used.begin());
    }
  }
  return result;
}

void join_crowded_corners(const Sets& given, int dimension,
                          std::vector<std::pair<int, int>>& pairs) {
  int count = 0;
  const Sets tight = renumbered(given, count);
  const Sets holders = transposed(tight, count);
  const auto crowded = [&](int corner) { return std::ssize(given[corner]) > dimension; };
  std::vector<int> shared(tight.size());
  std::vector<int> candidates;
  for (int a = 0; a < std::ssize(tight); ++a) {
    if (!crowded(a) || tight[a].empty()) continue;
    // A neighbour shares at least dimension - 1 elements. If that is two or more, it is still found
    // when the element with the most holders is skipped.
    const auto by_holders = [&](int x, int y) { return holders[x].size() < holders[y].size(); };
    const int passed =
        dimension > 2 ? *std::max_element(tight[a].begin(), tight[a].end(), by_holders) : -1;
    candidates.clear();
    for (const int element : tight[a]) {
      if (element == passed) continue;
      for (const int b : holders[element]) {
        if ((b > a || !crowded(b)) && shared[b]++ == 0) candidates.push_back(b);
      }
    }
    for (const int b : candidates) {
      if (std::exchange(shared[b], 0) < dimension - 2) continue;
      const std::vector<int> common = common_elements(tight[a], tight[b]);
      if (std::ssize(common) < dimension - 1) continue;
      if (!crowded(b)) {
        pairs.emplace_back(a, b);
        continue;
      }
      const std::vector<int>& others = rarest(holders, common);
      const auto between = [&](int c) { return c != a && c != b && holds_all(tight[c], common); };
      if (std::none_of(others.begin(), others.end(), between)) pairs.emplace_back(a, b);
    }
  }
}

}  // namespace

Sets transposed(const Sets& sets, int count) {
  Sets holders(count);
  for (int k = 0; k < std::ssize(sets); ++k) {
    for (const int element : sets[k]) holders[element].push_back(k);
  }
  return holders;
}

std::vector<int> common_elements(std::span<const int> a, std::span<const int> b) {
  if (a.size() > b.size()) std::swap(a, b);
  std::vector<int> common;
  common.reserve(a.size());
  for (const int element : a) {
    if (std::binary_search(b.begin(), b.end(), element)) common.push_back(element);
  }
  return common;
}

std::vector<int> maximal_sets(const Sets& sets, int count) {
  const Sets holders = transposed(sets, count);
  std::vector<int> maximal;
  for (int k = 0; k < std::ssize(sets); ++k) {
    if (sets[k].empty()) continue;
    const std::vector<int>& others = rarest(holders, sets[k]);
    const auto covers = [&](int other) {
      return (other < k || sets[other].size() > sets[k].size()) && holds_all(sets[other], sets[k]);
    };
    if (std::none_of(others.begin(), others.end(), covers)) maximal.push_back(k);
  }
  if (maximal.empty() && !sets.empty()) maximal.push_back(0);
  return maximal;
}

Sets restricted(const Sets& sets, std::span<const int> kept_sets,
                std::span<const int> kept_elements, int count) {
  std::vector<int> place(count, -1);
  for (int k = 0; k < std::ssize(kept_elements); ++k) place[kept_elements[k]] = k;
  Sets result(kept_sets.size());
  for (std::size_t k = 0; k < kept_sets.size(); ++k) {
    for (const int element : sets[kept_sets[k]]) {
      if (place[element] >= 0) result[k].push_back(place[element]);
    }
    std::sort(result[k].begin(), result[k].end());
  }
  return result;
}

std::vector<std::pair<int, int>> adjacent_pairs(const Sets& tight, int dimension) {
  if (tight.size() == 2) return {{0, 1}};
  std::vector<std::pair<int, int>> pairs;
  if (dimension < 2) return pairs;
  join_simple_corners(tight, dimension, pairs);
  const auto crowded = [&](const auto& set) { return std::ssize(set) > dimension; };
  if (std::any_of(tight.begin(), tight.end(), crowded))
    join_crowded_corners(tight, dimension, pairs);
  return pairs;
}

}  // namespace vorotide::detail
