#include <algorithm>
#include <array>
#include <vorotide/io/tables/labeled_cells.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {

void LabeledCells::add(DataArray array) {
  constexpr std::array<std::string_view, 14> standard = {
      "",       "frame",        "id",    "x",         "y",    "z",        "status",
      "volume", "surface_area", "faces", "neighbors", "site", "centroid", "unbounded"};
  while (std::ranges::contains(standard, array.name) || find_array(arrays, array.name) != nullptr) {
    array.name.insert(0, "input_");
  }
  arrays.push_back(std::move(array));
}

void LabeledCells::label(Mesh& mesh) const {
  auto rows = cell_values<std::int64_t>(mesh, "id");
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

LabeledFaces::LabeledFaces(const LabeledCells& diagram, For purpose) : diagram_(diagram) {
  Measures arrays = {.offsets = offsets_, .neighbor = neighbor_, .wall = wall_};
  if (purpose == For::cells) {
    arrays.surface_area = surface_area;
  } else {
    arrays.shift = shift;
    arrays.area = area;
    arrays.normal = normal;
  }
  if (purpose == For::graph) arrays.separation = separation;
  diagram.cells.measure(arrays);
}

bool LabeledFaces::is_own(std::size_t row, std::int64_t face) const {
  if (wall_[face] >= 0) return true;
  const std::int64_t own = diagram_.ids[row];
  const std::int64_t other = id_beyond(face);
  return other == own ? shift[face] > Shift{0, 0, 0} : other > own;
}

}  // namespace vorotide::detail
