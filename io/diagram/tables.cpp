#include <algorithm>
#include <array>
#include <vorotide/io/diagram/tables.hpp>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/file/parallel_text.hpp>

namespace vorotide::detail {

namespace {

template <class... Numbers>
void append_fields(std::string& text, Numbers... numbers) {
  ((text += ',', append_number(text, numbers)), ...);
}

/// Vectors and symmetric tensors have VTK's order of components.
std::string component_name(const DataArray& array, int component) {
  constexpr std::array<const char*, 6> tensor = {"xx", "yy", "zz", "xy", "yz", "xz"};
  if (array.components == 1) return array.name;
  if (array.components == 3) return array.name + '_' + "xyz"[component];
  return array.name + '_' + (array.components == 6 ? tensor[component] : std::to_string(component));
}

void append_row(std::string& text, const DataArray& array, std::size_t row) {
  const auto append = [&]<class Value>(const std::vector<Value>& values) {
    for (int k = 0; k < array.components; ++k) {
      if constexpr (std::is_same_v<Value, std::string>) {
        text += ',' + csv_escaped(values[row * array.components + k]);
      } else {
        append_fields(text, values[row * array.components + k]);
      }
    }
  };
  std::visit(append, array.values);
}

}  // namespace

void Table::add(const LabeledCells& diagram) {
  file_.write(start_frame(diagram));
  write_items(file_, diagram.sites.size(),
              [&](std::size_t row, std::string& text) { append(row, text); });
}

std::string TableText::start_frame(const LabeledCells& diagram) {
  diagram_ = &diagram;
  ++frame_;
  if (subject_ == Of::faces) {
    return frame_ > 0
               ? ""
               : "frame,id,neighbor,shift_x,shift_y,shift_z,area,normal_x,normal_y,normal_z\n";
  }
  std::string header;
  if (frame_ == 0) {
    header = "frame,id,x,y,z,status,volume,surface_area,faces,neighbors";
    for (const DataArray& array : diagram.arrays) {
      columns_.push_back({array.name, {}, array.components});
      for (int k = 0; k < array.components; ++k)
        header += ',' + csv_escaped(component_name(array, k));
    }
    header += '\n';
  }
  sources_.assign(columns_.size(), nullptr);
  for (const DataArray& array : diagram.arrays) {
    const DataArray* column = find_array(columns_, array.name);
    if (column != nullptr && column->components == array.components) {
      sources_[column - columns_.data()] = &array;
    } else if (std::ranges::count(left_out_, array.name) == 0) {
      left_out_.push_back(array.name);
    }
  }
  return header;
}

void TableText::append_cell(std::size_t row, std::string& text) const {
  const LabeledCells& diagram = *diagram_;
  const Cell cell = diagram.cells[diagram.sites[row]];
  const Point& position = diagram.positions[row];
  const std::vector<Face> faces = cell.faces();
  double surface_area = 0;
  for (const Face& face : faces) surface_area += face.area();
  // Looked up in a loop of their own, so that the cache misses overlap.
  std::vector<std::int64_t> beyond(faces.size());
  for (std::size_t k = 0; k < faces.size(); ++k) beyond[k] = diagram.id_beyond(faces[k]);

  append_number(text, frame_);
  append_fields(text, diagram.ids[row], position.x(), position.y(), position.z());
  (text += ',') += to_string(cell.status());
  append_fields(text, cell.volume(), surface_area, faces.size());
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
  const LabeledCells& diagram = *diagram_;
  for (const Face& face : diagram.own_faces(row)) {
    const Shift shift = face.shift();
    const Point normal = face.normal() + Point::Zero();  // no "-0"
    append_number(text, frame_);
    append_fields(text, diagram.ids[row], diagram.id_beyond(face), shift[0], shift[1], shift[2],
                  face.area(), normal.x(), normal.y(), normal.z());
    text += '\n';
  }
}

}  // namespace vorotide::detail
