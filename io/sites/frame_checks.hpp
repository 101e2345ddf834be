#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::detail {

inline constexpr std::int64_t most_sites = (std::int64_t{1} << 31) - 1;

/// Where a frame's rows come from, for messages.
struct RowOrigin {
  /// Such as "sites.txt:12", for a row counted from 0.
  std::function<std::string(std::size_t)> place;
  /// Added to the messages that wrongly guessed columns may cause.
  std::string hint;

  [[noreturn]] void fail(std::size_t row, std::string_view cause) const;
};

/// Throws InputError for a negative count and LimitError for one over `most_sites`.
void check_site_count(std::int64_t count, std::string_view where);

/// Ids that were stored as reals. Throws InputError for one that is not whole.
std::vector<std::int64_t> whole_ids(const std::vector<double>& values, const RowOrigin& origin);

/// The last step of every reader: makes true all that SiteFrame promises, or throws InputError.
/// Numbers the rows if there are no ids, and applies the options' dimension and radii by type.
void complete_frame(SiteFrame& frame, const ReadOptions& options, const RowOrigin& origin);

/// A box as a file gives it.
struct FileBox {
  /// From two corners and the tilts xy, xz and yz, as in LAMMPS.
  static FileBox tilted(const Point& low, const Point& high, const Point& tilts);

  /// In two dimensions the third edge is ignored. Errors start with `where`.
  Domain domain(int dimension, std::string_view where) const;

  Point origin = Point::Zero();
  std::array<Point, 3> edges = {Point::Zero(), Point::Zero(), Point::Zero()};
  std::array<bool, 3> periodic = {true, true, true};
  /// The upper bounds where the file states them: origin + edges may round to something else.
  std::optional<Point> high;
};

}  // namespace vorotide::detail
