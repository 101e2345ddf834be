#include <fmt/format.h>

#include <numeric>
#include <vorotide/io/sites/text_source.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {

std::string TextSource::here() const { return place_of(lines_, lines_.number()); }

bool TextSource::next_words() {
  while (const auto line = lines_.next()) {
    split_words(trim(before_comment(*line)), words_);
    if (words_.empty()) continue;
    ends_in_word_ = words_.back().data() + words_.back().size() == line->data() + line->size();
    return true;
  }
  return false;
}

void TextSource::add_plain_rows(TextRows& rows, std::size_t count, char separator) {
  while (rows.size() < count) {
    const auto line = lines_.next();
    if (!line) return;
    if (!lines_.line_is_ended() || !rows.add_if_plain(*line, separator, lines_.number())) {
      lines_.put_back();
      return;
    }
  }
}

void TextSource::need_line_end() {
  if (lines_.line_is_ended()) return;
  fail_cut_off(here(), "inside this line; if the line is complete, add a line end");
}

void TextSource::need_words(std::string_view what) {
  if (!next_words()) fail_cut_off(here(), fmt::format("before {}", what));
  need_line_end();
}

void TextSource::need_row(std::size_t row, std::size_t count, std::size_t width) {
  const bool is_last = row + 1 == count;
  if (!next_words() || (!lines_.line_is_ended() && (!is_last || words_.size() < width))) {
    fail_cut_off(here(), fmt::format("after {} of a frame's {} rows", row, count));
  }
  if (lines_.line_is_ended() || !ends_in_word_) return;
  // A word such as 1.5e- is a number that was cut off before its last digits.
  const std::string last(words_.back());
  if (!parse_real(last) && parse_real(last + '0')) need_line_end();
}

void TextSource::note_open_end(SiteFrame& frame) const {
  if (lines_.line_is_ended() || !ends_in_word_) return;
  frame.notes.push_back({here() +
                         ": the last line has no line end, and is taken as complete; if the file "
                         "was cut off, its last value may have lost digits"});
}

void TextSource::read_rows(std::optional<TextRows>& rows, std::size_t count,
                           const std::function<void(Words&, std::size_t)>& check) {
  const auto add = [&](TextRows& own, std::string_view text, std::int64_t line) {
    split_words(trim(before_comment(text)), words_);
    if (words_.empty()) return false;
    check(words_, 0);
    own.add(words_, line);
    return true;
  };
  if (read_own_lines(rows, lines_.number(), count, ' ', add)) return;
  rows->reserve(count);
  for (std::size_t row = 0; row < count; row = rows->size()) {
    need_row(row, count, rows->width());
    check(words_, row);
    rows->add(words_, lines_.number());
    add_plain_rows(*rows, count);
  }
}

void TextSource::skip_rows(std::size_t count,
                           const std::function<void(Words&, std::size_t)>& check) {
  std::size_t width = 0;
  for (std::size_t row = 0; row < count; ++row) {
    if (const auto line = row > 0 ? lines_.next() : std::nullopt) {
      const std::string_view text = trim(*line);
      if (lines_.line_is_ended() && text.find(' ') != text.npos && text[0] >= '-' && text[0] <= '9')
        continue;
      lines_.put_back();
    }
    need_row(row, count, width);
    check(words_, row);
    if (row == 0) width = words_.size();
  }
}

bool TextSource::read_own_lines(
    std::optional<TextRows>& rows, std::int64_t start, std::optional<std::size_t> count,
    char separator, const std::function<bool(TextRows&, std::string_view, std::int64_t)>& add) {
  if (!options_.gather || options_.parts == 1 || !lines_.is_seekable()) return false;
  if (!index_) index_.emplace(bytes().name(), options_);
  const std::int64_t wanted =
      count ? start + static_cast<std::int64_t>(*count) : std::numeric_limits<std::int64_t>::max();
  const std::optional<std::int64_t> known = index_->count_up_to(wanted);
  if (!known || (count && *known < wanted) || *known < start) return false;
  // The last line of a table may have no line end and then is not counted, so allow for one more.
  const std::int64_t end = count ? wanted : *known + 1;
  const KeptRows run = KeptRows::of(end - start, options_);

  TextRows own = *rows;
  own.keep_all();
  bool is_regular = true;
  try {
    LineReader lines(bytes().name());
    index_->move(lines, start + static_cast<std::int64_t>(run.first));
    own.reserve(run.end - run.first);
    for (std::size_t k = run.first; k < run.end && is_regular; ++k) {
      const auto line = lines.next();
      if (!line) break;
      is_regular =
          own.add_if_plain(*line, separator, lines.number()) || add(own, *line, lines.number());
    }
  } catch (const Error&) {
    is_regular = false;
  }
  const std::vector<std::int64_t> sizes =
      gathered(options_, {is_regular && !own.has_comma() ? std::ssize(own) : -1});
  if (std::ranges::contains(sizes, -1)) return false;
  const std::int64_t total = std::reduce(sizes.begin(), sizes.end());
  check_site_count(total, bytes().name());
  own.place_run(std::reduce(sizes.begin(), sizes.begin() + options_.part), total);
  rows.emplace(std::move(own));
  index_->move(lines_, end);
  return true;
}

}  // namespace vorotide::detail
