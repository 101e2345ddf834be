#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/sites/kept_rows.hpp>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// Returns "file:line".
std::string place_of(const LineReader& lines, std::int64_t line);

/// What a format knows about its columns.
struct RowFormat {
  /// The narrowest type that a column may get. A format that knows it keeps a column of reals from
  /// turning into integers in a frame where all happen to be whole.
  enum class Type : std::uint8_t { integer, real, text };
  /// Whether a comma can be a decimal mark. With `possible`, 1,5 is a number, but 1,234 is
  /// ambiguous unless another number settles it. With `usual`, 1,234 is read as 1.234 too.
  enum class Comma : std::uint8_t { never, possible, usual };

  /// A column without a name is numbered, or dropped if it has no values.
  std::vector<std::string> names;
  /// These two are empty or have one element for each column. A width of n joins a column and the
  /// n - 1 after it into one array.
  std::vector<Type> types;
  std::vector<int> widths;
  Comma comma = Comma::never;
  /// See RowOrigin.
  std::string hint;
};

/// Collects rows of text fields into a frame. Keeps references to `lines` and `options`.
class TextRows {
 public:
  /// `line` is the number of the line that names the columns. Throws as find_roles() does.
  TextRows(const LineReader& lines, std::int64_t line, RowFormat format,
           const ReadOptions& options);

  const ColumnRoles& roles() const { return roles_; }
  std::size_t width() const { return format_.names.size(); }
  /// The number of rows added so far, including those that belong to other processes.
  std::size_t size() const { return size_; }

  /// Makes room for that many rows, or for as many as the rest of the file can hold.
  void reserve(std::size_t rows);

  /// Throws InputError for a wrong number of fields, or an id or a length that is no number.
  void add(std::span<const std::string_view> fields, std::int64_t line);

  /// A fast path for ordinary rows, which parses the numbers while it splits the line. Does nothing
  /// and returns false for a line that needs add(), such as one with quotes, a comment or a bad
  /// number.
  bool add_if_plain(std::string_view text, char separator, std::int64_t line);

  /// Keeps every row instead of a round-robin share, for a process that reads only its own range of
  /// a frame's rows. Call it before adding any row.
  void keep_all() { kept_ = {}; }
  /// After that range has been added, records that it starts at row `first` of `count` in the
  /// frame.
  void place_run(std::size_t first, std::size_t count);
  /// Whether a number with a comma has been read. What the comma means can depend on any row of the
  /// file.
  bool has_comma() const { return comma_.line != 0; }

  /// Returns the frame, before complete_frame(), and the origin of its rows. Rows that are added
  /// later start a new frame.
  std::pair<FileFrame, RowOrigin> take();
  /// Calls take() and then complete_frame().
  FileFrame finish();

 private:
  /// A column that becomes an array. Its type is known only at the end, so its fields are kept as
  /// text, each closed by a NUL.
  struct Carried {
    int column;
    int width;
    std::string fields;
  };

  [[noreturn]] void fail(std::string_view cause) const;

  /// Returns whether the row is kept.
  bool start_row(std::int64_t line);
  void carry(std::span<const std::string_view> fields);
  double number(std::string_view field, int column);
  double number_with_comma(std::string_view field, int column);
  std::int64_t identifier(std::string_view field);
  DataArray::Values values_of(const Carried& carried, const RowOrigin& origin) const;
  void finish_arrays(const RowOrigin& origin);

  const LineReader& lines_;
  const ReadOptions& options_;
  RowFormat format_;
  ColumnRoles roles_;
  std::int64_t names_line_;
  std::vector<Carried> carried_;
  FileFrame frame_;
  KeptRows kept_;
  /// Whether the carried fields start with the frame's first row although it belongs to another
  /// process. That row gives the columns their types even if this process has no rows.
  bool has_foreign_row_ = false;
  std::size_t size_ = 0;

  /// For add_if_plain(): where each column goes, and the text of those that are carried.
  enum Slot : std::uint8_t { x_slot, y_slot, z_slot, radius_slot, id_slot, text_slot };
  std::vector<Slot> slots_;
  std::vector<std::string_view> texts_;

  std::int64_t line_ = -1;
  /// (row, line) for each row that is not on the line directly after the previous row. This gives
  /// the line of any row for messages.
  std::vector<std::pair<std::size_t, std::int64_t>> jumps_;

  /// The first number with each decimal mark, and its line.
  struct Witness {
    std::string field;
    std::int64_t line = 0;
  };
  Witness point_;
  Witness comma_;
  bool comma_is_decimal_;
};

}  // namespace vorotide::detail
