#pragma once

#include <string>
#include <vector>
#include <vorotide/io/diagram/labeled_cells.hpp>
#include <vorotide/io/file/output_file.hpp>

namespace vorotide::detail {

/// The text of a .csv file, frame by frame.
class TableText {
 public:
  enum class Of : std::uint8_t { cells, faces };

  explicit TableText(Of subject) : subject_(subject) {}

  /// Turns to the next frame, and returns the header if that is the first. The first frame fixes
  /// the columns: one that a later frame lacks stays blank there.
  std::string start_frame(const LabeledCells& diagram);
  /// The lines for one row of that frame. May be called from several threads at once.
  void append(std::size_t row, std::string& text) const {
    subject_ == Of::cells ? append_cell(row, text) : append_faces(row, text);
  }

  /// The arrays that came after the first frame, and so have no column.
  const std::vector<std::string>& left_out() const { return left_out_; }

 private:
  void append_cell(std::size_t row, std::string& text) const;
  void append_faces(std::size_t row, std::string& text) const;

  Of subject_;
  std::int64_t frame_ = -1;
  const LabeledCells* diagram_ = nullptr;
  /// Without values, and for each the frame's array or null.
  std::vector<DataArray> columns_;
  std::vector<const DataArray*> sources_;
  std::vector<std::string> left_out_;
};

/// A .csv file that grows frame by frame, and takes its name at commit().
class Table : public TableText {
 public:
  Table(const std::filesystem::path& path, Of subject) : TableText(subject), file_(path) {}

  void add(const LabeledCells& diagram);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
};

}  // namespace vorotide::detail
