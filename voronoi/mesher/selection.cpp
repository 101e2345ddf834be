#include <algorithm>
#include <numeric>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/selection.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Whether a sheet separates the two cells of a face. The surface must block both the line between
/// the sites and the path from one to the other through the face's centre. Either alone might only
/// cut the corner of a body.
bool lies_in_sheet(const Request& request, const Mesh& mesh, Index face, const Site& a,
                   const Site& b) {
  if (a.chamber != b.chamber ||
      (a.kind != Site::Kind::fixed && b.kind != Site::Kind::fixed && a.kind != b.kind) ||
      a.kind == Site::Kind::regular || !request.surface.blocks(a.position, b.position))
    return false;
  const Point centre = face_geometry(mesh, face).centre;
  const auto is_hidden = [&](const Point& from) {
    return request.surface.blocks(from, from + 1.001 * (centre - from));
  };
  return is_hidden(a.position) || is_hidden(b.position);
}

}  // namespace

void drop_cells(std::vector<Site>& cells, Mesh& mesh) {
  std::vector<Index> numbers(cells.size());
  Index count = 0;
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    numbers[cell] = cells[cell].zone == no_zone ? Mesh::none : count++;
  for_indices(mesh.face_count(), 8192, [&](Index face) {
    Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none) {
      // The owner of a face between zones is in the lower one, so that they all face the same way.
      const int own = cells[sides.owner].zone;
      const int other = cells[sides.neighbor].zone;
      if (own != other && sides.tag < 0) sides.tag = first_patch_tag;
      if (other != no_zone && (own == no_zone || own > other)) {
        std::swap(sides.owner, sides.neighbor);
        std::reverse(mesh.face_points.begin() + mesh.face_offsets[face],
                     mesh.face_points.begin() + mesh.face_offsets[face + 1]);
      }
      sides.neighbor = numbers[sides.neighbor];
    }
    sides.owner = numbers[sides.owner];
  });
  std::erase_if(cells, [](const Site& site) { return site.zone == no_zone; });
  if (cells.empty()) throw InputError("the space has no room for a cell; give a smaller size");
  compact_faces(mesh, count);
}

void keep_meshed_cells(const Request& request, std::vector<Site>& cells, Mesh& mesh) {
  // Dropping cells first leaves room for the new faces, so that no large array has to grow.
  drop_cells(cells, mesh);
  drop_unused_points(mesh);
  const auto sheets = collect<Index>(mesh.face_count(), 4096, [&](Index face, auto& out) {
    Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.tag >= 0 && !request.has_box) sides.tag = first_patch_tag;
    if (sides.tag < 0 &&
        lies_in_sheet(request, mesh, face, cells[sides.owner], cells[sides.neighbor]))
      out.push_back(face);
  });
  for (const Index face : sheets) {
    mesh.face_sides[face].tag = first_patch_tag;
    open_face(mesh, face);
  }
  if (!sheets.empty()) compact_faces(mesh, mesh.cell_count());
}

void drop_crumbs(const Request& request, std::vector<Site>& cells, Mesh& mesh) {
  std::vector<Index> roots(cells.size());
  std::iota(roots.begin(), roots.end(), 0);
  for (const Mesh::Sides& sides : mesh.face_sides) {
    if (sides.tag >= 0) continue;
    const Index a = find_root(roots, sides.owner);
    const Index b = find_root(roots, sides.neighbor);
    roots[std::max(a, b)] = std::min(a, b);
  }
  std::vector<Index> counts(cells.size());
  for (Index& root : roots) ++counts[root = roots[root]];
  std::vector<Index> largest(std::ranges::max(cells, {}, &Site::chamber).chamber + 1);
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    largest[cells[cell].chamber] = std::max(largest[cells[cell].chamber], counts[roots[cell]]);
  // A flow domain keeps only the largest piece of each chamber. A solid part may keep several, but
  // none that has only a few cells or under a twentieth of the cells of the largest.
  const bool is_flow = request.has_box || !request.seeds.empty();
  const Index fewest = is_flow ? 0 : std::min<Index>(std::ranges::max(largest), 4);
  std::vector<bool> is_kept(cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const Index most = largest[cells[cell].chamber];
    if (counts[roots[cell]] >= std::max(fewest, is_flow ? most : most / 20))
      is_kept[roots[cell]] = true;
  }
  if (std::ranges::all_of(roots, [&](Index root) { return is_kept[root]; })) return;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    if (!is_kept[roots[cell]]) cells[cell].zone = no_zone;
  }
  drop_cells(cells, mesh);
}

}  // namespace vorotide::detail::mesher
