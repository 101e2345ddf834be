#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <set>
#include <utility>
#include <vorotide/io/sites/text_rows.hpp>
#include <vorotide/io/text/double_chars.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

constexpr std::string_view encoding_advice =
    "is not UTF-8; name the file's code page with --encoding, such as CP1252";

bool is_missing_value(std::string_view field) {
  return field.empty() || field == "NA" || field == "N/A" || field == "n/a" || field == "#N/A";
}

bool is_zero_padded(std::string_view field) {
  return field.size() > 1 && field.front() == '0' &&
         field.find_first_not_of("0123456789") == std::string_view::npos;
}

// Finds the first character that is not printable ASCII or may have a special meaning in a table,
// such as a blank, the separator, a quote or a comment mark.
const char* end_of_plain_text(const char* at, const char* end, char separator) {
  const auto is_plain = [&](char letter) {
    return letter > '%' && letter < '\x7F' && letter != '/' && letter != '`' && letter != separator;
  };
  return std::find_if_not(at, end, is_plain);
}

// The names to give to find_roles(). Vectors are hidden, so that one named r or X is not taken for
// the radius or a coordinate. One named id or radius stays, and is then reported as an error.
std::vector<std::string> names_for_roles(const RowFormat& format) {
  std::vector<std::string> names = format.names;
  for (std::size_t column = 0; column < format.widths.size(); ++column) {
    if (format.widths[column] > 1 && !is_one_of(names[column], {"id", "radius"}))
      names[column] = "-";
  }
  return names;
}

// Parses all the NUL-terminated fields. Returns nothing if `parse` refuses one.
template <class Value, class Parse>
std::optional<std::vector<Value>> parse_all(std::string_view fields, std::size_t count,
                                            Parse parse) {
  std::vector<Value> values;
  values.reserve(count);
  while (!fields.empty()) {
    const std::string_view field(fields.data());
    std::optional<Value> value = parse(field);
    if (!value) return std::nullopt;
    values.push_back(std::move(*value));
    fields.remove_prefix(field.size() + 1);
  }
  return values;
}

}  // namespace

std::string place_of(const LineReader& lines, std::int64_t line) {
  return fmt::format("{}:{}", lines.source().name(), line);
}

TextRows::TextRows(const LineReader& lines, std::int64_t line, RowFormat format,
                   const ReadOptions& options)
    : lines_(lines),
      options_(options),
      format_(std::move(format)),
      roles_(find_roles(names_for_roles(format_), options, place_of(lines, line))),
      names_line_(line),
      kept_(KeptRows::in_turn(options)),
      comma_is_decimal_(options.decimal_comma || format_.comma == RowFormat::Comma::usual) {
  format_.types.resize(width(), RowFormat::Type::integer);
  format_.widths.resize(width(), 1);
  for (int column = 0; column < std::ssize(format_.names); column += format_.widths[column]) {
    if (roles_.has_role(column) && format_.widths[column] > 1) {
      lines.fail_at(line, fmt::format("{} has {} components, not one",
                                      in_quotes(format_.names[column]), format_.widths[column]));
    }
    if (roles_.has_role(column) || is_skipped(format_.names[column])) continue;
    carried_.push_back({column, format_.widths[column], {}});
  }
  texts_.resize(width());
  slots_.resize(width(), text_slot);
  const auto [x, y, z] = roles_.position;
  for (const auto& [column, slot] : {std::pair(x, x_slot),
                                     {y, y_slot},
                                     {z, z_slot},
                                     {roles_.radius, radius_slot},
                                     {roles_.id, id_slot}}) {
    if (column >= 0) slots_[column] = slot;
  }
}

void TextRows::reserve(std::size_t rows) {
  constexpr std::size_t buffered = std::size_t{1} << 17;
  constexpr std::size_t most_at_once = std::size_t{1} << 24;
  const std::uint64_t bytes = lines_.source().remaining().value_or(0) + buffered;
  rows = std::min(kept_.count(std::min<std::size_t>(rows, size() + bytes / (2 * width()))),
                  most_at_once);
  frame_.positions.reserve(rows);
  if (roles_.id >= 0) frame_.ids.reserve(rows);
  if (roles_.radius >= 0) frame_.radii.reserve(rows);
}

void TextRows::fail(std::string_view cause) const { lines_.fail_at(line_, cause); }

void TextRows::place_run(std::size_t first, std::size_t count) {
  kept_ = {first, 1, first + size_};
  for (auto& jump : jumps_) jump.first += first;
  size_ = count;
}

double TextRows::number(std::string_view field, int column) {
  if (comma_.line == 0) {
    if (const std::optional<double> value = parse_real(field)) {
      if (point_.line == 0 && field.contains('.')) {
        point_ = {std::string(field), line_};
        if (options_.decimal_comma && format_.comma != RowFormat::Comma::never) {
          fail(fmt::format("{} has a point, against --decimal-comma", in_quotes(field)));
        }
      }
      return *value;
    }
  }
  return number_with_comma(field, column);
}

double TextRows::number_with_comma(std::string_view field, int column) {
  const std::optional<double> value =
      format_.comma == RowFormat::Comma::never ? std::nullopt : parse_real(field, ',');
  if (value && field.contains(',')) {
    if (comma_.line == 0) comma_ = {std::string(field), line_};
    comma_is_decimal_ = comma_is_decimal_ || !may_group_thousands(field);
  } else if (!value && parse_real(field)) {
    point_ = {std::string(field), line_};
  }
  if (point_.line != 0 && comma_.line != 0) {
    fail(
        fmt::format("{} in line {} has a point and {} in line {} a comma; use one decimal mark, "
                    "and no thousands separators",
                    in_quotes(point_.field), point_.line, in_quotes(comma_.field), comma_.line));
  }
  if (value) return *value;

  const std::string name = in_quotes(format_.names[column]);
  if (field.empty()) fail(fmt::format("column {} is empty", name));
  const bool is_grouped = field.find_first_not_of("+-0123456789.,' \xC2\xA0") == field.npos &&
                          field.find_first_of(",' \xA0") != field.npos;
  fail(fmt::format("column {} has {}, which is not a number{}", name, in_quotes(field),
                   is_grouped ? "; save the file without thousands separators" : ""));
}

std::int64_t TextRows::identifier(std::string_view field) {
  std::optional<std::int64_t> id = parse_integer(field);
  if (!id && (parse_real(field) || parse_real(field, ','))) id = as_whole(number(field, roles_.id));
  if (!id) {
    fail(fmt::format(
        "the id {} is not a whole number of 64 bits{}", in_quotes(field),
        format_.hint.empty() ? "; --columns can give that column another name" : format_.hint));
  }
  return *id;
}

bool TextRows::start_row(std::int64_t line) {
  if (size() == most_sites) check_site_count(most_sites + 1, place_of(lines_, line));
  if (line != line_ + 1 || jumps_.empty()) jumps_.emplace_back(size(), line);
  line_ = line;
  return kept_.has(size_++);
}

bool TextRows::add_if_plain(std::string_view text, char separator, std::int64_t line) {
  // Rows go through add() until a number with a decimal point has settled the decimal mark. So does
  // a first row that belongs to another process; see has_foreign_row_.
  if (point_.line == 0 || (size_ == 0 && !kept_.has(0))) return false;
  const char* at = text.data();
  const char* const end = at + text.size();
  // A row of another process only has to be counted. In every format, a line that starts with a
  // number and has no quotes is exactly one row.
  if (!kept_.has(size_)) {
    const std::size_t first = text.find_first_not_of(" \t-");
    if (first != text.npos && text[first] >= '0' && text[first] <= '9' &&
        text.find('"') == text.npos) {
      start_row(line);
      return true;
    }
  }
  const auto skip_blanks = [&] {
    while (at != end && (*at == ' ' || (*at == '\t' && separator != '\t'))) ++at;
  };
  std::array<double, 4> lengths = {0, 0, 0, 0};
  std::int64_t id = 0;
  for (std::size_t column = 0; column < slots_.size(); ++column) {
    const char* const last_end = at;
    skip_blanks();
    if (column > 0 && separator != ' ') {
      if (at == end || *at++ != separator) return false;
      skip_blanks();
    } else if (column > 0 && at == last_end) {
      return false;
    }
    const Slot slot = slots_[column];
    std::from_chars_result result{};
    if (slot == text_slot) {
      result.ptr = end_of_plain_text(at, end, separator);
      texts_[column] = {at, result.ptr};
    } else {
      result = slot == id_slot ? std::from_chars(at, end, id)
                               : double_from_chars(at, end, lengths[slot]);
    }
    if (result.ec != std::errc() || result.ptr == at) return false;
    at = result.ptr;
  }
  skip_blanks();
  if (at != end) return false;

  if (!start_row(line)) return true;
  if (roles_.id >= 0) frame_.ids.push_back(id);
  frame_.positions.emplace_back(lengths[x_slot], lengths[y_slot], lengths[z_slot]);
  if (roles_.radius >= 0) frame_.radii.push_back(roles_.radius_scale * lengths[radius_slot]);
  carry(texts_);
  return true;
}

void TextRows::add(std::span<const std::string_view> fields, std::int64_t line) {
  const bool is_kept = start_row(line);
  if (fields.size() != width()) {
    fail(fmt::format("the row has {} field{}, but line {} has {} columns", fields.size(),
                     fields.size() == 1 ? "" : "s", names_line_, width()));
  }

  // The rows of other processes are parsed too, since they may settle the decimal mark.
  const std::int64_t id = roles_.id >= 0 ? identifier(fields[roles_.id]) : 0;
  Point position = Point::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    const int column = roles_.position[axis];
    if (column >= 0) position[axis] = number(fields[column], column);
  }
  const double radius = roles_.radius >= 0 ? number(fields[roles_.radius], roles_.radius) : 0;
  if (!is_kept && size_ == 1) {
    carry(fields);
    has_foreign_row_ = true;
  }
  if (!is_kept) return;
  if (roles_.id >= 0) frame_.ids.push_back(id);
  frame_.positions.push_back(position);
  if (roles_.radius >= 0) frame_.radii.push_back(roles_.radius_scale * radius);
  carry(fields);
}

void TextRows::carry(std::span<const std::string_view> fields) {
  for (Carried& carried : carried_) {
    for (const std::string_view field : fields.subspan(carried.column, carried.width)) {
      carried.fields += field;
      carried.fields += '\0';
    }
  }
}

DataArray::Values TextRows::values_of(const Carried& carried, const RowOrigin& origin) const {
  using Type = RowFormat::Type;
  const Type type = format_.types[carried.column];
  const std::size_t count = frame_.positions.size() * carried.width;
  // A label such as 007 would lose its zeros as a number.
  const auto is_label = [&](std::string_view field) {
    return type == Type::integer && is_zero_padded(field);
  };
  if (type == Type::integer) {
    auto integers = parse_all<std::int64_t>(carried.fields, count, [&](std::string_view field) {
      return is_label(field) ? std::nullopt : parse_integer(field);
    });
    if (integers) return std::move(*integers);
  }
  for (const char mark : {'.', ','}) {
    const bool is_possible = mark == '.' ? comma_.line == 0 : point_.line == 0 && comma_is_decimal_;
    if (type == Type::text || !is_possible) continue;
    auto reals = parse_all<double>(carried.fields, count, [&](std::string_view field) {
      if (is_missing_value(field)) return std::optional(std::numeric_limits<double>::quiet_NaN());
      return is_label(field) ? std::nullopt : parse_real(field, mark);
    });
    if (reals) return std::move(*reals);
  }
  std::size_t index = 0;
  return *parse_all<std::string>(carried.fields, count, [&](std::string_view field) {
    if (!is_utf8(field)) {
      origin.fail(std::max<std::size_t>(index / carried.width, has_foreign_row_) - has_foreign_row_,
                  fmt::format("{} {}", in_quotes(field), encoding_advice));
    }
    ++index;
    return std::optional<std::string>(field);
  });
}

void TextRows::finish_arrays(const RowOrigin& origin) {
  std::set<std::string> taken;
  for (Carried& carried : carried_) {
    std::string name = format_.names[carried.column];
    if (!is_utf8(name)) {
      lines_.fail_at(names_line_, fmt::format("the name {} {}", in_quotes(name), encoding_advice));
    }
    if (!name.empty() || carried.fields.size() > frame_.positions.size() + has_foreign_row_) {
      if (name.empty()) name = fmt::format("column{}", carried.column + 1);
      while (!taken.insert(name).second) name += fmt::format("_{}", carried.column + 1);
      frame_.arrays.push_back({name, values_of(carried, origin), carried.width});
      const auto drop_first = [&](auto& values) {
        values.erase(values.begin(), values.begin() + carried.width);
      };
      if (has_foreign_row_) std::visit(drop_first, frame_.arrays.back().values);
    }
    carried.fields = std::string();
  }
  has_foreign_row_ = false;
}

std::pair<FileFrame, RowOrigin> TextRows::take() {
  if (comma_.line != 0 && !comma_is_decimal_) {
    lines_.fail_at(comma_.line,
                   fmt::format("the comma in {} may mark decimals or thousands; give "
                               "--decimal-comma, or save the file without thousands separators",
                               in_quotes(comma_.field)));
  }
  const auto place = [&lines = lines_, line = names_line_,
                      jumps = std::exchange(jumps_, {})](std::size_t row) {
    const auto after = std::partition_point(jumps.begin(), jumps.end(),
                                            [&](const auto& jump) { return jump.first <= row; });
    if (after == jumps.begin()) return place_of(lines, line);
    return place_of(lines, after[-1].second + static_cast<std::int64_t>(row - after[-1].first));
  };
  RowOrigin origin{place, format_.hint};
  frame_.set_share(kept_, std::exchange(size_, 0));
  finish_arrays(origin.within(frame_));
  frame_.dimension = roles_.position[2] < 0 ? 2 : 3;
  return {std::exchange(frame_, {}), std::move(origin)};
}

FileFrame TextRows::finish() {
  auto [frame, origin] = take();
  complete_frame(frame, options_, origin);
  return std::move(frame);
}

}  // namespace vorotide::detail
