#include <algorithm>
#include <utility>
#include <vorotide/lib/mesh/cell_order.hpp>

namespace vorotide::detail {

std::vector<Mesh::Index> cells_by_face(const Mesh& mesh) {
  const auto count = static_cast<std::uint64_t>(mesh.cell_count());
  std::vector<Mesh::Index> cells(count + 1);
  std::vector<std::uint8_t> seen(count + 1);
  seen[count] = 1;
  std::size_t size = 0;
  const auto add = [&](std::uint64_t cell) {
    cells[size] = static_cast<Mesh::Index>(cell);
    size += 1 - std::exchange(seen[std::min(cell, count)], 1);
  };
  for (const Mesh::Sides& sides : mesh.face_sides) {
    add(sides.owner);
    add(sides.neighbor);
  }
  for (std::uint64_t cell = 0; cell < count; ++cell) add(cell);
  cells.pop_back();
  return cells;
}

}  // namespace vorotide::detail
