#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace vorotide::detail {

/// Starts loading a cache line.
inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  // GCC drops the calls to a function that does nothing but prefetch.
  asm volatile("");
}

/// Asks the system to back untouched memory with large pages. In a virtual machine the faults on
/// small ones can cost more than filling an array does. Only a hint, and only on Linux.
void prefer_large_pages(void* data, std::size_t bytes);

/// Asks the system for the pages of untouched memory now, from all threads. Otherwise the one
/// thread that first fills it waits for each page. Only a hint, and only on Linux.
void fetch_pages(void* data, std::size_t bytes);

/// An allocator that leaves new items uninitialised, for a parallel loop to fill.
template <class Item>
struct BlankAllocator : std::allocator<Item> {
  static_assert(std::is_trivially_destructible_v<Item>);

  BlankAllocator() = default;
  template <class Other>
  BlankAllocator(const BlankAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    Item* const items = std::allocator<Item>::allocate(count);
    prefer_large_pages(items, count * sizeof(Item));
    return items;
  }
  void construct(Item* /*place*/) {}
};

/// A vector whose resize() writes nothing.
template <class Item>
using BlankVector = std::vector<Item, BlankAllocator<Item>>;

template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t count) {
  if (count <= items.capacity()) return;
  items.reserve(count);
  prefer_large_pages(items.data(), count * sizeof(Item));
}

/// Like resize(), with or without a value to fill with, but gives both hints above for new memory.
template <class Item, class... Value>
void resize_large(std::vector<Item>& items, std::size_t count, const Value&... value) {
  if (count > items.capacity()) {
    reserve_large(items, count);
    fetch_pages(items.data(), count * sizeof(Item));
  }
  items.resize(count, value...);
}

}  // namespace vorotide::detail
