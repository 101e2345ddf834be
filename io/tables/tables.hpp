#pragma once

#include <optional>
#include <string>
#include <vector>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/tables/labeled_cells.hpp>

namespace vorotide::detail {

/// The text of a .csv file, frame by frame.
class TableText {
 public:
  enum class Of : std::uint8_t { cells, faces };

  explicit TableText(Of subject) : subject_(subject) {}

  /// Starts the next frame, and returns the header if it is due. For a table of cells, the first
  /// frame with sites fixes the columns, and a column that a later frame lacks is left blank there.
  std::string start_frame(const LabeledCells& diagram, bool has_sites = true);
  /// After the last frame: the header if no frame had sites, and otherwise nothing.
  const std::string& missing_header() const { return missing_header_; }
  /// Appends the lines for one row of the current frame. May be called from several threads at
  /// once.
  void append(std::size_t row, std::string& text) const {
    subject_ == Of::cells ? append_cell(row, text) : append_faces(row, text);
  }
  /// Frees the memory of the frame's faces.
  void end_frame() { faces_.reset(); }

  /// The arrays that were left out because they match none of the columns, which were already
  /// fixed.
  const std::vector<std::string>& left_out() const { return left_out_; }

 private:
  void append_cell(std::size_t row, std::string& text) const;
  void append_faces(std::size_t row, std::string& text) const;

  Of subject_;
  std::int64_t frame_ = -1;
  bool has_header_ = false;
  std::string missing_header_;
  const LabeledCells* diagram_ = nullptr;
  std::optional<LabeledFaces> faces_;
  /// The names and widths of the extra columns, without values. For each of them, `sources_` has
  /// the current frame's array or null.
  std::vector<DataArray> columns_;
  std::vector<const DataArray*> sources_;
  std::vector<std::string> left_out_;
};

/// A .csv file that is written frame by frame. It appears under its name only at commit().
class Table : public TableText {
 public:
  Table(const std::filesystem::path& path, Of subject) : TableText(subject), file_(path) {}

  void add(const LabeledCells& diagram);
  void commit() {
    file_.write(missing_header());
    file_.commit();
  }

 private:
  OutputFile file_;
};

}  // namespace vorotide::detail
