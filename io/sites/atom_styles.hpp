#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/sites/file_box.hpp>

// The atom styles of LAMMPS, which fix the columns in the Atoms section of a data file.
namespace vorotide::detail {

/// The columns for the arguments of an atom_style command, such as "hybrid sphere bond", without
/// image flags. Empty for an unknown style.
std::vector<std::string> atom_style_columns(std::string_view style);

/// What the rest of a data file says about its atoms.
struct DataHeader {
  FileBox box;
  /// 0 if the header does not say.
  std::int64_t types = 0;
  bool has_type_labels = false;
  bool has_bonds = false;
  bool has_masses = false;
  /// If the header counts shapes, the flag column that goes with them, such as "ellipsoidflag".
  std::string shape_flag;
};

/// Statistics of each column in the first rows of the Atoms section, for guessing the atom style.
class AtomSample {
 public:
  /// Samples up to `count` rows from the start of `text`. Stops at a row whose width differs from
  /// the first.
  AtomSample(std::string_view text, std::size_t count, const DataHeader& header);

  std::size_t width() const { return columns_.size(); }
  /// Whether the rows have `count` columns, or that many followed by three image flags.
  bool fits(std::size_t count) const;
  /// Whether the three columns that start at `column` form a unit vector in every row.
  bool has_directions(std::size_t column) const { return columns_[column].starts_direction; }

  /// The style that fits the values, where "hybrid" stands for any style that starts with id, type
  /// and position. Empty if no style fits, or if another that fits has much more plausible
  /// positions.
  std::string likely_style() const;

 private:
  struct Column {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool is_whole = true;
    bool has_text = false;
    bool starts_direction = true;
    /// By axis, how many values lie within the box's bounds.
    std::array<std::size_t, 3> inside = {};
  };

  bool allows(std::span<const std::string> names) const;
  bool allows(std::string_view name, const Column& column) const;
  double share_inside(std::size_t x) const;
  double filling(std::size_t x) const;

  const DataHeader& header_;
  Point low_, high_;
  std::vector<Column> columns_;
  std::size_t rows_ = 0;
};

}  // namespace vorotide::detail
