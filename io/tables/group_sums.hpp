#pragma once

#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/tables/labeled_cells.hpp>

namespace vorotide::detail {

/// The cells of a diagram summed over groups of sites, such as molecules.
struct GroupSums {
  struct Group {
    std::int64_t sites = 0, cells = 0;
    double volume = 0;
    /// The total volume of the sites' uncut balls, leaving out sites that are outside or
    /// duplicates. NaN if there are no radii.
    double ball_volume = 0;
    /// `surface_area` counts the faces towards other groups and walls, and `wall_area` only the
    /// latter.
    double surface_area = 0, wall_area = 0;

    double packing_fraction() const { return ball_volume / volume; }
  };
  /// The faces between two groups, or within one. Always `first` <= `second`.
  struct Contact {
    std::int64_t first, second;
    std::int64_t faces;
    double area;
  };

  /// Sites with the same values in `columns` form a group. `columns` and `radii` are indexed by
  /// row.
  GroupSums(const LabeledCells& diagram, std::span<const DataArray> columns,
            std::span<const double> radii);

  /// The value of each of the columns for each group. The groups are sorted by these values.
  std::vector<DataArray> keys;
  std::vector<Group> groups;
  std::vector<Contact> contacts;
};

/// A .csv file of the groups or of their contacts, which grows frame by frame.
class GroupTable {
 public:
  enum class Of : std::uint8_t { groups, contacts };

  GroupTable(const std::filesystem::path& path, Of subject) : file_(path), subject_(subject) {}

  void add(const GroupSums& sums);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  Of subject_;
  std::int64_t frame_ = 0;
};

}  // namespace vorotide::detail
