#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/text/line_reader.hpp>
#include <vorotide/lib/solid/solid.hpp>

namespace vorotide::detail {

/// The polygons of a surface file, before any check of their shape.
class Soup {
 public:
  std::vector<Point> points;

  /// Names the patch of the polygons that follow. An empty name is "surface".
  void begin_patch(std::string_view name);
  /// Three or more indices, which must be within `points` by the time of solid().
  void add_polygon(std::span<const int> corners);
  /// Makes a polygon of the last `count` points.
  void close_polygon(int count);

  Solid solid() const;

 private:
  std::vector<int> corners_;
  std::vector<std::size_t> ends_;
  std::vector<int> patches_;
  std::map<std::string, int> numbers_;
  int patch_ = -1;
};

/// The point in the first three words.
Point point_in(const LineReader& lines, std::span<const std::string_view> words);

/// Splits the next line that has more than a # comment. False at the end.
bool next_words(LineReader& lines, std::vector<std::string_view>& words);

/// All that is left of the source.
std::string remaining_bytes(ByteSource& source);

// One for each format. They throw InputError with the file's name.
Soup read_stl(ByteSource source);
Soup read_obj(ByteSource source);
Soup read_ply(ByteSource source);
Soup read_off(ByteSource source);

}  // namespace vorotide::detail
