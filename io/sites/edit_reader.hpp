#pragma once

#include <cstdint>
#include <optional>
#include <vector>
#include <vorotide/io/text/line_reader.hpp>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

/// One line of an edit file.
struct EditLine {
  enum class Kind : std::uint8_t { insert, move, remove };

  Kind kind = Kind::insert;
  std::int64_t id = 0;
  Point position = Point::Zero();
  /// The radius of an inserted site, if the line gives one.
  std::optional<double> radius;
  /// The line number, counted from 1.
  std::int64_t line = 0;
};

/// Reads the lines `insert ID X Y Z [R]`, `move ID X Y Z`, `remove ID` and `frame`. In two
/// dimensions Z is 0, and may be left out where no R follows.
class EditReader {
 public:
  explicit EditReader(const std::filesystem::path& file, int dimension = 3);
  EditReader(ByteSource source, int dimension);

  /// The lines up to the next `frame` or the file's end, or nothing after the last batch. A
  /// `frame` always ends a batch, even an empty one; the file's end does so only after an edit.
  /// Throws InputError for a line that is none of the above.
  std::optional<std::vector<EditLine>> next();

  /// Throws InputError with the file and the edit's line, for causes such as an unknown id.
  [[noreturn]] void fail(const EditLine& edit, std::string_view cause) const {
    lines_.fail_at(edit.line, cause);
  }

  std::optional<double> progress() const { return lines_.source().progress(); }

 private:
  LineReader lines_;
  int dimension_;
};

}  // namespace vorotide::detail
