#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>
#include <vorotide/io/file/parallel_text.hpp>

namespace vorotide::detail {

void write_items(OutputFile& file, std::size_t count,
                 const std::function<void(std::size_t, std::string&)>& append) {
  constexpr std::size_t run = 256;
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& control) {
    if (next >= count) control.stop();
    return std::exchange(next, next + run);
  };
  const auto format = [&](std::size_t first) {
    std::string text;
    for (std::size_t item = first; item < std::min(count, first + run); ++item) append(item, text);
    return text;
  };
  const auto write = [&](const std::string& text) { file.write(text); };
  tbb::parallel_pipeline(
      2 * tbb::this_task_arena::max_concurrency(),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
          tbb::make_filter<std::size_t, std::string>(tbb::filter_mode::parallel, format) &
          tbb::make_filter<std::string, void>(tbb::filter_mode::serial_in_order, write));
}

}  // namespace vorotide::detail
