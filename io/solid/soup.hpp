#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/solid/surface_reader.hpp>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// The polygons of a surface file, before any check of their shape.
class Soup {
 public:
  std::vector<Point> points;

  /// Names the patch of the polygons that follow. Until then their patch has an empty name.
  void begin_patch(std::string_view name);
  /// The indices must be valid for `points` by the time surface() is called. A polygon with fewer
  /// than three corners is ignored.
  void add_polygon(std::span<const int> corners);
  /// Makes a polygon of the last `count` points.
  void close_polygon(int count);

  /// Cuts the polygons into triangles. Throws InputError, naming `file`, if there are none, if a
  /// point is not finite, and with `is_strict` if a polygon crosses itself.
  vorotide::Surface surface(const std::string& file, bool is_strict) &&;

 private:
  std::vector<int> corners_;
  std::vector<std::size_t> ends_;
  std::vector<int> patches_;
  std::map<std::string, int> numbers_;
  std::string next_name_;
  /// The index of the current patch, or -1 until it has a polygon.
  int patch_ = -1;
  /// Scratch space for close_polygon(), kept to avoid an allocation per polygon.
  std::vector<int> last_;
};

/// The point in the first three words.
Point point_in(const LineReader& lines, std::span<const std::string_view> words);

/// Splits the next line that has more than a # comment. False at the end.
bool next_words(LineReader& lines, std::vector<std::string_view>& words);

/// Reads the rest of the source. Throws InputError if gzip data is cut off.
std::string remaining_bytes(ByteSource& source);

// The reader of each format. They throw InputError with the file's name.
Soup read_stl(ByteSource source);
Soup read_obj(ByteSource source);
Soup read_ply(ByteSource source);
Soup read_off(ByteSource source);
/// The points are in millimetres. The caller applies `options.scale`.
Soup read_step(ByteSource source, const SurfaceOptions& options);

}  // namespace vorotide::detail
