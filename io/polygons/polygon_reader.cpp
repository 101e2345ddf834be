#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/polygons/polygon_reader.hpp>
#include <vorotide/io/sites/table_fields.hpp>
#include <vorotide/io/text/line_reader.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/complex/knife.hpp>

namespace vorotide {
namespace {

class PolygonParser {
 public:
  explicit PolygonParser(const std::filesystem::path& path) : lines_(path) {}

  std::vector<std::vector<Point>> read() {
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (detail::is_table_comment(detail::trim(*line))) continue;
      const std::string_view text = detail::trim(detail::without_end_comment(*line));
      if (detail::is_empty_row(text)) {
        if (!group_column_) end_polygon();
        continue;
      }
      split(text);
      if (take_header()) {
        end_polygon();
      } else if (!is_title()) {
        take_corner();
      }
    }
    end_polygon();
    if (polygons_.empty()) throw InputError(lines_.source().name() + ": there is no polygon in it");
    return std::move(polygons_);
  }

 private:
  void split(std::string_view text) {
    separator_ = ' ';
    for (const char candidate : {',', '\t', ';'}) {
      if (std::ranges::count(text, candidate) >= 2) separator_ = candidate;
    }
    fields_ = splitter_.split(text, separator_);
    if (separator_ == '\t' && !has_header_) fields_ = splitter_.split(text, ' ');
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  }

  /// If semicolons separate the fields, a comma is a decimal mark.
  std::optional<double> number(std::string_view field) const {
    const bool has_comma = separator_ == ';' && field.find(',') != field.npos;
    return detail::parse_real(field, has_comma ? ',' : '.');
  }

  std::optional<std::size_t> column(std::string_view name) const {
    const auto found = std::ranges::find(fields_, name, detail::lower_case);
    if (found == fields_.end()) return std::nullopt;
    return found - fields_.begin();
  }

  bool take_header() {
    const auto x = column("x");
    const auto y = column("y");
    const auto z = column("z");
    if (!x || !y || !z) return false;
    columns_ = {*x, *y, *z};
    group_column_ = column("polygon");
    width_ = fields_.size();
    return has_header_ = true;
  }

  /// Whether the line is a title: it comes before the header and all rows, and has too few numbers
  /// to be a damaged row.
  bool is_title() const {
    const auto is_number = [&](std::string_view field) { return number(field).has_value(); };
    return !has_header_ && polygons_.empty() && corners_.empty() && !fields_.empty() &&
           fields_[0].find_first_of("0123456789") > 1 &&
           std::ranges::count_if(fields_, is_number) < 2;
  }

  void take_corner() {
    const std::size_t needed = std::max(std::ranges::max(columns_), group_column_.value_or(0)) + 1;
    if (fields_.size() < needed || fields_.size() > width_) {
      lines_.fail(fmt::format("expected {} fields{}, found {}", width_,
                              has_header_ ? "" : " (x y z, with decimal points)", fields_.size()));
    }
    if (group_column_ && fields_[*group_column_] != group_) {
      end_polygon();
      group_ = fields_[*group_column_];
    }
    if (corners_.empty()) first_line_ = lines_.number();
    Point& corner = corners_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      const std::string_view field = fields_[columns_[axis]];
      const std::optional<double> value = number(field);
      if (!value || !std::isfinite(*value)) {
        lines_.fail(
            fmt::format("{} is {}, not a finite number", "xyz"[axis], detail::in_quotes(field)));
      }
      corner[axis] = *value;
    }
  }

  void end_polygon() {
    if (corners_.empty()) return;
    try {
      detail::polygon_knife(corners_);
    } catch (const InputError& error) {
      lines_.fail_at(first_line_, fmt::format("polygon {}: {} (an empty line ends a polygon)",
                                              polygons_.size() + 1, error.what()));
    }
    polygons_.push_back(std::move(corners_));
    corners_.clear();
  }

  detail::LineReader lines_;
  detail::FieldSplitter splitter_;
  std::vector<std::string_view> fields_;
  char separator_ = ' ';
  bool has_header_ = false;
  std::array<std::size_t, 3> columns_ = {0, 1, 2};
  std::optional<std::size_t> group_column_;
  std::size_t width_ = 3;
  std::string group_;
  std::int64_t first_line_ = 0;
  std::vector<Point> corners_;
  std::vector<std::vector<Point>> polygons_;
};

}  // namespace

std::vector<std::vector<Point>> read_polygons(const std::filesystem::path& path) {
  return PolygonParser(path).read();
}

}  // namespace vorotide
