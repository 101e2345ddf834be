#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::detail {

/// Returns a column with one value per site. `name` is id, x, y, z, radius, an array of one
/// component, or a component such as velocity_x, in upper or lower case. `element` and `species`
/// are synonyms, as are `mol` and `molecule`. If there is no such column, throws an InputError
/// whose message starts with `asker`.
DataArray column_named(const SiteFrame& frame, std::string_view name, std::string_view asker);

/// The arrays that tell the type of a site: its number, its label or its element.
std::vector<const DataArray*> type_columns(const SiteFrame& frame);

/// A value as a user would type it.
std::string value_text(const DataArray& column, std::size_t row);

/// A number as the nearest double and the rounding error. Such pairs hold every 64-bit id exactly,
/// and compare in the same order as the numbers.
using RoundedAndRest = std::pair<double, double>;

/// A condition of --select.
class Condition {
 public:
  /// Throws InputError unless the text is a column, one of = != < <= > >=, and values.
  explicit Condition(std::string_view text);

  /// Removes from `sites` the indices that fail the condition. Error messages start with `where`.
  void filter(const SiteFrame& frame, std::vector<std::int64_t>& sites,
              std::string_view where) const;

 private:
  /// Numbers from `low` to `high`.
  struct Range {
    RoundedAndRest low, high;
  };

  bool matches(const DataArray& column, std::size_t row) const;
  bool matches(RoundedAndRest value) const;

  std::string column_;
  std::string relation_;
  std::vector<std::string> words_;
  std::vector<Range> ranges_;
};

}  // namespace vorotide::detail
