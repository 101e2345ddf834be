#pragma once

#include <vector>

namespace vorotide::detail {

/// The root of an item's set in a forest in which roots are their own parents. Halves the path.
template <class Number>
Number find_root(std::vector<Number>& parents, typename std::vector<Number>::value_type item) {
  while (parents[item] != item) item = parents[item] = parents[parents[item]];
  return item;
}

}  // namespace vorotide::detail
