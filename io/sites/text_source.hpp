#pragma once

#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/line_index.hpp>
#include <vorotide/io/sites/text_rows.hpp>

namespace vorotide::detail {

/// The base class of the readers of text formats.
class TextSource : public FrameSource {
 public:
  using Words = std::vector<std::string_view>;

  TextSource(LineReader lines, const ReadOptions& options)
      : lines_(std::move(lines)), options_(options) {}

  const ByteSource& bytes() const override { return lines_.source(); }
  bool is_cut_off() const override { return FrameSource::is_cut_off() || lines_.is_cut_off(); }

 protected:
  LineReader& lines() { return lines_; }
  const ReadOptions& options() const { return options_; }
  const Words& words() const { return words_; }
  /// "file:line" for the line that was read last.
  std::string here() const;

  /// Splits the next line that has more than a comment into words(). Returns false at the end.
  bool next_words();

  /// Like next_words(), but fails as cut off if the line or its line end is missing.
  void need_words(std::string_view what);

  /// Like need_words(), for row `row` of `count`. The last row may lack its line end if it has all
  /// `width` words.
  void need_row(std::size_t row, std::size_t count, std::size_t width);

  /// Fails as cut off if the line that was read last has no line end.
  void need_line_end();

  /// If the file ends directly after the last word of a row, adds a note that digits may be
  /// missing.
  void note_open_end(SiteFrame& frame) const;

  /// Adds lines with TextRows::add_if_plain() until it refuses one or there are `count` rows.
  void add_plain_rows(TextRows& rows, std::size_t count, char separator = ' ');

  /// Adds the next `count` rows. For each row that does not take the fast path, `check` gets its
  /// words and its number, and may change the words or throw.
  void read_rows(std::optional<TextRows>& rows, std::size_t count,
                 const std::function<void(Words&, std::size_t)>& check);

  /// Skips the next `count` rows. `check` gets the first row, and any that does not look like a
  /// complete row of numbers.
  void skip_rows(std::size_t count, const std::function<void(Words&, std::size_t)>& check);

  /// For processes that read together: each adds only its own range of the `count` lines after line
  /// `start`, or of all remaining lines if `count` is empty. `add` gets the lines that the fast
  /// path refuses, and returns false for one that cannot be parsed without the lines around it.
  ///
  /// If any process meets such a line, a number with a comma or an error, all return false and
  /// nothing has changed. The caller then reads the rows in order, and so reports the same error as
  /// a single process would.
  bool read_own_lines(std::optional<TextRows>& rows, std::int64_t start,
                      std::optional<std::size_t> count, char separator,
                      const std::function<bool(TextRows&, std::string_view, std::int64_t)>& add);

 private:
  LineReader lines_;
  const ReadOptions& options_;
  Words words_;
  bool ends_in_word_ = false;
  std::optional<LineIndex> index_;
};

}  // namespace vorotide::detail
