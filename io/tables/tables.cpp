#include <algorithm>
#include <utility>
#include <vorotide/io/tables/csv_fields.hpp>
#include <vorotide/io/tables/tables.hpp>

namespace vorotide::detail {

void Table::add(const LabeledCells& diagram) {
  file_.write(start_frame(diagram, !diagram.sites.empty()));
  write_items(file_, diagram.sites.size(),
              [&](std::size_t row, std::string& text) { append(row, text); });
  end_frame();
  if (missing_header().empty()) file_.checkpoint();
}

std::string TableText::start_frame(const LabeledCells& diagram, bool has_sites) {
  diagram_ = &diagram;
  faces_.emplace(diagram,
                 subject_ == Of::cells ? LabeledFaces::For::cells : LabeledFaces::For::faces);
  ++frame_;
  if (subject_ == Of::faces) {
    return frame_ > 0
               ? ""
               : "frame,id,neighbor,shift_x,shift_y,shift_z,area,normal_x,normal_y,normal_z\n";
  }
  std::string header;
  if (!has_header_) {
    columns_.clear();
    header = "frame,id,x,y,z,status,volume,surface_area,faces,neighbors";
    for (const DataArray& array : diagram.arrays) {
      columns_.push_back({array.name, {}, array.components});
      append_names(header, array);
    }
    header += '\n';
    has_header_ = has_sites;
    missing_header_ = has_sites ? "" : std::exchange(header, {});
  }
  sources_.assign(columns_.size(), nullptr);
  for (const DataArray& array : diagram.arrays) {
    const DataArray* column = find_array(columns_, array.name);
    if (column != nullptr && column->components == array.components) {
      sources_[column - columns_.data()] = &array;
    } else if (!std::ranges::contains(left_out_, array.name)) {
      left_out_.push_back(array.name);
    }
  }
  return header;
}

void TableText::append_cell(std::size_t row, std::string& text) const {
  const LabeledCells& diagram = *diagram_;
  const Cell cell = diagram.cells[diagram.sites[row]];
  const Point& position = diagram.positions[row];
  // The neighbours' ids are looked up in a separate loop, so that the cache misses overlap.
  thread_local std::vector<std::int64_t> beyond;
  beyond.clear();
  for (std::int64_t face = faces_->begin(row); face < faces_->end(row); ++face)
    beyond.push_back(faces_->id_beyond(face));

  append_number(text, frame_);
  append_fields(text, diagram.ids[row], position.x(), position.y(), position.z());
  (text += ',') += to_string(cell.status());
  append_fields(text, cell.volume(), faces_->surface_area[cell.id()], beyond.size());
  text += ',';
  for (std::size_t k = 0; k < beyond.size(); ++k) {
    if (k > 0) text += ' ';
    append_number(text, beyond[k]);
  }
  for (std::size_t k = 0; k < columns_.size(); ++k) {
    if (sources_[k] != nullptr) {
      append_row(text, *sources_[k], row);
    } else {
      text.append(columns_[k].components, ',');
    }
  }
  text += '\n';
}

void TableText::append_faces(std::size_t row, std::string& text) const {
  const LabeledFaces& faces = *faces_;
  for (std::int64_t face = faces.begin(row); face < faces.end(row); ++face) {
    if (!faces.is_own(row, face)) continue;
    const Shift& shift = faces.shift[face];
    const Point normal = faces.normal[face] + Point::Zero();  // Turns -0 into 0.
    append_number(text, frame_);
    append_fields(text, diagram_->ids[row], faces.id_beyond(face), shift[0], shift[1], shift[2],
                  faces.area[face], normal.x(), normal.y(), normal.z());
    text += '\n';
  }
}

}  // namespace vorotide::detail
