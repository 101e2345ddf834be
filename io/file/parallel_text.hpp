#pragma once

#include <charconv>
#include <functional>
#include <string>
#include <vorotide/io/file/output_file.hpp>

namespace vorotide::detail {

/// Writes the text of items 0 to `count` - 1 in order. `append` adds an item's text to a string,
/// and is called from several threads at once. Only a few hundred items per thread are held in
/// memory.
void write_items(OutputFile& file, std::size_t count,
                 const std::function<void(std::size_t, std::string&)>& append);

/// Appends a number with std::to_chars. Without `format` this is the shortest text that
/// round-trips.
template <class Number, class... Format>
void append_number(std::string& text, Number number, Format... format) {
  char digits[32];
  text.append(digits,
              std::to_chars(digits, digits + sizeof digits, number, format...).ptr - digits);
}

}  // namespace vorotide::detail
