#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/sites/table_fields.hpp>
#include <vorotide/io/sites/table_head.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t most_title_lines = 200;
// Blanks are tried before commas, so that "1,5 2,5" is two numbers.
constexpr std::string_view table_separators = ";\t| ,";

// A line split at one candidate separator.
struct Reading {
  Reading(std::string_view line, char mark) : separator(mark) {
    FieldSplitter splitter;
    for (const std::string_view field : splitter.split(line, separator)) {
      fields.emplace_back(field);
      const bool is_number = parse_real(field) || (!field.ends_with(',') && parse_real(field, ','));
      numbers += is_number ? 1 : 0;
    }
  }

  // The number of fields without the empty ones at the end.
  std::size_t width() const {
    std::size_t count = fields.size();
    while (count > 0 && fields[count - 1].empty()) --count;
    return count;
  }

  char separator;
  std::vector<std::string> fields;
  std::size_t numbers = 0;
};

// Splits a line at the separator that gives the most numbers and, in a tie, the fewest fields.
Reading read_as_row(std::string_view line) {
  line = without_end_comment(line);
  std::optional<Reading> best;
  for (const char separator : table_separators) {
    if (separator != ' ' && !line.contains(separator)) continue;
    Reading reading(line, separator);
    if (!best || reading.numbers > best->numbers ||
        (reading.numbers == best->numbers && reading.width() < best->width())) {
      best = std::move(reading);
    }
  }
  return *best;
}

struct Header {
  Reading names;
  NumberedLine line;
  bool is_comment = false;
};

// Splitting at blanks cuts "X [mm]" in two. This joins each unit to its name again.
void join_units(std::vector<std::string>& names) {
  std::vector<std::string> joined_names;
  for (std::string& name : names) {
    if (!joined_names.empty() && (name.starts_with('[') || name.starts_with('('))) {
      joined_names.back() += " " + name;
    } else {
      joined_names.push_back(std::move(name));
    }
  }
  names = std::move(joined_names);
}

bool is_prose_word(const std::string& word) {
  constexpr std::array<std::string_view, 12> prose = {"and",  "are",  "by",          "for",
                                                      "in",   "is",   "of",          "the",
                                                      "then", "with", "coordinates", "positions"};
  return std::find(prose.begin(), prose.end(), lower_case(word)) != prose.end();
}

// A header is a line that names x and y and is not a sentence. Sentences are common in comments, so
// blank-separated names in a comment count only if the coordinates are next to each other.
std::optional<Header> read_as_header(const NumberedLine& line) {
  std::string_view text = line.text;
  const bool is_comment = is_table_comment(trim(text));
  if (is_comment) {
    text = trim(text);
    text.remove_prefix(std::min(text.find_first_not_of("#%!/"), text.size()));
    const std::size_t colon = text.find(": ");
    if (colon != std::string_view::npos) text.remove_prefix(colon + 1);
    text = trim(text);
  }
  for (const char separator : std::string_view(";\t|, ")) {
    Reading names(text, separator);
    if (separator == ' ' && std::any_of(names.fields.begin(), names.fields.end(), is_prose_word))
      break;
    if (separator == ' ') join_units(names.fields);
    std::array<int, 3> columns = {-1, -1, -1};
    for (int column = 0; column < std::ssize(names.fields); ++column) {
      const int axis = axis_named(names.fields[column]);
      if (axis >= 0) columns[axis] = column;
    }
    const int gap = std::abs(columns[0] - columns[1]);
    const bool is_z_between = gap == 2 && 2 * columns[2] == columns[0] + columns[1];
    const bool is_sentence = is_comment && separator == ' ' && gap != 1 && !is_z_between;
    if (columns[0] < 0 || columns[1] < 0 || is_sentence) continue;
    if (3 * names.numbers <= names.fields.size()) return Header{std::move(names), line, is_comment};
  }
  return std::nullopt;
}

class HeadFinder {
 public:
  HeadFinder(LineReader& lines, const ReadOptions& options) : lines_(lines), options_(options) {}

  TableHead find() {
    const std::optional<Reading> row = scan();
    if (!row) return header_alone();
    if (!header_ || header_->is_comment) pass_titles(*row);
    if (header_ && !header_->is_comment) {
      take_header();
    } else {
      take_first_row();
    }
    head_.format.comma =
        head_.separator == ';' ? RowFormat::Comma::usual : RowFormat::Comma::possible;
    return std::move(head_);
  }

 private:
  bool is_surely_row(const Reading& row) const {
    if (row.numbers < 2) return false;
    if (header_ && (!header_->is_comment || header_->names.width() == row.width())) return true;
    return row.numbers == row.width() || row.width() == options_.columns.size();
  }

  // Collects the lines after the header, if there is one, up to the first that is surely a row.
  // Returns that row, or else the likeliest one. Returns nothing if there is only a header.
  std::optional<Reading> scan() {
    std::optional<Reading> likely_row;
    while (head_.rows.size() < most_title_lines) {
      const auto text = lines_.next();
      if (!text) break;
      if (is_empty_row(trim(*text))) continue;
      NumberedLine line{std::string(*text), lines_.number()};
      const bool is_comment = is_table_comment(trim(*text));
      const bool follows_header = header_ && !header_->is_comment;
      if (auto header = is_comment && follows_header ? std::nullopt : read_as_header(line)) {
        header_ = std::move(header);
        if (!is_comment) head_.rows.clear();
        continue;
      }
      if (is_comment && !(follows_header && head_.rows.size() < most_title_lines / 2)) continue;
      head_.rows.push_back(std::move(line));
      if (is_comment) continue;
      Reading row = read_as_row(*text);
      if (is_surely_row(row)) return row;
      if (row.numbers >= 2 || !likely_row) likely_row = std::move(row);
    }
    if (header_ && first_row() == nullptr) return std::nullopt;
    if (!likely_row || first_row() == nullptr) lines_.fail_at(0, "there are no sites in the file");
    if (likely_row->numbers < 2 && !(header_ && !header_->is_comment)) {
      const NumberedLine& line = *first_row();
      lines_.fail_at(line.number, fmt::format("{} is not a row of coordinates, and none follows",
                                              in_quotes(line.text)));
    }
    return likely_row;
  }

  TableHead header_alone() const {
    return {
        .format = {.names = options_.columns.empty() ? header_->names.fields : options_.columns},
        .names_line = header_->line.number};
  }

  const NumberedLine* first_row() const {
    for (const NumberedLine& line : head_.rows) {
      if (!is_table_comment(trim(line.text))) return &line;
    }
    return nullptr;
  }

  void pass_titles(const Reading& row) {
    for (; head_.rows.size() > 1; head_.rows.pop_front()) {
      const NumberedLine& line = head_.rows.front();
      const Reading title = read_as_row(line.text);
      const Reading as_row(line.text, row.separator);
      if (title.width() == 1 && parse_integer(title.fields[0])) {
        head_.count = NumberedLine{title.fields[0], line.number};
      } else if (as_row.width() == row.width() && as_row.numbers == 0) {
        if (!options_.columns.empty() || header_ || line.number + 1 < head_.rows[1].number)
          continue;
        lines_.fail_at(line.number,
                       fmt::format("the header {} does not name x and y; name the columns with "
                                   "--columns",
                                   in_quotes(line.text)));
      } else if (as_row.width() == row.width() || 2 * title.numbers > title.width()) {
        return;
      }
    }
  }

  void take_units() {
    std::vector<std::string>& names = header_->names.fields;
    const Reading units(head_.rows.front().text, header_->names.separator);
    if (units.numbers > 0 || head_.rows.size() == 1) return;
    std::vector<std::string> with_units = names;
    for (std::size_t column = 0; column < std::min(names.size(), units.fields.size()); ++column) {
      const std::string& unit = units.fields[column];
      const bool is_axis = axis_named(names[column]) >= 0;
      if (is_axis && !is_unit(unit) && unit != "-") return;
      // Only coordinates and radii keep their units, so that find_roles() can check that they
      // agree.
      const std::string key = ColumnName(names[column]).key;
      if (is_unit(unit) && (is_axis || key == "radius" || key == "diameter")) {
        with_units[column] += " " + unit;
      }
    }
    names = std::move(with_units);
    head_.rows.pop_front();
  }

  void take_header() {
    take_units();
    Reading& names = header_->names;
    head_.names_line = header_->line.number;
    head_.header = header_->line.text;
    const NumberedLine* first = first_row();
    if (first == nullptr) lines_.fail_at(0, "there are no sites in the file");

    // A header typed by hand may use different separators from the rows.
    const Reading row(first->text, names.separator);
    const bool is_aligned = names.separator == '\t' && row.fields.size() != names.fields.size() &&
                            row.width() != names.width();
    head_.separator = names.separator;
    if (names.separator == ' ' || row.fields.size() == 1 || is_aligned) {
      head_.separator = read_as_row(first->text).separator;
    }
    if (head_.separator == ' ') std::erase(names.fields, "");

    if (options_.columns.empty()) {
      head_.format.names = std::move(names.fields);
    } else {
      head_.format.names =
          names_for_columns(std::max(names.width(), Reading(first->text, head_.separator).width()),
                            options_, place_of(lines_, head_.names_line));
    }
  }

  void take_first_row() {
    const NumberedLine& first = head_.rows.front();
    const Reading row = read_as_row(first.text);
    head_.separator = row.separator;
    head_.names_line = first.number;
    if (options_.columns.empty() && header_ && header_->names.width() == row.width()) {
      head_.names_line = header_->line.number;
      head_.format.names = std::move(header_->names.fields);
      head_.format.names.resize(row.width());
      return;
    }
    head_.format.names = names_for_columns(row.width(), options_, place_of(lines_, first.number));
    head_.format.hint = default_columns_hint(head_.format.names, options_);
    if (first.text == "0,1,2" || first.text == "0,1") refuse_numbered_header(row.width());
  }

  // For unnamed columns pandas writes a header such as 0,1,2, which looks like a site. It is
  // refused as ambiguous if the numbers in the next row have decimal points.
  void refuse_numbered_header(std::size_t width) {
    const std::string_view rest = lines_.peek(256);
    const std::string_view next = rest.substr(0, rest.find('\n'));
    if (static_cast<std::size_t>(std::count(next.begin(), next.end(), '.')) < width) return;
    lines_.fail_at(head_.names_line,
                   "this may be a site or a header of column numbers; write 0.0 for 0 if it is a "
                   "site, or else remove the line");
  }

  LineReader& lines_;
  const ReadOptions& options_;
  std::optional<Header> header_;
  TableHead head_;
};

}  // namespace

TableHead read_table_head(LineReader& lines, const ReadOptions& options) {
  return HeadFinder(lines, options).find();
}

}  // namespace vorotide::detail
