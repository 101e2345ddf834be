#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/cdd/cdd_file.hpp>
#include <vorotide/io/cdd/exact_number.hpp>
#include <vorotide/io/cdd/row_removal.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide {
namespace {

using detail::ExactVector;

struct CddMatrix {
  bool generators = false;
  bool rational = false;
  /// The option of lrs that adds x >= 0 for each coordinate.
  bool nonnegative = false;
  int columns = 0;
  std::vector<ExactVector> rows;
  std::vector<bool> linear;
};

ExactVector cleared_of_fractions(const std::vector<mpq_class>& numbers) {
  mpz_class multiple = 1;
  for (const mpq_class& number : numbers) multiple = lcm(multiple, number.get_den());
  std::vector<mpz_class> entries;
  entries.reserve(numbers.size());
  for (const mpq_class& number : numbers) {
    entries.emplace_back(number.get_num() * (multiple / number.get_den()));
  }
  return ExactVector(std::move(entries));
}

class CddParser {
 public:
  explicit CddParser(const std::filesystem::path& path) : reader_(path) {
    const std::string name = detail::lower_case(path.filename().string());
    matrix_.generators = name.ends_with(".ext") || name.ends_with(".ext.gz");
  }

  CddMatrix parse() && {
    if (!read_options()) fail("there is no line 'begin'; is this a .ine or .ext file?");
    words_.erase(words_.begin());
    if (words_.empty() && !next_line()) fail("the file ends after 'begin'");
    read_rows(read_size());
    const bool generators = matrix_.generators;
    if (read_options()) fail("a second 'begin'; a file holds one polyhedron");
    matrix_.generators = generators;

    matrix_.linear.resize(matrix_.rows.size());
    for (const auto& [row, line] : linearity_) {
      if (row < 1 || row > std::ssize(matrix_.rows)) {
        reader_.fail_at(line, fmt::format("linearity names row {}, and the rows are 1 to {}", row,
                                          matrix_.rows.size()));
      }
      if (generators && !matrix_.rows[row - 1].is_direction()) {
        reader_.fail_at(
            line,
            fmt::format("linearity names row {}, which is a point; a line starts with 0", row));
      }
      matrix_.linear[row - 1] = true;
    }
    return std::move(matrix_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    reader_.fail_at(std::max<std::int64_t>(reader_.number(), 1), cause);
  }

  /// Moves to the next line that has more than a comment.
  bool next_line() {
    while (const auto line = reader_.next()) {
      detail::split_words(detail::trim(*line), words_);
      // lrs writes stars for a row count that it does not know yet.
      const bool starred = words_.size() == 3 && words_[0] == "*****" && matrix_.columns == 0;
      words_.erase(
          std::find_if(words_.begin() + (starred ? 1 : 0), words_.end(),
                       [](std::string_view word) { return word.find_first_of("*%#") == 0; }),
          words_.end());
      if (!words_.empty()) return true;
    }
    return false;
  }

  /// Reads option lines up to 'begin', and returns false if the file ends first. Titles and options
  /// for other programs are skipped.
  bool read_options() {
    while (next_line()) {
      const std::string key = detail::lower_case(words_[0]);
      if (key == "begin") return true;
      if (key == "h-representation" || key == "v-representation")
        matrix_.generators = key[0] == 'v';
      if (key == "nonnegative" && words_.size() == 1) matrix_.nonnegative = true;
      const bool synonym = (key == "equality" || key == "partial_enum") && words_.size() > 1 &&
                           detail::parse_integer(words_[1]);
      if (key == "linearity" || synonym) read_linearity();
    }
    return false;
  }

  void read_linearity() {
    // Some published files have a comma after each number.
    for (std::string_view& word : words_) word = word.substr(0, word.find_last_not_of(',') + 1);
    std::erase(words_, "");
    if (words_.size() < 2 ||
        reader_.integer(words_[1], "the linearity count") != std::ssize(words_) - 2) {
      fail("linearity needs a count and then that many row numbers");
    }
    for (std::size_t k = 2; k < words_.size(); ++k) {
      linearity_.emplace_back(reader_.integer(words_[k], "a linearity row"), reader_.number());
    }
  }

  /// Returns the number of rows, or -1 if the file has stars in its place.
  std::int64_t read_size() {
    const std::string type = detail::lower_case(words_.back());
    if (words_.size() != 3 || (type != "integer" && type != "rational" && type != "real")) {
      fail(
          "after 'begin' come the number of rows, the number of columns, and integer, rational or "
          "real");
    }
    matrix_.rational = type != "real";
    const bool open = words_[0] == "*****";
    const std::int64_t rows = open ? -1 : reader_.integer(words_[0], "the number of rows");
    const std::int64_t columns = reader_.integer(words_[1], "the number of columns");
    if (rows < 0 && !open) fail("the number of rows is negative");
    if (columns < 2 || columns > detail::largest_ambient_dimension + 1) {
      fail(fmt::format("{} columns; there must be 2 to {}, one more than the dimension", columns,
                       detail::largest_ambient_dimension + 1));
    }
    matrix_.columns = static_cast<int>(columns);
    return rows;
  }

  /// A row may be wrapped over several lines, and a line may hold several whole rows. A line that
  /// ends one row and holds only part of the next is an error, as a number is missing or extra.
  void read_rows(std::int64_t count) {
    std::vector<mpq_class> numbers;
    std::int64_t first_line = 0;
    const auto fail_length = [&](std::size_t length) {
      reader_.fail_at(first_line, fmt::format("row {} has {} numbers, not {}",
                                              matrix_.rows.size() + 1, length, matrix_.columns));
    };
    const auto columns = static_cast<std::size_t>(matrix_.columns);
    while (true) {
      if (!next_line()) {
        fail(fmt::format("the file stops after {} whole rows, with no line 'end'",
                         matrix_.rows.size()));
      }
      if (detail::lower_case(words_[0]) == "end") break;
      if (numbers.empty()) first_line = reader_.number();
      if (numbers.size() + words_.size() > columns) {
        if (!numbers.empty()) fail_length(numbers.size());
        if (words_.size() % columns != 0) fail_length(words_.size());
      }
      for (const std::string_view word : words_) {
        numbers.push_back(detail::read_exact_number(reader_, word));
        if (numbers.size() < columns) continue;
        if (std::ssize(matrix_.rows) == count)
          fail(fmt::format("more rows than the {} announced", count));
        if (matrix_.generators && numbers[0] < 0)
          fail("a row starts with 1 for a point or 0 for a ray");
        matrix_.rows.push_back(cleared_of_fractions(numbers));
        numbers.clear();
      }
    }
    if (!numbers.empty()) fail_length(numbers.size());
    if (std::ssize(matrix_.rows) < count) {
      fail(fmt::format("'end' after {} of the {} rows announced", matrix_.rows.size(), count));
    }
  }

  detail::LineReader reader_;
  std::vector<std::string_view> words_;
  CddMatrix matrix_;
  /// The row numbers listed under 'linearity', each with the number of the line that lists it.
  std::vector<std::pair<std::int64_t, std::int64_t>> linearity_;
};

detail::Shape shape_of(CddMatrix matrix, const std::vector<bool>& omitted) {
  const bool is_cone =
      !matrix.rows.empty() && std::all_of(matrix.rows.begin(), matrix.rows.end(),
                                          [](const auto& row) { return row.is_direction(); });
  detail::ConeRows rows;
  std::vector<std::int64_t> sources;
  for (std::size_t k = 0; k < matrix.rows.size(); ++k) {
    if (omitted[k]) continue;
    (matrix.linear[k] ? rows.two_way : rows.one_way).push_back(std::move(matrix.rows[k]));
    if (!matrix.linear[k]) sources.push_back(static_cast<std::int64_t>(k));
  }
  if (matrix.generators) {
    // The format leaves out the apex of a cone at the origin.
    if (is_cone) rows.one_way.push_back(ExactVector::axis(matrix.columns, 0));
    return detail::shape_from_generators(rows, matrix.columns - 1);
  }
  for (int k = 1; matrix.nonnegative && k < matrix.columns; ++k) {
    rows.one_way.push_back(ExactVector::axis(matrix.columns, k));
    sources.push_back(-1);
  }
  detail::Shape shape = detail::shape_from_constraints(std::move(rows), matrix.columns - 1);
  for (ConvexBody::Facet& facet : shape.facets) facet.source = sources[facet.source];
  return shape;
}

/// The row as a halfspace of doubles. Returns nothing if its integers do not fit into doubles
/// exactly, unless `may_round` is set, or if the rounded offset overflows.
std::optional<Halfspace> halfspace_of_row(const ExactVector& row, bool may_round) {
  Eigen::Vector4d numbers;
  bool is_exact = true;
  for (int k = 0; k < 4; ++k) {
    is_exact = is_exact && mpz_sizeinbase(row[k].get_mpz_t(), 2) <= 53;
    numbers[k] = is_exact ? row[k].get_d() : 0;
  }
  if (is_exact) return Halfspace{-numbers.tail<3>(), numbers[0]};
  if (!may_round) return std::nullopt;
  const Hyperplane plane = row.plane();
  if (!std::isfinite(plane.offset)) return std::nullopt;
  return Halfspace{plane.normal, plane.offset};
}

std::optional<detail::RowRemoval> delete_halfspaces(const CddMatrix& matrix,
                                                    const std::vector<bool>& omitted) {
  if (matrix.generators || matrix.columns != 4) return std::nullopt;
  Polytope polytope;
  std::vector<HalfspaceId> leaving;
  // The row that each halfspace came from, indexed by the halfspace's id.
  std::vector<std::int64_t> sources;
  for (std::size_t k = 0; k < matrix.rows.size(); ++k) {
    const std::optional<Halfspace> side = halfspace_of_row(matrix.rows[k], !matrix.rational);
    if (!side) return std::nullopt;
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !matrix.linear[k]) break;
      const HalfspaceId id = polytope.add({sign * side->normal, sign * side->offset}).id;
      sources.push_back(static_cast<std::int64_t>(k));
      if (omitted[k]) leaving.push_back(id);
    }
  }
  for (int axis = 0; matrix.nonnegative && axis < 3; ++axis) {
    polytope.add({-Point::Unit(axis), 0});
    sources.push_back(-1);
  }
  Polytope::Removal removal = polytope.remove(leaving);
  const ConvexBody body = polytope.body();
  detail::Shape shape = detail::Shape::of(body);
  for (ConvexBody::Facet& facet : shape.facets) facet.source = sources[facet.source];
  shape.rational = matrix.rational;
  return detail::RowRemoval{std::move(shape).into_body(), std::move(removal)};
}

detail::RowRemoval read_without(const std::filesystem::path& path,
                                std::span<const std::int64_t> rows, bool deletes) {
  CddMatrix matrix = CddParser(path).parse();
  std::vector<bool> omitted(matrix.rows.size());
  for (const std::int64_t row : rows) {
    if (row < 1 || row > std::ssize(omitted)) {
      throw InputError(fmt::format("{}: there is no row {} to remove; the rows are 1 to {}",
                                   path.string(), row, omitted.size()));
    }
    omitted[row - 1] = true;
  }
  try {
    if (auto removal = deletes ? delete_halfspaces(matrix, omitted) : std::nullopt)
      return std::move(*removal);
    const bool rational = matrix.rational;
    detail::Shape shape = shape_of(std::move(matrix), omitted);
    shape.rational = rational;
    return {std::move(shape).into_body()};
  } catch (const LimitError& error) {
    throw LimitError(path.string() + ": " + error.what());
  }
}

}  // namespace

ConvexBody read_cdd(const std::filesystem::path& path, std::span<const std::int64_t> omitted_rows) {
  return read_without(path, omitted_rows, false).body;
}

detail::RowRemoval detail::remove_cdd_rows(const std::filesystem::path& path,
                                           std::span<const std::int64_t> rows) {
  return read_without(path, rows, !rows.empty());
}

}  // namespace vorotide
