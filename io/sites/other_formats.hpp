#pragma once

#include <string>
#include <string_view>

// Recognises common formats that are not supported, for error messages. Each function returns the
// rest of a sentence that starts with "this is", including a way to convert the file, or "" if it
// recognises nothing.
namespace vorotide::detail {

/// Recognises a format by its magic bytes.
std::string other_binary_format(std::string_view head);
/// Recognises a format by a typical line near the start of the text.
std::string other_text_format(std::string_view head);
/// Recognises a format by the file's name alone, which may mislead. `name` must be in lower case,
/// without its folder and ".gz".
std::string other_format_named(std::string_view name);

}  // namespace vorotide::detail
