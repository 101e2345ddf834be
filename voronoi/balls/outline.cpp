#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/balls/outline.hpp>

namespace vorotide::detail {

void Outline::load(const CellGeometry& cell, bool is_2d) {
  in_2d = is_2d;
  points.resize(cell.vertex_count());
  for (Index vertex = 0; vertex < cell.vertex_count(); ++vertex) {
    points[vertex] = cell.position(vertex);
    if (in_2d) points[vertex].z = 0;
  }
  sides.resize(cell.face_count());
  for (Index face = 0; face < cell.face_count(); ++face) {
    const Plane& plane = cell.plane(face);
    const PlainVector normal(plane.x, plane.y, plane.z);
    const double scale = 1 / normal.norm();
    sides[face] = {scale * normal, scale * plane.d, cell.ref(face), 0, 0};
  }

  if (in_2d) {
    ring.clear();
    across.clear();
    const auto top =
        static_cast<Index>(std::ranges::find(sides, Ref::wall(5), &Side::beyond) - sides.begin());
    cell.around(top, [&](Index from, Index edge) {
      const Skeleton::Vertex& start = cell.vertex(from);
      const Index face =
          start.planes[0] ^ start.planes[1] ^ start.planes[2] ^ top ^ start.planes[edge];
      const auto [a, b, c] = cell.vertex(start.next[edge]).planes;
      sides[face].begin = static_cast<Index>(ring.size());
      sides[face].end = sides[face].begin + 2;
      ring.insert(ring.end(), {from, start.next[edge]});
      across.insert(across.end(), {start.planes[edge], a ^ b ^ c ^ top ^ face});
    });
    return;
  }
  thread_local FaceRings rings;
  rings.list(cell.vertices());
  ring.assign(rings.items().begin(), rings.items().end());
  across.resize(ring.size());
  for (Index face = 0; face < cell.face_count(); ++face) {
    sides[face].begin = rings.start(face);
    sides[face].end = rings.start(face + 1);
    for (Index place = sides[face].begin; place < sides[face].end; ++place) {
      const Skeleton::Triple& planes = cell.vertex(ring[place]).planes;
      across[place] = planes[Skeleton::after(Skeleton::position(planes, face))];
    }
  }
}

void Outline::load(const Diagram& diagram, const CutCell& cut) {
  in_2d = false;
  points.clear();
  sides.clear();
  ring.clear();
  if (!cut.shape) return;
  const CellShape& shape = *cut.shape;
  for (const Point& vertex : shape.vertices) points.emplace_back(Point(vertex - shape.site));
  ring.assign(shape.indices.begin(), shape.indices.end());
  // Each directed edge, as its start, its end and the side on its left.
  std::vector<std::array<Index, 3>> edges;
  for (const CellShape::Side& given : shape.sides) {
    const Side side = {given.normal, dot(given.normal, given.centroid),
                       given.wall >= 0 ? Ref::wall(0) : Ref{diagram.find(given.neighbor)},
                       static_cast<Index>(given.begin), static_cast<Index>(given.end)};
    for (Index place = side.begin; place < side.end; ++place)
      edges.push_back(
          {ring[place], ring[following(side, place)], static_cast<Index>(sides.size())});
    sides.push_back(side);
  }
  std::ranges::sort(edges);
  across.resize(ring.size());
  for (const Side& side : sides) {
    for (Index place = side.begin; place < side.end; ++place) {
      const Index next = following(side, place);
      const auto back =
          std::ranges::lower_bound(edges, std::array{ring[next], ring[place], Index{0}});
      if (back == edges.end() || (*back)[0] != ring[next] || (*back)[1] != ring[place])
        throw InvariantError("a cell that is cut to the solid is not closed");
      across[next] = (*back)[2];
    }
  }
}

}  // namespace vorotide::detail
