#include <algorithm>
#include <cstring>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/cell/merged_faces.hpp>
#include <vorotide/voronoi/cell/shape.hpp>
#include <vorotide/voronoi/cell/shown_faces.hpp>

namespace vorotide::detail {
namespace {

/// For each cluster of vertices that short edges connect, chooses one vertex to represent it, and
/// sets keepers[v] to that vertex for each v in the cluster.
void find_keepers(const CellGeometry& cell, std::vector<CellGeometry::Index>& keepers) {
  using Index = CellGeometry::Index;
  const auto walls_at = [&](Index vertex) {
    return std::ranges::count_if(cell.vertex(vertex).planes,
                                 [&](Index face) { return cell.ref(face).is_wall(); });
  };
  thread_local std::vector<Index> cluster;
  keepers.assign(cell.vertex_count(), Skeleton::none);
  for (Index start = 0; start < cell.vertex_count(); ++start) {
    if (keepers[start] != Skeleton::none) continue;
    Index chosen = keepers[start] = start;
    if (!cell.has_short_edge(start)) continue;
    cluster.assign(1, start);
    for (std::size_t k = 0; k < cluster.size(); ++k) {
      for (Index edge = 0; edge < 3; ++edge) {
        const Index next = cell.vertex(cluster[k]).next[edge];
        if (!cell.is_short(cluster[k], edge) || keepers[next] != Skeleton::none) continue;
        keepers[next] = start;
        cluster.push_back(next);
        // A point on a wall has to stay there.
        if (walls_at(next) > walls_at(chosen)) chosen = next;
      }
    }
    for (const Index vertex : cluster) keepers[vertex] = chosen;
  }
}

/// Merges the cell into a surface that passes MergedFaces::is_sound() and has exactly the faces
/// that show.
void merge_soundly(const CellGeometry& cell, std::span<const CellGeometry::Index> keepers,
                   MergedFaces& merged) {
  using Index = CellGeometry::Index;
  Index showing = 0;
  for (Index face = 0; face < cell.face_count(); ++face) showing += cell.shows(face);
  merged.join(cell.vertices(), keepers);
  if (merged.rings().size() != showing || !merged.is_sound()) {
    merged.absorb(
        cell.vertices(), [&](Index face) { return cell.shows(face); },
        [&](Index from, Index to) { return (cell.position(to) - cell.position(from)).norm(); });
    return;
  }
  thread_local std::vector<std::uint8_t> is_tip;
  merged.find_tips(is_tip);
  if (!std::ranges::contains(is_tip, 1)) return;
  merged.drop_tips(is_tip);
  if (!merged.is_sound()) merged.join(cell.vertices(), keepers);
}

/// Adds a Side for each face that shows, and sets all its members but `begin` and `end`.
void add_sides(const Sites& sites, Slot slot, const CellGeometry& cell, CellShape& shape) {
  const std::span<const Patch> patches = cell.patches();
  shape.sides.reserve(cell.shown_faces().size());
  for (const CellGeometry::Index face : cell.shown_faces()) {
    const Ref ref = cell.ref(face);
    const bool is_wall = ref.is_wall();
    shape.sides.push_back({.neighbor = is_wall ? SiteId() : sites.ids[ref.slot],
                           .wall = is_wall ? sites.space->wall_number(ref.facet()) : -1,
                           .shift = to_shift(ref.image),
                           .separation = is_wall ? Point::Zero() : sites.offset(slot, ref),
                           .normal = patches[face].normal(),
                           .centroid = patches[face].centroid(),
                           .area = patches[face].area()});
  }
}

/// Sets the vertices and the rings of a cell that shows all of its faces and vertices.
void add_all_rings(const CellGeometry& cell, CellShape& shape) {
  shape.vertices.resize(cell.vertex_count());
  for (CellGeometry::Index vertex = 0; vertex < cell.vertex_count(); ++vertex)
    shape.vertices[vertex] = shape.site + cell.position(vertex);
  thread_local FaceRings rings;
  rings.list(cell.vertices());
  shape.indices.resize(rings.items().size());
  std::memcpy(shape.indices.data(), rings.items().data(), rings.items().size_bytes());
  for (CellGeometry::Index face = 0; face < cell.face_count(); ++face) {
    shape.sides[face].begin = rings.start(face);
    shape.sides[face].end = rings.start(face + 1);
  }
}

/// Sets the vertices and the rings of any cell. It leaves out the vertices that are merged away,
/// lie at infinity, or are on the upper cap in 2D.
void add_shown_rings(const CellGeometry& cell, bool in_2d, CellShape& shape) {
  using Index = CellGeometry::Index;
  std::vector<Point>& vertices = shape.vertices;
  std::vector<int>& indices = shape.indices;
  thread_local struct {
    std::vector<int> numbers;
    std::vector<Index> keepers;
    MergedFaces merged;
  } scratch;
  std::vector<int>& numbers = scratch.numbers;
  const std::vector<Index>& keepers = scratch.keepers;
  const MergedFaces& merged = scratch.merged;

  // Short edges cannot pinch a polygon, so in 2D it is enough to leave them out.
  const bool has_rings = !cell.is_plain() && !in_2d;
  if (!cell.is_plain()) find_keepers(cell, scratch.keepers);
  if (has_rings) merge_soundly(cell, keepers, scratch.merged);

  numbers.assign(cell.vertex_count(), -1);
  vertices.reserve(cell.vertex_count());
  for (Index vertex = 0; vertex < cell.vertex_count(); ++vertex) {
    const bool stays =
        cell.is_plain() || (has_rings ? merged.degree(vertex) > 0 : keepers[vertex] == vertex);
    if (!stays || cell.is_far(vertex) || !cell.is_result(vertex)) continue;
    numbers[vertex] = static_cast<int>(vertices.size());
    vertices.emplace_back(shape.site + cell.position(vertex));
    if (in_2d) vertices.back()[2] = 0;
  }

  indices.reserve(3 * std::size_t{cell.vertex_count()});
  Rings::Index ring = 0;
  for (std::size_t number = 0; number < shape.sides.size(); ++number) {
    const Index face = cell.shown_faces()[number];
    CellShape::Side& side = shape.sides[number];
    side.begin = indices.size();
    std::size_t after_infinity = side.begin;
    const auto add = [&](Index vertex) {
      if (numbers[vertex] >= 0) {
        indices.push_back(numbers[vertex]);
      } else if (cell.is_far(vertex)) {
        after_infinity = indices.size();
      }
    };
    if (has_rings) {
      while (merged.face(ring) != face) ++ring;
      for (const Rings::Index vertex : merged.rings()[ring]) add(static_cast<Index>(vertex));
    } else {
      cell.around(face, [&](Index vertex, Index edge) {
        if (!cell.is_short(vertex, edge)) add(cell.is_plain() ? vertex : keepers[vertex]);
      });
    }
    std::rotate(indices.begin() + side.begin, indices.begin() + after_infinity, indices.end());
    side.end = indices.size();
  }
}

}  // namespace

CellShape::CellShape(const CellSource& source, Slot slot)
    : id(source.sites().ids[slot]), site(source.sites().balls[slot].center) {
  const CellGeometry& cell = CellGeometry::of(source, slot);
  add_sides(source.sites(), slot, cell, *this);
  if (shows_every_face(source, *source.stored(slot).record)) {
    add_all_rings(cell, *this);
  } else {
    add_shown_rings(cell, source.sites().space->is_2d(), *this);
  }
}

Point CellShape::volume_gradient(const Side& side) const {
  if (side.wall >= 0 || side.neighbor == id) return Point::Zero();
  return gradient_by_neighbor(side.area, side.centroid, side.separation);
}

}  // namespace vorotide::detail
