#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>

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

/// Replaces each whole number with the sum of itself and all before it.
template <class Number>
void sum_in_place(std::span<Number> numbers) {
  constexpr std::size_t block = 16384;
  std::vector<Number> before(numbers.size() / block + 2);
  for_blocks(numbers.size(), block, [&](std::size_t begin, std::size_t end) {
    const std::span<Number> run = numbers.subspan(begin, end - begin);
    std::partial_sum(run.begin(), run.end(), run.begin());
    before[begin / block + 1] = run.back();
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  for_indices(numbers.size(), block, [&](std::size_t k) { numbers[k] += before[k / block]; });
}

/// Copies the items to `sorted` in the order of `bucket_of(item)`. Items of one bucket keep their
/// order. Returns where each bucket starts in `sorted`, followed by the number of items.
template <class Item, class BucketOf>
std::vector<std::size_t> distribute(std::span<const Item> items, std::span<Item> sorted,
                                    std::size_t buckets, BucketOf&& bucket_of) {
  const std::size_t block = std::max({items.size() / 256, 16 * buckets, std::size_t{1024}});
  const std::size_t blocks = items.size() / block + 1;
  BlankVector<std::uint32_t> chosen(items.size());
  // An entry for each block within each bucket. It first holds the number of that block's items in
  // the bucket, and after the sum the place where they start.
  std::vector<std::size_t> places(buckets * blocks + 1);
  for_blocks(items.size(), block, [&](std::size_t begin, std::size_t end) {
    std::vector<std::size_t> counts(buckets);
    for (std::size_t k = begin; k < end; ++k) ++counts[chosen[k] = bucket_of(items[k])];
    for (std::size_t k = 0; k < buckets; ++k) places[k * blocks + begin / block + 1] = counts[k];
  });
  sum_in_place(std::span(places));
  for_blocks(items.size(), block, [&](std::size_t begin, std::size_t end) {
    std::vector<std::size_t> next(buckets);
    for (std::size_t k = 0; k < buckets; ++k) next[k] = places[k * blocks + begin / block];
    for (std::size_t k = begin; k < end; ++k) sorted[next[chosen[k]]++] = items[k];
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t k = 0; k <= buckets; ++k) starts[k] = places[k * blocks];
  return starts;
}

/// Concatenates the lists. BlankVectors are copied in parallel.
template <class List>
List joined(std::vector<List> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  std::vector<std::size_t> starts(parts.size() + 1);
  for (std::size_t k = 0; k < parts.size(); ++k) starts[k + 1] = starts[k] + parts[k].size();
  List all;
  if constexpr (std::is_same_v<List, BlankVector<typename List::value_type>>) {
    all.resize(starts.back());
    for_indices(parts.size(), 1 + 4096 * parts.size() / (all.size() + 1), [&](std::size_t k) {
      std::ranges::copy(std::exchange(parts[k], {}), all.data() + starts[k]);
    });
  } else {
    all.reserve(starts.back());
    for (const List& part : parts) all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

/// Calls `work(begin, end, out)` for blocks as for_blocks() does, and returns what the calls
/// appended to `out`, a list, in their order.
template <class List, class Work>
List collect_blocks(std::size_t count, std::size_t block, Work&& work) {
  if (count <= block) {
    List all;
    if (count > 0) work(std::size_t{0}, count, all);
    return all;
  }
  std::vector<List> parts((count + block - 1) / block);
  for_blocks(count, block, [&](std::size_t begin, std::size_t end) {
    List part;
    work(begin, end, part);
    parts[begin / block] = std::move(part);
  });
  return joined(std::move(parts));
}

/// Calls `work(k, out)` for each k below `count`, and returns what the calls appended to `out`, a
/// vector, in the order of k.
template <class Item, class List = std::vector<Item>, class Work>
List collect(std::size_t count, std::size_t block, Work&& work) {
  return collect_blocks<List>(count, block, [&](std::size_t begin, std::size_t end, List& out) {
    for (std::size_t k = begin; k < end; ++k) work(k, out);
  });
}

}  // namespace vorotide::detail
