#include <utility>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/wall_faces.hpp>
#include <vorotide/voronoi/mesher/interfaces.hpp>

namespace vorotide::detail::mesher {

std::vector<std::array<Index, 2>> open_interfaces(const Request& request, Mesh& mesh) {
  std::vector<std::array<Index, 2>> pairs;
  if (request.options.layers.patches.empty()) return pairs;
  std::vector<Index> faces;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none && sides.tag >= 0 && request.is_layered[sides.tag])
      faces.push_back(face);
  }
  if (faces.empty()) return pairs;
  for (const Index face : faces) {
    pairs.push_back({face, mesh.face_count()});
    open_face(mesh, face);
  }
  compact_faces(mesh, mesh.cell_count());
  separate_sides(mesh, mark_points(mesh, faces));
  return pairs;
}

void close_interfaces(Mesh& mesh) {
  const auto& zones = cell_values<std::int64_t>(mesh, "zone");
  std::vector<Index> roots = all_indices(std::ssize(mesh.points));
  for (Index face = 0; face < mesh.face_count(); ++face) {
    Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.twin == Mesh::none || sides.owner == Mesh::none ||
        zones[sides.owner] > zones[mesh.face_sides[sides.twin].owner])
      continue;
    const Index back = std::exchange(sides.twin, Mesh::none);
    sides.neighbor = std::exchange(mesh.face_sides[back].owner, Mesh::none);
    const auto ring = mesh.points_of(face);
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Index root = find_root(roots, ring[k]);
      roots[find_root(roots, mesh.points_of(back)[ring.size() - 1 - k])] = root;
    }
  }
  for (Index& point : mesh.face_points) point = find_root(roots, point);
  compact_faces(mesh, mesh.cell_count());
  drop_unused_points(mesh);
}

}  // namespace vorotide::detail::mesher
