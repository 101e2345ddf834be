#include <fmt/format.h>

#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

/// Reads the numbers of vertices and faces. The keyword OFF is optional, and the numbers may be on
/// the same line as it.
std::pair<std::int64_t, std::int64_t> off_counts(LineReader& lines) {
  std::vector<std::string_view> words;
  if (!next_words(lines, words)) lines.fail("the file is empty");
  const std::string key = lower_case(words[0]);
  if (const std::size_t at = key.find("off"); at != std::string::npos) {
    if (key.find_first_not_of("stcn") != at) lines.fail("only OFF in three dimensions is read");
    words[0].remove_prefix(at + 3);
    if (words[0].empty()) words.erase(words.begin());
    if (words.empty() && !next_words(lines, words)) lines.fail("the file ends before its counts");
  }
  if (lower_case(words[0]) == "binary") lines.fail("binary OFF is not read; save it as text");
  if (words.size() < 2) lines.fail("expected OFF, then the numbers of vertices and faces");
  const std::int64_t vertices = lines.integer(words[0], "the number of vertices");
  const std::int64_t faces = lines.integer(words[1], "the number of faces");
  if (vertices < 0 || faces < 0) lines.fail("a count is negative");
  return {vertices, faces};
}

}  // namespace

Soup read_off(ByteSource source) {
  LineReader lines(std::move(source));
  const auto [vertices, faces] = off_counts(lines);
  std::vector<std::string_view> words;
  const auto next_row = [&](std::int64_t done, std::int64_t count, const char* what) {
    if (next_words(lines, words)) return;
    lines.fail(fmt::format("the file ends after {} of {} {}", done, count, what));
  };
  Soup soup;
  for (std::int64_t v = 0; v < vertices; ++v) {
    next_row(v, vertices, "vertices");
    soup.points.push_back(point_in(lines, words));
  }
  std::vector<int> corners;
  for (std::int64_t f = 0; f < faces; ++f) {
    next_row(f, faces, "faces");
    const std::int64_t size = lines.integer(words[0], "the size of a face");
    if (size < 0 || size >= std::ssize(words)) {
      lines.fail(fmt::format("a face of size {} lists {} vertices", size, words.size() - 1));
    }
    corners.clear();
    for (std::int64_t k = 1; k <= size; ++k) {
      const std::int64_t corner = lines.integer(words[k], "a vertex");
      if (corner < 0 || corner >= vertices) {
        lines.fail(fmt::format("there is no vertex {}; the {} count from 0", corner, vertices));
      }
      corners.push_back(static_cast<int>(corner));
    }
    soup.add_polygon(corners);
  }
  if (next_words(lines, words)) lines.fail(fmt::format("more follows the {} faces", faces));
  return soup;
}

}  // namespace vorotide::detail
