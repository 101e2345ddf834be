#pragma once

#include <limits>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::detail {

/// The rows of a frame that a reader keeps: every `step`-th from `first` up to `end`.
struct KeptRows {
  /// This process's share when the rows are dealt round-robin, which needs no row count.
  static KeptRows in_turn(const ReadOptions& options) {
    return {.first = static_cast<std::size_t>(options.part),
            .step = static_cast<std::size_t>(options.parts)};
  }
  /// This process's share of `count` rows: a contiguous range if the options have `gather`, and
  /// otherwise round-robin.
  static KeptRows of(std::size_t count, const ReadOptions& options) {
    const auto [part, parts, unused] = in_turn(options);
    if (!options.gather) return {part, parts, count};
    return {count * part / parts, 1, count * (part + 1) / parts};
  }

  bool has(std::size_t row) const {
    return row >= first && row < end && (step == 1 || (row - first) % step == 0);
  }
  /// The row number of the k-th kept row.
  std::size_t row(std::size_t k) const { return first + k * step; }
  /// How many of the first `rows` rows are kept.
  std::size_t count(std::size_t rows) const {
    rows = std::min(rows, end);
    return rows > first ? (rows - first - 1) / step + 1 : 0;
  }

  std::size_t first = 0;
  std::size_t step = 1;
  std::size_t end = std::numeric_limits<std::size_t>::max();
};

/// Concatenates `own` from all processes that read together. Without `gather`, returns `own`.
inline std::vector<std::int64_t> gathered(const ReadOptions& options,
                                          std::vector<std::int64_t> own) {
  return options.gather ? options.gather(own) : std::move(own);
}

}  // namespace vorotide::detail
