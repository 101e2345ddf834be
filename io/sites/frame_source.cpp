#include <fmt/core.h>

#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/text_rows.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {

void FrameSource::fail_cut_off(std::string_view where, std::string_view detail) {
  cut_off_ = true;
  throw InputError(fmt::format("{}: the file is cut off {}", where, detail));
}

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

void TextSource::need_row(std::size_t row, std::size_t count, std::size_t width,
                          bool may_be_unended) {
  const bool is_last = row + 1 == count;
  if (!next_words() || (!lines_.line_is_ended() && (!is_last || words_.size() < width))) {
    fail_cut_off(here(), fmt::format("after {} of a frame's {} rows", row, count));
  }
  if (ends_in_word_ && !may_be_unended) need_line_end();
}

}  // namespace vorotide::detail
