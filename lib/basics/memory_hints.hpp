#pragma once

#include <cstddef>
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

template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  prefer_large_pages(items.data(), count * sizeof(Item));
}

/// Takes a value to fill with, or none.
template <class Item, class... Value>
void resize_large(std::vector<Item>& items, std::size_t count, const Value&... value) {
  reserve_large(items, count);
  items.resize(count, value...);
}

}  // namespace vorotide::detail
