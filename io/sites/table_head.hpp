#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vorotide/io/sites/text_rows.hpp>

namespace vorotide::detail {

struct NumberedLine {
  std::string text;
  std::int64_t number = 0;
};

/// What the first lines of a table say about the rest.
struct TableHead {
  char separator = ' ';
  RowFormat format;
  /// The line number of the header, or of the first row if there is no header.
  std::int64_t names_line = 0;
  /// The header as written, to recognise its repeats in files that have been concatenated.
  std::string header;
  /// A line above the rows that holds only a whole number, which is taken as the number of rows.
  std::optional<NumberedLine> count;
  /// The lines, from the first row on, that have been read ahead and are still to be parsed.
  std::deque<NumberedLine> rows;
};

/// Finds the header, the separator and the first row. A line is passed over as a title only if it
/// cannot be a damaged row. Throws InputError if there is neither header nor row, or the columns
/// are unclear.
TableHead read_table_head(LineReader& lines, const ReadOptions& options);

}  // namespace vorotide::detail
