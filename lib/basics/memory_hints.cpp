#include <memory>
#include <vorotide/lib/basics/memory_hints.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace vorotide::detail {

void prefer_large_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  if (std::align(page, page, data, bytes)) madvise(data, bytes / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace vorotide::detail
