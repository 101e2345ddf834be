#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vorotide::detail {

/// Removes blanks, tabs, no-break spaces and byte-order marks from both ends.
std::string_view trim(std::string_view text);

/// The part before the first `#`.
inline std::string_view before_comment(std::string_view line) {
  return line.substr(0, line.find('#'));
}

/// Takes the first line and its line feed off the text, and returns that line.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// Whether the comma in a number could separate thousands as well as be a decimal mark, as in
/// 1,234.
inline bool may_group_thousands(std::string_view number) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number.front() != '0' &&
         number.find_first_not_of("0123456789,") == std::string_view::npos;
}

/// Replaces `words` with the runs between blanks and tabs. Reuse the vector to avoid allocations.
void split_words(std::string_view line, std::vector<std::string_view>& words);

/// The items between the commas, trimmed. Empty text has none.
std::vector<std::string> comma_separated(std::string_view list);

/// The words with `separator` between them.
std::string joined(std::span<const std::string> words, std::string_view separator = ",");

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Converts A to Z to lower case, and leaves all other bytes as they are.
std::string lower_case(std::string_view text);

/// Quotes text for a message. Long text is shortened, and control characters and bytes that are not
/// UTF-8 are shown as \xNN.
std::string in_quotes(std::string_view text);

bool is_utf8(std::string_view text);

}  // namespace vorotide::detail
