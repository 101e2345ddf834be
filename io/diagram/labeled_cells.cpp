#include <algorithm>
#include <array>
#include <vorotide/io/diagram/labeled_cells.hpp>

namespace vorotide::detail {

void LabeledCells::add(DataArray array) {
  constexpr std::array<std::string_view, 14> standard = {
      "",       "frame",        "id",    "x",         "y",    "z",        "status",
      "volume", "surface_area", "faces", "neighbors", "site", "centroid", "unbounded"};
  while (std::ranges::count(standard, array.name) > 0 ||
         find_array(arrays, array.name) != nullptr) {
    array.name.insert(0, "input_");
  }
  arrays.push_back(std::move(array));
}

std::vector<Face> LabeledCells::own_faces(std::size_t row) const {
  std::vector<Face> faces = cells[sites[row]].faces();
  std::erase_if(faces, [&](const Face& face) {
    if (face.is_wall()) return false;
    const std::int64_t other = id_beyond(face);
    return other == ids[row] ? face.shift() < Shift{0, 0, 0} : other < ids[row];
  });
  return faces;
}

void LabeledCells::label(Mesh& mesh) const {
  auto rows = std::get<std::vector<std::int64_t>>(find_array(mesh.cell_arrays, "id")->values);
  for (std::int64_t& row : rows) row = row_of[row];
  label(mesh, rows);
}

void LabeledCells::label(Mesh& mesh, std::span<const std::int64_t> rows) const {
  const auto id_array = std::ranges::find(mesh.cell_arrays, "id", &DataArray::name);
  auto& labels = std::get<std::vector<std::int64_t>>(id_array->values);
  for (std::size_t k = 0; k < rows.size(); ++k) labels[k] = ids[rows[k]];
  if (!cells.domain().has_box()) {
    std::vector<std::int64_t> flags(rows.size());
    for (std::size_t k = 0; k < rows.size(); ++k) {
      flags[k] = cells[sites[rows[k]]].status() == Status::unbounded ? 1 : 0;
    }
    mesh.cell_arrays.push_back({"unbounded", std::move(flags)});
  }
  for (const DataArray& array : arrays) mesh.cell_arrays.push_back(select_rows(array, rows));
}

}  // namespace vorotide::detail
