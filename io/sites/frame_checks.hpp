#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vorotide/io/sites/file_frame.hpp>

namespace vorotide::detail {

inline constexpr std::int64_t most_sites = (std::int64_t{1} << 31) - 1;

/// Where a frame's rows come from, for messages.
struct RowOrigin {
  /// An origin that takes indices into the frame's current sites instead of the file's rows. It
  /// keeps a reference to the frame.
  RowOrigin within(const SiteFrame& frame) const;

  /// Gives the place of a row, such as "sites.txt:12". Rows count from 0.
  std::function<std::string(std::size_t)> place;
  /// Advice that is appended to the errors that a wrong guess of the columns could cause.
  std::string hint;

  [[noreturn]] void fail(std::size_t row, std::string_view cause) const;
};

/// Throws InputError for a negative count and LimitError for one over `most_sites`.
void check_site_count(std::int64_t count, std::string_view where);

/// Converts integer values to doubles, and returns doubles as they are.
std::vector<double> as_reals(DataArray::Values values);

/// Converts ids that were stored as reals. Throws InputError for one that is not whole.
std::vector<std::int64_t> whole_ids(const std::vector<double>& values, const RowOrigin& origin);

/// For formats that read all columns into `frame.arrays`: moves the id and radius columns from
/// there to `frame.ids` and `frame.radii`.
void take_id_and_radius(FileFrame& frame, const ReadOptions& options, const RowOrigin& origin,
                        std::string_view where);

/// Throws InputError for an id that is negative or repeated.
void check_ids(const std::vector<std::int64_t>& ids, const RowOrigin& origin);

/// The last step of every reader: establishes all that SiteFrame promises, or throws InputError.
/// Uses the row numbers if there are no ids, keeps only this process's share of the rows if the
/// reader has not done so, and applies the options' selection, dimension and radii by type.
void complete_frame(FileFrame& frame, const ReadOptions& options, const RowOrigin& rows);

}  // namespace vorotide::detail
