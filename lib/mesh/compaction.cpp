#include <algorithm>
#include <numeric>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/compaction.hpp>

namespace vorotide::detail {

void append_face(Mesh& mesh, std::span<const Mesh::Index> ring, const Mesh::Sides& sides) {
  mesh.face_points.insert(mesh.face_points.end(), ring.begin(), ring.end());
  mesh.face_offsets.push_back(std::ssize(mesh.face_points));
  mesh.face_sides.push_back(sides);
}

void open_face(Mesh& mesh, Mesh::Index face) {
  const std::vector<Mesh::Index> back(mesh.points_of(face).rbegin(), mesh.points_of(face).rend());
  Mesh::Sides& sides = mesh.face_sides[face];
  append_face(mesh, back, {.owner = std::exchange(sides.neighbor, Mesh::none), .tag = sides.tag});
}

void compact_faces(Mesh& mesh, Mesh::Index cell_count) {
  const bool is_periodic =
      std::ranges::any_of(mesh.periods, [](const Point& edge) { return !edge.isZero(0); });
  std::vector<Mesh::Index> numbers(is_periodic ? mesh.face_count() : 0, Mesh::none);
  Mesh::Index* const points = mesh.face_points.data();
  Mesh::Index kept = 0;
  for (Mesh::Index face = 0, begin = 0, end = 0; face < mesh.face_count(); ++face, begin = end) {
    end = mesh.face_offsets[face + 1];
    if (mesh.face_sides[face].owner == Mesh::none) continue;
    Mesh::Index size = mesh.face_offsets[kept];
    for (Mesh::Index k = begin, last = points[end - 1]; k < end; ++k) {
      const Mesh::Index point = points[k];
      points[size] = point;
      size += point != last ? 1 : 0;
      last = point;
    }
    if (size - mesh.face_offsets[kept] < mesh.dimension) continue;
    if (is_periodic) numbers[face] = kept;
    mesh.face_sides[kept] = mesh.face_sides[face];
    mesh.face_offsets[++kept] = size;
  }
  mesh.face_sides.resize(kept);
  mesh.face_offsets.resize(kept + 1);
  mesh.face_points.resize(mesh.face_offsets.back());
  for (Mesh::Index face = 0; is_periodic && face < kept; ++face) {
    Mesh::Index& twin = mesh.face_sides[face].twin;
    if (twin != Mesh::none) twin = numbers[twin];
  }
  sort_into_lists(cell_count, mesh.cell_offsets, mesh.cell_faces, [&](const auto& add) {
    for (Mesh::Index face = 0; face < kept; ++face) {
      add(mesh.face_sides[face].owner, face);
      if (mesh.face_sides[face].neighbor != Mesh::none) add(mesh.face_sides[face].neighbor, face);
    }
  });
}

void drop_unused_points(Mesh& mesh) {
  std::vector<Mesh::Index> numbers(mesh.points.size());
  for (const Mesh::Index point : mesh.face_points) numbers[point] = 1;
  std::vector<Mesh::Index> rows;
  Mesh::Index count = 0;
  for (Mesh::Index point = 0; point < std::ssize(numbers); ++point) {
    if (numbers[point] == 0) continue;
    if (!mesh.point_arrays.empty()) rows.push_back(point);
    mesh.points[count] = mesh.points[point];
    numbers[point] = count++;
  }
  mesh.points.resize(count);
  for (DataArray& array : mesh.point_arrays) array = select_rows(array, rows);
  for_indices(mesh.face_points.size(), 1 << 16,
              [&](std::size_t k) { mesh.face_points[k] = numbers[mesh.face_points[k]]; });
}

std::vector<std::uint8_t> mark_points(const Mesh& mesh, std::span<const Mesh::Index> faces) {
  std::vector<std::uint8_t> is_marked(mesh.points.size());
  for (const Mesh::Index face : faces) {
    for (const Mesh::Index point : mesh.points_of(face)) is_marked[point] = 1;
  }
  return is_marked;
}

Rings faces_at_points(const Mesh& mesh, std::span<const std::uint8_t> is_marked) {
  using Pair = std::array<Mesh::Index, 2>;
  const std::vector<Pair> pairs =
      collect<Pair>(mesh.face_count(), 8192, [&](Mesh::Index face, auto& out) {
        for (const Mesh::Index point : mesh.points_of(face)) {
          if (is_marked[point] != 0) out.push_back({point, face});
        }
      });
  Rings lists;
  sort_into_lists(std::ssize(mesh.points), lists.offsets, lists.items, [&](const auto& add) {
    for (const auto& [point, face] : pairs) add(point, face);
  });
  return lists;
}

std::array<Mesh::Index, 2> points_beside(std::span<const Mesh::Index> ring, Mesh::Index point) {
  const std::size_t at = std::ranges::find(ring, point) - ring.begin();
  return {ring[(at == 0 ? ring.size() : at) - 1], ring[at + 1 == ring.size() ? 0 : at + 1]};
}

}  // namespace vorotide::detail
