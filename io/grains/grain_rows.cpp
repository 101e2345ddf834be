#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/grains/grain_rows.hpp>
#include <vorotide/io/sites/table_fields.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/voronoi/grains/grain_options.hpp>

namespace vorotide::detail {
namespace {

/// A header is looked for in this many lines.
constexpr std::size_t longest_title = 50;

char separator_in(std::string_view text, bool is_header) {
  for (const char candidate : {';', '|'}) {
    if (text.find(candidate) != text.npos) return candidate;
  }
  // In a row of numbers a tab counts as a blank. The commas in "1,5 2,5" are decimal marks.
  if (text.find('\t') != text.npos && text.find(",\t") == text.npos) return is_header ? '\t' : ' ';
  if (text.find(',') == text.npos) return ' ';
  FieldSplitter splitter;
  const auto has_blank = [](std::string_view field) { return field.find(' ') != field.npos; };
  return is_header || std::ranges::none_of(splitter.split(text, ','), has_blank) ? ',' : ' ';
}

/// The fields of a line, without the empty ones at its end.
std::vector<std::string> fields_in(std::string_view text, char separator) {
  FieldSplitter splitter;
  const std::vector<std::string_view>& views = splitter.split(text, separator);
  std::vector<std::string> fields(views.begin(), views.end());
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

}  // namespace

GrainRows::GrainRows(const std::filesystem::path& file, Names known, std::string_view wanted)
    : lines_(file) {
  std::vector<std::pair<std::int64_t, std::string>> first_lines;
  const auto go_without_header = [&] {
    const auto& [number, text] = first_lines[0];
    separator_ = separator_in(text, false);
    const std::vector<std::string> fields = fields_in(text, separator_);
    if (fields.empty() || !(parse_real(fields[0]) || parse_real(fields[0], ',')))
      lines_.fail_at(number, fmt::format("{} is neither a row of numbers nor a header with {}",
                                         in_quotes(text), wanted));
    width_ = fields.size();
    for (const auto& [line, row] : first_lines) add_row(line, row);
  };
  std::string header;
  while (const std::optional<std::string_view> line = lines_.next()) {
    if (is_table_comment(trim(*line))) continue;
    const std::string_view text = without_end_comment(*line);
    if (is_empty_row(trim(text)) || text == header) continue;
    // A title may mention a column's name too, so the header is the last such line above the rows.
    if (rows_.empty() && take_header(text, known)) {
      header = text;
    } else if (width_ > 0) {
      add_row(lines_.number(), text);
    } else {
      first_lines.emplace_back(lines_.number(), text);
      if (first_lines.size() == longest_title) go_without_header();
    }
  }
  if (width_ == 0 && !first_lines.empty()) go_without_header();
  if (rows_.empty()) throw InputError(lines_.source().name() + ": there are no rows of numbers");
}

bool GrainRows::take_header(std::string_view text, Names known) {
  const char separator = separator_in(text, true);
  std::vector<std::string> names, units;
  for (const std::string& field : fields_in(text, separator)) {
    const std::size_t bracket = std::min(field.find_first_of("(["), field.size());
    // If blanks separate the fields, a unit in brackets is split off, and belongs to the name
    // before.
    if (bracket > 0 || field.empty() || names.empty()) {
      std::erase_if(names.emplace_back(lower_case(field.substr(0, bracket))),
                    [](char letter) { return letter == ' ' || letter == '_'; });
      units.emplace_back();
    }
    if (bracket < field.size()) units.back() = lower_case(field.substr(bracket + 1));
  }
  if (std::ranges::find_first_of(names, known) == names.end()) return false;
  separator_ = separator;
  width_ = names.size();
  names_ = std::move(names);
  units_ = std::move(units);
  return true;
}

void GrainRows::add_row(std::int64_t line, std::string_view text) {
  if (rows_.size() == GrainOptions::most_grains) {
    throw LimitError(fmt::format("{}: there are more than {} rows", lines_.source().name(),
                                 GrainOptions::most_grains));
  }
  std::vector<std::string> fields = fields_in(text, separator_);
  // Under a header, the last columns may be empty.
  const bool is_short =
      fields.size() < width_ &&
      (!has_header() || separator_ == ' ' ||
       static_cast<std::size_t>(std::ranges::count(text, separator_)) + 1 < width_);
  if (is_short || fields.size() > width_) {
    lines_.fail_at(line, fmt::format("expected {} fields as in the {}, found {}", width_,
                                     has_header() ? "header" : "first row", fields.size()));
  }
  fields.resize(width_);
  rows_.push_back({line, std::move(fields)});
}

std::optional<std::size_t> GrainRows::column(Names names) const {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(names_, name);
    if (found == names_.end()) continue;
    if (std::ranges::count(names_, name) > 1)
      throw InputError(
          fmt::format("{}: two columns are named {}", lines_.source().name(), in_quotes(name)));
    return found - names_.begin();
  }
  return std::nullopt;
}

char GrainRows::decimal_mark(std::span<const std::size_t> columns) const {
  std::optional<std::size_t> doubtful_row;
  for (std::size_t row = 0; row < size(); ++row) {
    for (const std::size_t column : columns) {
      const std::string& word = text(row, column);
      if (word.find('.') != word.npos) return '.';
      if (word.find(',') == word.npos) continue;
      if (!may_group_thousands(word)) return ',';
      if (!doubtful_row) doubtful_row = row;
    }
  }
  if (doubtful_row)
    fail(*doubtful_row,
         "a comma may be a decimal mark or group thousands; write decimal points, and no commas in "
         "numbers");
  return '.';
}

std::vector<std::vector<double>> GrainRows::numbers(std::span<const std::size_t> columns,
                                                    Names what) const {
  const char mark = decimal_mark(columns);
  std::vector<std::vector<double>> lists(columns.size());
  for (std::size_t row = 0; row < size(); ++row) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const std::string& word = text(row, columns[k]);
      const std::optional<double> value = parse_real(word, mark);
      if (!value || !std::isfinite(*value)) {
        fail(row, fmt::format("{} is {}, not a finite number with a decimal {}", what[k],
                              in_quotes(word), mark == '.' ? "point" : "comma"));
      }
      lists[k].push_back(*value);
    }
  }
  return lists;
}

std::vector<std::int64_t> GrainRows::sort_by_id(std::size_t column) {
  std::vector<std::pair<std::int64_t, std::size_t>> order;
  for (std::size_t row = 0; row < size(); ++row) {
    const std::optional<std::int64_t> id = as_whole(parse_real(text(row, column)).value_or(0.5));
    if (!id)
      fail(row, fmt::format("the id {} is not a whole number", in_quotes(text(row, column))));
    order.emplace_back(*id, row);
  }
  std::ranges::sort(order);
  std::vector<std::int64_t> ids;
  std::vector<Row> sorted;
  for (const auto& [id, row] : order) {
    if (!ids.empty() && ids.back() == id) fail(row, fmt::format("the id {} comes twice", id));
    ids.push_back(id);
    sorted.push_back(std::move(rows_[row]));
  }
  rows_ = std::move(sorted);
  return ids;
}

}  // namespace vorotide::detail
