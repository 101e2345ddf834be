#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace vorotide::detail {

/// Calls `work(begin, end)` for consecutive blocks of `block` numbers below `count`, in the
/// caller's TBB arena. The blocks do not depend on the number of threads, and a single one runs
/// on the calling thread.
void for_blocks(std::size_t count, std::size_t block,
                const std::function<void(std::size_t, std::size_t)>& work);

/// Calls `work(k)` for each k below `count`.
template <class Work>
void for_indices(std::size_t count, std::size_t block, Work&& work) {
  for_blocks(count, block, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) work(k);
  });
}

/// Calls `work(k, out)` for each k below `count`, and returns what the calls appended to `out`, a
/// vector, in the order of k.
template <class Item, class Work>
std::vector<Item> collect(std::size_t count, std::size_t block, Work&& work) {
  std::vector<std::vector<Item>> parts((count + block - 1) / block);
  for_blocks(count, block, [&](std::size_t begin, std::size_t end) {
    std::vector<Item> part;
    for (std::size_t k = begin; k < end; ++k) work(k, part);
    parts[begin / block] = std::move(part);
  });
  if (parts.size() == 1) return std::move(parts[0]);
  std::size_t total = 0;
  for (const auto& part : parts) total += part.size();
  std::vector<Item> all;
  all.reserve(total);
  for (const auto& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

}  // namespace vorotide::detail
