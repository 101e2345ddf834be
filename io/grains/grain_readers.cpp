#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vorotide/io/grains/grain_readers.hpp>
#include <vorotide/io/grains/grain_rows.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide {
namespace {

using ColumnNames = std::vector<std::string_view>;

void order_by_any_ids(detail::GrainRows& rows) {
  if (const auto ids = rows.column(ColumnNames{"id", "grainid", "grain"})) rows.sort_by_id(*ids);
}

/// For a table without a header: sorts the rows by id if they have one, and returns the column of
/// the sizes.
std::size_t take_bare_sizes(detail::GrainRows& rows, std::string_view name) {
  if (rows.width() > 2)
    rows.fail(0, fmt::format("without a header a row is the {0}, or an id and the {0}", name));
  if (rows.width() == 1) return 0;
  const std::vector<std::int64_t> ids = rows.sort_by_id(0);
  bool may_be_one_number = rows.separator() == ',' && ids.back() - ids[0] >= std::ssize(ids);
  for (std::size_t row = 0; row < rows.size(); ++row)
    may_be_one_number &= !rows.text(row, 1).contains('.');
  if (may_be_one_number) {
    rows.fail(
        0, fmt::format(
               "the comma may be a decimal mark or follow an id; add the header '{0}' or 'id,{0}'",
               name));
  }
  return 1;
}

/// The columns that hold the three Euler angles or the four components of a quaternion.
std::vector<std::size_t> orientation_columns(const detail::GrainRows& rows) {
  if (!rows.has_header()) {
    if (rows.width() == 3) return {0, 1, 2};
    if (rows.width() == 4) return {0, 1, 2, 3};
    rows.fail(0, "without a header a row is phi1 Phi phi2, or qw qx qy qz");
  }
  const std::vector<ColumnNames> angles = {
      {"phi1", "\u03c61", "euler1"}, {"phi", "\u03a6", "euler2"}, {"phi2", "\u03c62", "euler3"}};
  const std::vector<ColumnNames> quaternion = {{"qw"}, {"qx"}, {"qy"}, {"qz"}};
  for (const std::vector<ColumnNames>& set : {angles, quaternion}) {
    std::vector<std::size_t> columns;
    for (const ColumnNames& names : set) {
      if (const auto column = rows.column(names)) columns.push_back(*column);
    }
    if (columns.size() == set.size()) return columns;
  }
  rows.fail(0, "the header has neither all of phi1, Phi and phi2, nor all of qw, qx, qy and qz");
}

AngleUnit unit_of_angles(const detail::GrainRows& rows, std::size_t column,
                         const std::vector<std::vector<double>>& angles) {
  const std::string unit = rows.unit(column);
  if (unit.starts_with("rad")) return AngleUnit::radians;
  double largest = 0;
  for (const std::vector<double>& list : angles) {
    for (const double angle : list) largest = std::max(largest, std::abs(angle));
  }
  // EBSD programs mark a point that they could not index with 4 pi, so radians can reach 12.57.
  if (unit.starts_with("deg") || unit.starts_with("\u00b0") || largest == 0 || largest > 12.6)
    return AngleUnit::degrees;
  rows.fail(0, fmt::format("no angle is over {:.3g}, so they may be radians; say which with "
                           "--angles degrees or --angles radians",
                           largest));
}

}  // namespace

GrainSizes read_grain_sizes(const std::filesystem::path& file, GrainSizes::Measure measure) {
  const ColumnNames names = measure == GrainSizes::Measure::volume
                                ? ColumnNames{"volume", "area"}
                                : ColumnNames{"diameter", "equivalentdiameter", "diameq"};
  detail::GrainRows rows(file, names, fmt::format("the column '{}'", names[0]));
  order_by_any_ids(rows);
  const std::size_t column =
      rows.has_header() ? *rows.column(names) : take_bare_sizes(rows, names[0]);
  const std::string what = fmt::format("the {}", names[0]);
  GrainSizes sizes = {measure, std::move(rows.numbers({&column, 1}, ColumnNames{what})[0])};
  const std::optional<std::size_t> phases = rows.column(ColumnNames{"phase"});
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (sizes.values[row] <= 0)
      rows.fail(row, fmt::format("{} {} is not positive", what,
                                 detail::in_quotes(rows.text(row, column))));
    if (!phases) continue;
    const std::string& name = sizes.phases.emplace_back(rows.text(row, *phases));
    if (name.empty()) rows.fail(row, "the phase is missing");
    if (!detail::is_utf8(name))
      rows.fail(row, fmt::format("the phase {} is not in UTF-8; save the file in that encoding",
                                 detail::in_quotes(name)));
  }
  return sizes;
}

std::vector<Orientation> read_orientations(const std::filesystem::path& file, AngleUnit unit) {
  detail::GrainRows rows(file, ColumnNames{"phi1", "\u03c61", "euler1", "qw"},
                         "the columns phi1, Phi and phi2, or qw, qx, qy and qz");
  order_by_any_ids(rows);
  const std::vector<std::size_t> columns = orientation_columns(rows);
  const bool are_angles = columns.size() == 3;
  const std::vector<std::vector<double>> lists =
      rows.numbers(columns, are_angles ? ColumnNames{"phi1", "Phi", "phi2"}
                                       : ColumnNames{"qw", "qx", "qy", "qz"});
  if (are_angles && unit == AngleUnit::unknown) unit = unit_of_angles(rows, columns[0], lists);
  const double degrees = unit == AngleUnit::radians ? 180 / std::numbers::pi : 1;
  std::vector<Orientation> orientations;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto at = [&](int k) { return lists[k][row]; };
    try {
      orientations.push_back(
          are_angles
              ? Orientation::from_euler_bunge({degrees * at(0), degrees * at(1), degrees * at(2)})
              : Orientation::from_quaternion({at(0), at(1), at(2), at(3)}));
    } catch (const InputError& error) {
      const bool may_have_ids = !are_angles && !rows.has_header();
      rows.fail(row,
                fmt::format(
                    "{}{}", error.what(),
                    may_have_ids ? "; for ids and angles, add the header 'id phi1 Phi phi2'" : ""));
    }
  }
  return orientations;
}

}  // namespace vorotide
