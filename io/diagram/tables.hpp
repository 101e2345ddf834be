#pragma once

#include <string>
#include <vector>
#include <vorotide/io/diagram/labeled_cells.hpp>
#include <vorotide/io/file/output_file.hpp>

namespace vorotide::detail {

/// A .csv file that grows frame by frame, and takes its name at commit().
class Table {
 public:
  enum class Of : std::uint8_t { cells, faces };

  Table(const std::filesystem::path& path, Of subject) : file_(path), subject_(subject) {}

  /// The first frame fixes the columns: one that a later frame lacks stays blank there.
  void add(const LabeledCells& diagram);
  void commit() { file_.commit(); }

  /// The arrays that came after the first frame, and so have no column.
  const std::vector<std::string>& left_out() const { return left_out_; }

 private:
  void add_cells(const LabeledCells& diagram);
  void add_faces(const LabeledCells& diagram);

  OutputFile file_;
  Of subject_;
  std::int64_t frame_ = 0;
  /// Without values.
  std::vector<DataArray> columns_;
  std::vector<std::string> left_out_;
};

}  // namespace vorotide::detail
