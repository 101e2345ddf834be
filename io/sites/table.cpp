#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/sites/table_fields.hpp>
#include <vorotide/io/sites/table_head.hpp>
#include <vorotide/io/sites/text_source.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// A table is one frame, unless it has a column named frame. Then each value there is a frame.
class TableSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    const bool is_first = !rows_;
    if (is_first) start();
    if (fields_ == nullptr && !is_first) return std::nullopt;
    const std::optional<double> time = fields_ == nullptr ? std::nullopt : frame_number();
    std::optional<double> next_time = time;
    if (fields_ != nullptr && frame_column_ < 0 && read_own_share()) fields_ = nullptr;
    while (fields_ != nullptr && next_time == time) {
      rows_->add(*fields_, row_line_);
      if (frame_column_ < 0 && head_.rows.empty()) {
        add_plain_rows(*rows_, sample_rows, head_.separator);
        if (rows_->size() == sample_rows) reserve_for_rest();
        if (rows_->size() >= sample_rows) add_plain_rows(*rows_, most_sites, head_.separator);
      }
      read_row();
      if (fields_ != nullptr) next_time = frame_number();
    }
    if (next_time < time) {
      lines().fail_at(
          row_line_,
          fmt::format("frame {} comes after frame {}; sort the rows by frame", *next_time, *time));
    }
    if (head_.count && frame_column_ < 0 && parse_integer(head_.count->text) != rows_->size()) {
      lines().fail_at(head_.count->number, fmt::format("this line announces {} rows, but {} follow",
                                                       head_.count->text, rows_->size()));
    }
    FileFrame frame = rows_->finish();
    frame.needs_rows = true;
    frame.time = time;
    return frame;
  }

 private:
  static constexpr std::size_t sample_rows = std::size_t{1} << 16;

  void start() {
    head_ = read_table_head(lines(), options());
    std::vector<std::string>& names = head_.format.names;
    for (int column = 0; column < std::ssize(names) && frame_column_ < 0; ++column) {
      if (lower_case(names[column]) != "frame") continue;
      frame_column_ = column;
      names[column] = "-";
    }
    rows_.emplace(lines(), head_.names_line, head_.format, options());
    // If the last column may be text, a # in it is data and does not start a comment.
    has_end_comments_ =
        head_.separator == ' ' || rows_->roles().has_role(static_cast<int>(names.size()) - 1);
    read_row();
  }

  bool read_own_share() {
    FieldSplitter splitter;
    const auto add = [&](TextRows& own, std::string_view line, std::int64_t number) {
      const std::string_view text = trim(line);
      if (is_empty_row(text) || is_repeated_header(text)) return true;
      if (is_table_comment(text)) return !may_be_row(text);
      Words& fields =
          splitter.split(has_end_comments_ ? without_end_comment(line) : line, head_.separator);
      if (splitter.is_open()) return false;
      fit_to_width(fields);
      own.add(fields, number);
      return true;
    };
    return read_own_lines(rows_, row_line_ - 1, std::nullopt, head_.separator, add);
  }

  bool is_repeated_header(std::string_view text) const {
    return !head_.header.empty() && text == trim(head_.header);
  }

  // Estimates the total number of rows from the fraction of the file that has been read.
  void reserve_for_rest() {
    const double share = bytes().progress().value_or(1);
    rows_->reserve(static_cast<std::size_t>(1.25 * sample_rows / share));
  }

  std::optional<double> frame_number() {
    if (frame_column_ < 0) return std::nullopt;
    const std::string_view field =
        frame_column_ < std::ssize(*fields_) ? (*fields_)[frame_column_] : "";
    const std::optional<double> number = parse_real(field);
    if (number && std::isfinite(*number)) return number;
    lines().fail_at(row_line_, fmt::format("the frame is {}, not a number; --columns can give that "
                                           "column another name",
                                           in_quotes(field)));
  }

  std::optional<std::string_view> next_line() {
    if (head_.rows.empty()) {
      const auto line = lines().next();
      line_number_ = lines().number();
      return line;
    }
    replayed_ = std::move(head_.rows.front().text);
    line_number_ = head_.rows.front().number;
    head_.rows.pop_front();
    return replayed_;
  }

  // Points fields_ to the fields of the next row, or sets it to null at the end.
  void read_row() {
    fields_ = nullptr;
    while (const auto line = next_line()) {
      row_line_ = line_number_;
      const std::string_view text = trim(*line);
      if (is_empty_row(text)) continue;
      if (!is_table_comment(text)) {
        if (is_repeated_header(text)) continue;
        split_row(has_end_comments_ ? without_end_comment(*line) : *line);
        return;
      }
      refuse_row_like_comment(text);
    }
  }

  // Whether a line that looks like a comment could be a row. If the first column is text,
  // #12,0.5,0.5 could be either.
  bool may_be_row(std::string_view text) const {
    return head_.separator != ' ' && !rows_->roles().has_role(0) && text.substr(1, 1) != " ";
  }

  void refuse_row_like_comment(std::string_view text) {
    if (!may_be_row(text)) return;
    const auto& fields = splitter_.split(text, head_.separator);
    if (fields.size() != rows_->width()) return;
    const std::string_view y = fields[rows_->roles().position[1]];
    if (!parse_real(y) && !parse_real(y, ',')) return;
    lines().fail_at(row_line_, fmt::format("{} may start a row or a comment; put it in double "
                                           "quotes, or put a blank after the comment's mark",
                                           in_quotes(fields[0])));
  }

  void fit_to_width(Words& fields) const {
    const std::size_t width = rows_->width();
    while (fields.size() > width && fields.back().empty()) fields.pop_back();
    // If tabs are used to align the columns, several in a row are one separator.
    if (fields.size() > width && head_.separator == '\t') std::erase(fields, "");
    while (fields.size() < width && head_.format.names[fields.size()].empty())
      fields.emplace_back();
  }

  void split_row(std::string_view line) {
    fields_ = &splitter_.split(line, head_.separator);
    if (splitter_.is_open()) join_quoted_lines(line);
    fit_to_width(*fields_);
    const std::size_t width = rows_->width();
    if (fields_->size() < width && row_line_ == lines().number() && !lines().line_is_ended()) {
      fail_cut_off(here(), fmt::format("after {} of a row's {} fields", fields_->size(), width));
    }
  }

  void join_quoted_lines(std::string_view line) {
    constexpr int most_lines = 1000;
    joined_ = line;
    for (int count = 1; splitter_.is_open(); ++count) {
      const auto more = next_line();
      if (!more || count == most_lines || joined_.size() > LineReader::longest_line) {
        lines().fail_at(row_line_, "a double quote is never closed");
      }
      joined_ += '\n';
      joined_ += *more;
      if (std::count(more->begin(), more->end(), '"') % 2 == 1)
        splitter_.split(joined_, head_.separator);
    }
  }

  TableHead head_;
  std::optional<TextRows> rows_;
  int frame_column_ = -1;
  bool has_end_comments_ = false;

  FieldSplitter splitter_;
  std::vector<std::string_view>* fields_ = nullptr;
  std::string replayed_;
  std::string joined_;
  std::int64_t line_number_ = 0;
  std::int64_t row_line_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> open_table(LineReader lines, const ReadOptions& options) {
  return std::make_unique<TableSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
