#pragma once

#include <map>
#include <optional>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/tables/labeled_cells.hpp>

namespace vorotide::detail {

/// Writes the sites, their box and their columns as an extended XYZ file or a LAMMPS dump, frame by
/// frame. The file appears under its name only at commit().
class AtomFile {
 public:
  enum class Format : std::uint8_t { xyz, dump };

  AtomFile(const std::filesystem::path& path, Format format) : file_(path), format_(format) {}

  void add(const LabeledCells& diagram, std::optional<double> time);
  void commit() { file_.commit(); }

  /// Whether a dump's box and atoms had to be rotated into the orientation that LAMMPS requires.
  bool is_turned() const { return is_turned_; }

 private:
  /// The header and the columns of one frame. The positions are not among the columns, and are
  /// written after the first `leading` of them.
  struct Layout;

  void lay_out_xyz(const LabeledCells& diagram, std::optional<double> time, Layout& layout) const;
  void lay_out_dump(const LabeledCells& diagram, std::optional<double> time, Layout& layout);

  OutputFile file_;
  Format format_;
  std::int64_t frames_ = 0;
  bool is_turned_ = false;
  /// The type number assigned to each type name so far. A dump needs numeric types.
  std::map<std::string, std::int64_t> type_numbers_;
};

}  // namespace vorotide::detail
