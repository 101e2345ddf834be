#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vorotide::detail {

/// Splits the lines of a table. The separator ' ' stands for any run of blanks and tabs.
class FieldSplitter {
 public:
  /// Fields are trimmed, and lose their double quotes as in RFC 4180. They are valid as long as
  /// the line is, and until the next call.
  std::vector<std::string_view>& split(std::string_view line, char separator);

  /// Whether the last line ended inside quotes, so that its row goes on in the next.
  bool is_open() const { return open_; }

 private:
  void split_quoted(std::string_view line, char separator);

  std::vector<std::string_view> fields_;
  std::string unquoted_;
  bool open_ = false;
};

/// Whether trimmed text starts with #, %, !, // or a code fence, and not with a spreadsheet's
/// error value such as #N/A.
bool is_table_comment(std::string_view text);

/// The line without a # comment at its end.
std::string_view without_end_comment(std::string_view line);

/// Whether the line has nothing but separators and empty quotes.
bool is_empty_row(std::string_view line);

}  // namespace vorotide::detail
