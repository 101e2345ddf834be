#pragma once

#include <vorotide/io/sites/kept_rows.hpp>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// Finds lines in a file by number, for processes that read together. Each process counts the line
/// ends in some blocks of the file, and the counts are shared. The file is scanned only about as
/// far as lines are asked for.
class LineIndex {
 public:
  /// Collective. Keeps a reference to the options.
  LineIndex(const std::string& file, const ReadOptions& options);

  /// Collective. Counts line ends until there are at least `wanted` or the file ends, and returns
  /// the count. Returns nothing if a line ends in a bare CR, or if the processes see different file
  /// sizes.
  std::optional<std::int64_t> count_up_to(std::int64_t wanted);

  /// Moves a reader of the same file to just after line `number`, or to the end of the file. For
  /// line 0 it does nothing, so the reader must be at the start.
  void move(LineReader& lines, std::int64_t number) const;

 private:
  static constexpr std::uint64_t block = std::uint64_t{1} << 16;

  /// The number of line ends in a block, or -1 if the block has a bare CR.
  std::int64_t line_ends_in(std::uint64_t number);

  ByteSource bytes_;
  const ReadOptions& options_;
  std::uint64_t blocks_ = 0;
  /// Entry k is the number of line ends before block k. The last entry is the total so far.
  std::vector<std::int64_t> before_ = {0};
  bool is_usable_ = true;
};

}  // namespace vorotide::detail
