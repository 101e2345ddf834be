#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::detail {

inline constexpr std::size_t most_columns = 4096;

/// The indices of the columns that hold the id, the coordinates and the radius, or -1 if absent.
struct ColumnRoles {
  int id = -1;
  std::array<int, 3> position = {-1, -1, -1};
  int radius = -1;
  /// The factor from the radius column to radii, which is 0.5 if the column holds diameters.
  double radius_scale = 1;

  bool has_role(int column) const {
    return column == id || column == radius || column == position[0] || column == position[1] ||
           column == position[2];
  }
};

/// A column's name in lower case without punctuation, and its unit: "Pos X [mm]" is posx and mm.
struct ColumnName {
  explicit ColumnName(std::string_view name);

  std::string key;
  std::string unit;
};

/// Whether the text is a unit of length, or anything in brackets.
bool is_unit(std::string_view text);

/// 0, 1 or 2 if the name stands for x, y or z; otherwise -1.
int axis_named(std::string_view name);

/// Finds the id and radius columns. This and the functions below throw InputError, starting with
/// `where`, if a choice is ambiguous or impossible, and LimitError beyond `most_columns`.
ColumnRoles find_id_and_radius(std::span<const std::string> names, const ReadOptions& options,
                               std::string_view where);

/// Like find_id_and_radius(), but also finds the coordinates, and checks that all lengths have the
/// same unit.
ColumnRoles find_roles(std::span<const std::string> names, const ReadOptions& options,
                       std::string_view where);

/// The names for `count` columns that have none: those in the options, or else the default ones.
std::vector<std::string> names_for_columns(std::size_t count, const ReadOptions& options,
                                           std::string_view where);

/// A hint for error messages, which says that names_for_columns() used the default names. Empty if
/// the options name the columns.
std::string default_columns_hint(std::span<const std::string> names, const ReadOptions& options);

/// Whether a column of this name is left out.
inline bool is_skipped(std::string_view name) { return name == "-"; }

}  // namespace vorotide::detail
