#include <algorithm>
#include <vorotide/io/sites/line_index.hpp>

namespace vorotide::detail {

LineIndex::LineIndex(const std::string& file, const ReadOptions& options)
    : bytes_(file), options_(options) {
  const auto size = static_cast<std::int64_t>(bytes_.remaining().value_or(0));
  const std::vector<std::int64_t> sizes = gathered(options, {size});
  // The processes may see different sizes if the file is still being written.
  is_usable_ = std::ranges::count(sizes, size) == std::ssize(sizes);
  blocks_ = (size + block - 1) / block;
}

std::int64_t LineIndex::line_ends_in(std::uint64_t number) {
  bytes_.seek(number * block);
  const std::string_view text = bytes_.peek(block + 1);
  for (std::size_t at = text.find('\r'); at < block; at = text.find('\r', at + 1)) {
    if (text.substr(at + 1, 1) != "\n") return -1;
  }
  return std::ranges::count(text.substr(0, block), '\n');
}

std::optional<std::int64_t> LineIndex::count_up_to(std::int64_t wanted) {
  while (is_usable_ && before_.back() < wanted && before_.size() <= blocks_) {
    // Estimate from the mean line length so far how many more blocks are needed.
    const std::uint64_t done = before_.size() - 1;
    const double guess = static_cast<double>(wanted - before_.back()) * static_cast<double>(done) /
                         static_cast<double>(before_.back() + 1);
    const auto blocks =
        static_cast<std::uint64_t>(std::min(guess, static_cast<double>(blocks_ - done)));
    std::vector<std::int64_t> counts(blocks / options_.parts + 1);
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const std::uint64_t number = done + options_.part * counts.size() + k;
      if (number < blocks_) counts[k] = line_ends_in(number);
    }
    for (const std::int64_t count : gathered(options_, std::move(counts))) {
      is_usable_ = is_usable_ && count >= 0;
      if (before_.size() <= blocks_) before_.push_back(before_.back() + count);
    }
  }
  return is_usable_ ? std::optional(before_.back()) : std::nullopt;
}

void LineIndex::move(LineReader& lines, std::int64_t number) const {
  if (number == 0) return;
  const auto start = std::ranges::lower_bound(before_, number) - 1;
  lines.seek((start - before_.begin()) * block, *start);
  while (lines.number() < number && lines.next()) continue;
}

}  // namespace vorotide::detail
