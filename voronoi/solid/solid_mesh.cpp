#include <tbb/parallel_sort.h>

#include <algorithm>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/rings.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/solid_cut/deepening.hpp>
#include <vorotide/voronoi/mesh/extract.hpp>
#include <vorotide/voronoi/solid/solid_mesh.hpp>

namespace vorotide::detail {
namespace {

/// Counts the faces of the marked cells that have the same points as another such face.
std::size_t count_repeated_faces(const Mesh& mesh, const std::vector<bool>& is_marked) {
  std::vector<std::uint64_t> hashes =
      collect<std::uint64_t>(mesh.face_count(), 16384, [&](std::size_t face, auto& out) {
        const Mesh::Sides& sides = mesh.face_sides[face];
        if (!is_marked[sides.owner] && (sides.neighbor == Mesh::none || !is_marked[sides.neighbor]))
          return;
        std::uint64_t& hash = out.emplace_back();
        for (const Mesh::Index point : mesh.points_of(face)) hash += scrambled(point);
      });
  tbb::parallel_sort(hashes.begin(), hashes.end());
  return hashes.end() - std::unique(hashes.begin(), hashes.end());
}

/// A piece at the boundary is broken unless it is a closed surface around a positive volume, with
/// exactly one cell or wall beyond each face. A piece that is inside out by more than `reach` is
/// not counted, because it comes from a large tolerance and no deeper inset would mend it.
PieceFaults find_faults(const Mesh& mesh, double thickness, double reach) {
  const auto& volumes = cell_values<double>(mesh, "volume");
  const auto& areas = cell_values<double>(mesh, "surface_area");
  std::vector<bool> at_boundary(mesh.cell_count());
  PieceFaults faults;
  for (const Mesh::Sides& sides : mesh.face_sides) {
    if (sides.neighbor == Mesh::none) at_boundary[sides.owner] = true;
    faults.broken += (sides.neighbor == Mesh::none) == (sides.tag < 0);
  }
  faults.broken += count_repeated_faces(mesh, at_boundary);
  const std::vector<std::uint8_t> are_broken =
      collect<std::uint8_t>(mesh.cell_count(), 1024, [&](std::size_t number, auto& out) {
        const auto cell = static_cast<Mesh::Index>(number);
        if (!at_boundary[cell]) return;
        thread_local Rings faces;
        faces.clear();
        for (const Mesh::Index face : mesh.faces_of(cell)) {
          faces.add(mesh.points_of(face));
          if (mesh.face_sides[face].owner != cell)
            std::reverse(faces.items.end() - std::ssize(mesh.points_of(face)), faces.items.end());
        }
        if (!is_proper_surface(faces)) {
          out.push_back(1);
        } else if (2 * volumes[cell] <= thickness * areas[cell] &&
                   2 * volumes[cell] >= -reach * areas[cell]) {
          out.push_back(volumes[cell] <= 0);
        }
      });
  faults.thin = std::ranges::count(are_broken, 0);
  faults.broken += are_broken.size() - faults.thin;
  return faults;
}

void sort_cells_by_id(Mesh& mesh) {
  const auto& ids = cell_values<std::int64_t>(mesh, "id");
  if (std::ranges::is_sorted(ids)) return;
  std::vector<Mesh::Index> order(ids.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Mesh::Index cell) { return ids[cell]; });
  std::vector<Mesh::Index> numbers(order.size()), offsets = {0}, faces;
  for (const Mesh::Index cell : order) {
    numbers[cell] = std::ssize(offsets) - 1;
    faces.insert(faces.end(), mesh.faces_of(cell).begin(), mesh.faces_of(cell).end());
    offsets.push_back(std::ssize(faces));
  }
  mesh.cell_offsets = std::move(offsets);
  mesh.cell_faces = std::move(faces);
  for (Mesh::Sides& sides : mesh.face_sides) {
    sides.owner = numbers[sides.owner];
    if (sides.neighbor != Mesh::none) sides.neighbor = numbers[sides.neighbor];
  }
  for (DataArray& array : mesh.cell_arrays) array = select_rows(array, order);
}

}  // namespace

double least_thickness(const InsetSurface& surface, double tolerance) {
  const double size = (surface.solid().high() - surface.solid().low()).maxCoeff();
  return 4 * surface.depth() + std::min(tolerance, 1e-9) * size / 2;
}

Mesh solid_mesh(const Diagram& diagram, const InsetSurface& surface) {
  const double tolerance = diagram.table.tolerance;
  return cut_deepening(extract_mesh(diagram), surface, {.tolerance = tolerance},
                       [&](const Mesh& mesh, const InsetSurface& inset) {
                         return find_faults(mesh, least_thickness(inset, tolerance),
                                            most_deepening * surface.depth());
                       });
}

Mesh fresh_solid_mesh(const Diagram& diagram, const InsetSurface& surface) {
  const Sites& sites = diagram.table;
  std::vector<Slot> by_age;
  for (Slot slot = 0; slot < diagram.slot_count(); ++slot) {
    if (sites.roles[slot] != Role::vacant) by_age.push_back(slot);
  }
  std::ranges::sort(by_age, {}, [&](Slot slot) { return sites.rank(slot); });
  std::vector<Site> list;
  list.reserve(by_age.size());
  for (const Slot slot : by_age) list.push_back({sites.balls[slot], SiteId(list.size())});
  Mesh mesh = solid_mesh(Diagram(sites.space, list, list.size(), sites.tolerance), surface);
  DataArray& ids = *std::ranges::find(mesh.cell_arrays, "id", &DataArray::name);
  for (std::int64_t& id : std::get<std::vector<std::int64_t>>(ids.values))
    id = static_cast<std::int64_t>(sites.ids[by_age[id]].index());
  sort_cells_by_id(mesh);
  return mesh;
}

}  // namespace vorotide::detail
