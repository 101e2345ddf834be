#pragma once

#include <memory>
#include <optional>
#include <vorotide/io/sites/site_reader.hpp>
#include <vorotide/io/sites/text_rows.hpp>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// The frames of one file. Keeps a reference to the options that it was opened with.
class FrameSource {
 public:
  FrameSource() = default;
  FrameSource(const FrameSource&) = delete;
  FrameSource& operator=(const FrameSource&) = delete;
  virtual ~FrameSource() = default;

  virtual std::optional<SiteFrame> next() = 0;
  virtual const ByteSource& bytes() const = 0;
  virtual std::optional<double> progress() const { return bytes().progress(); }

  /// Whether the error that next() threw is that the input ends inside a frame.
  virtual bool is_cut_off() const { return cut_off_; }

 protected:
  /// Throws InputError.
  [[noreturn]] void fail_cut_off(std::string_view where, std::string_view detail);

 private:
  bool cut_off_ = false;
};

/// The base of the text formats.
class TextSource : public FrameSource {
 public:
  TextSource(LineReader lines, const ReadOptions& options)
      : lines_(std::move(lines)), options_(options) {}

  const ByteSource& bytes() const override { return lines_.source(); }
  bool is_cut_off() const override { return FrameSource::is_cut_off() || lines_.is_cut_off(); }

 protected:
  LineReader& lines() { return lines_; }
  const ReadOptions& options() const { return options_; }
  const std::vector<std::string_view>& words() const { return words_; }
  /// "file:line" for the last line.
  std::string here() const;

  /// Splits the next line that has any words, comments aside. False at the end.
  bool next_words();

  /// The same where a frame needs the whole line, so that without it the input is cut off.
  void need_words(std::string_view what);

  /// The same for one of `count` rows with `width` words. If the text stops in the last word of
  /// the last row, a number may have lost digits; `may_be_unended` trusts it.
  void need_row(std::size_t row, std::size_t count, std::size_t width, bool may_be_unended);

  /// Adds lines to the rows for as long as they are plain, until there are `count` rows.
  void add_plain_rows(TextRows& rows, std::size_t count, char separator = ' ');

  /// Fails as cut off if the text stops inside the last line.
  void need_line_end();

 private:
  LineReader lines_;
  const ReadOptions& options_;
  std::vector<std::string_view> words_;
  bool ends_in_word_ = false;
};

/// Picks the format. `file` is where the bytes come from, if they can be read from there again.
std::unique_ptr<FrameSource> open_frames(ByteSource bytes, const ReadOptions& options,
                                         const std::filesystem::path& file = {});

std::unique_ptr<FrameSource> open_table(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_lammps_dump(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_lammps_data(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_xyz(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_npy(ByteSource bytes, const ReadOptions& options);
std::unique_ptr<FrameSource> open_vtk_points(ByteSource bytes, const ReadOptions& options,
                                             const std::filesystem::path& file);

}  // namespace vorotide::detail
