#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// A text table that is read whole, with or without a header.
///
/// Fields are separated by semicolons, tabs, bars, commas or blanks. Comments, empty rows and a
/// title above the header are skipped. Errors are InputErrors that name the file and the line.
class GrainRows {
 public:
  using Names = std::span<const std::string_view>;

  /// The header is a line above the rows that has one of the `known` column names. If the file
  /// starts with neither a header nor numbers, the error message says that `wanted` was expected.
  GrainRows(const std::filesystem::path& file, Names known, std::string_view wanted);

  std::size_t size() const { return rows_.size(); }
  std::size_t width() const { return width_; }
  bool has_header() const { return !names_.empty(); }
  char separator() const { return separator_; }

  /// The column of the first of `names` that is in the header. The header's names are compared in
  /// lower case, and without blanks, underscores or a unit in brackets.
  std::optional<std::size_t> column(Names names) const;
  /// The text that follows the opening bracket in the column's name, in lower case.
  std::string unit(std::size_t column) const { return has_header() ? units_[column] : ""; }

  const std::string& text(std::size_t row, std::size_t column) const {
    return rows_[row].fields[column];
  }
  /// Parses these columns as finite numbers, whose decimal marks are all points or all commas.
  /// `what` names the columns in error messages.
  std::vector<std::vector<double>> numbers(std::span<const std::size_t> columns, Names what) const;
  /// Sorts the rows by a column of distinct whole numbers, and returns the sorted numbers.
  std::vector<std::int64_t> sort_by_id(std::size_t column);

  [[noreturn]] void fail(std::size_t row, std::string_view cause) const {
    lines_.fail_at(rows_[row].line, cause);
  }

 private:
  struct Row {
    std::int64_t line;
    std::vector<std::string> fields;
  };

  bool take_header(std::string_view text, Names known);
  void add_row(std::int64_t line, std::string_view text);
  char decimal_mark(std::span<const std::size_t> columns) const;

  LineReader lines_;
  std::vector<std::string> names_, units_;
  char separator_ = ' ';
  std::size_t width_ = 0;
  std::vector<Row> rows_;
};

}  // namespace vorotide::detail
