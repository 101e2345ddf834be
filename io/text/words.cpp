#include <fmt/format.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

// Skips eight bytes at a time while none of them is a blank or a control character.
const char* end_of_word(const char* at, const char* end) {
  if constexpr (std::endian::native == std::endian::little) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    for (std::uint64_t bytes = 0; end - at >= 8; at += 8) {
      std::memcpy(&bytes, at, 8);
      const std::uint64_t low = (bytes - ones * '!') & ~bytes & (ones * 0x80);
      if (low != 0) {
        at += std::countr_zero(low) / 8;
        break;
      }
    }
  }
  while (at != end && !is_blank(*at)) ++at;
  return at;
}

// The length of the UTF-8 character that the text starts with, or 0 if it starts with none.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<std::uint32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return code < least[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}

}  // namespace

std::string_view trim(std::string_view text) {
  // A byte-order mark inside a text is left over from joining files.
  constexpr std::array<std::string_view, 4> spaces = {" ", "\t", "\xC2\xA0", "\xEF\xBB\xBF"};
  const auto is_printing = [](char letter) { return letter > ' ' && letter < '\x7F'; };
  // Indented lines are common, and the loop below is slow for them.
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  std::size_t before = 0;
  while (!text.empty() && text.size() != before &&
         !(is_printing(text.front()) && is_printing(text.back()))) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  const char* at = line.data();
  const char* const end = at + line.size();
  while (true) {
    while (at != end && is_blank(*at)) ++at;
    if (at == end) return;
    const char* const start = at;
    at = end_of_word(at, end);
    words.emplace_back(start, at - start);
  }
}

std::vector<std::string> comma_separated(std::string_view list) {
  std::vector<std::string> items;
  for (std::size_t start = 0; !list.empty() && start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    items.emplace_back(trim(list.substr(start, end - start)));
    start = end + 1;
  }
  return items;
}

std::string joined(std::span<const std::string> words, std::string_view separator) {
  std::string list;
  for (const std::string& word : words) (list += &word == words.data() ? "" : separator) += word;
  return list;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = "\"";
  while (!text.empty() && shown.size() <= longest) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t length = character_length(text);
    if (length == 0 || lead < ' ' || lead == 0x7F) {
      shown += fmt::format("\\x{:02X}", lead);
      text.remove_prefix(1);
    } else {
      shown += text.substr(0, length);
      text.remove_prefix(length);
    }
  }
  return shown + (text.empty() ? "\"" : "...\"");
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

}  // namespace vorotide::detail
