#include <fmt/format.h>

#include <vorotide/io/solid/binary_number.hpp>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t stl_header = 84;
constexpr std::size_t stl_record = 50;

Soup binary_stl(std::string_view bytes, std::size_t count) {
  Soup soup;
  for (std::size_t t = 0; t < count; ++t) {
    // The normal comes first, and is not trusted.
    for (std::size_t corner = 1; corner <= 3; ++corner) {
      const char* const at = bytes.data() + stl_header + stl_record * t + 12 * corner;
      soup.points.emplace_back(binary_number<float>(at), binary_number<float>(at + 4),
                               binary_number<float>(at + 8));
    }
    soup.close_polygon(3);
  }
  return soup;
}

Soup ascii_stl(LineReader lines) {
  Soup soup;
  std::vector<std::string_view> words;
  int corners = 0;
  bool in_facet = false;
  while (const auto line = lines.next()) {
    const std::string_view text = trim(*line);
    split_words(trim(before_comment(text)), words);
    if (words.empty()) continue;
    const std::string key = lower_case(words[0]);
    if (key == "vertex" && in_facet) {
      if (words.size() > 4) lines.fail("a vertex has more than x y z");
      soup.points.push_back(point_in(lines, std::span(words).subspan(1)));
      ++corners;
    } else if (key == "facet" && !in_facet) {
      in_facet = true;
    } else if (key == "endfacet" && in_facet) {
      if (corners < 3) lines.fail(fmt::format("the facet has {} vertices, not 3", corners));
      soup.close_polygon(corners);
      corners = 0;
      in_facet = false;
    } else if (key == "solid" && !in_facet) {
      soup.begin_patch(trim(text.substr(key.size())));
    } else if (in_facet ? key != "outer" && key != "endloop"
                        : key != "endsolid" && key != "end" && key != "color") {
      lines.fail(fmt::format("expected {}, found {}",
                             in_facet ? "vertex or endfacet" : "solid, facet or endsolid",
                             in_quotes(words[0])));
    }
  }
  if (in_facet) lines.fail("the file ends within a facet");
  return soup;
}

}  // namespace

// The first word does not show whether a file is ASCII, since binary headers may start with "solid"
// too. The size does: in an ASCII file, the bytes in the place of the binary triangle count read as
// a number far too large for the file.
Soup read_stl(ByteSource source) {
  std::string bytes = remaining_bytes(source);
  if (bytes.size() >= stl_header) {
    const std::size_t count = binary_number<std::uint32_t>(bytes.data() + stl_header - 4);
    const std::size_t room = (bytes.size() - stl_header) / stl_record;
    // UTF-16 and UTF-32 text has zero bytes too, but never six in a row.
    const bool is_binary = bytes.contains(std::string(6, '\0'));
    if (count == room || (is_binary && count > 0 && count < room)) return binary_stl(bytes, count);
    if (is_binary) {
      throw InputError(fmt::format("{}: the binary header announces {} triangles, but there are {}",
                                   source.name(), count, room));
    }
  }
  return ascii_stl(LineReader(ByteSource(source.name(), std::move(bytes))));
}

}  // namespace vorotide::detail
