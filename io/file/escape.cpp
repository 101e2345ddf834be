#include <algorithm>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {

namespace {

/// The length in bytes of the text's first character, or 0 if XML 1.0 does not allow it.
std::size_t xml_character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' || lead == '\r' ? 1 : 0;
  const std::string_view bytes = text.substr(0, lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
  return is_utf8(bytes) && bytes != "\xef\xbf\xbe" && bytes != "\xef\xbf\xbf" ? bytes.size() : 0;
}

}  // namespace

bool fits_xml(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = xml_character_size(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::size_t size = xml_character_size(text);
    if (size == 0) {
      escaped += "\xef\xbf\xbd";
    } else if (std::string_view("&<>\"'\t\n\r").contains(text[0])) {
      escaped += "&#" + std::to_string(text[0]) + ';';
    } else {
      escaped += text.substr(0, size);
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return escaped;
}

std::string csv_escaped(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula =
      first != std::string_view::npos && std::string_view("=+-@\t\r").contains(text[first]);
  std::string field = formula ? "'" : "";
  if (text.find_first_of(",;\"\t\n\r") == std::string_view::npos) return field.append(text);
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return '"' + field + '"';
}

}  // namespace vorotide::detail
