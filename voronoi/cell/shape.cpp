#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/cell/shape.hpp>

namespace vorotide::detail {
namespace {

/// Adds a point for each cluster of vertices that short edges join, and gives each vertex the
/// number of its point, or -1 if it has none.
void merge_vertices(const CellGeometry& cell, const Point& site, bool flat,
                    std::vector<Point>& points, std::vector<int>& numbers) {
  using Index = CellGeometry::Index;
  const auto walls_at = [&](Index vertex) {
    return std::ranges::count_if(cell.vertex(vertex).planes,
                                 [&](Index face) { return cell.ref(face).is_wall(); });
  };
  thread_local std::vector<Index> cluster;
  numbers.assign(cell.vertex_count(), -1);
  points.reserve(cell.vertex_count());
  for (Index start = 0; start < cell.vertex_count(); ++start) {
    if (numbers[start] >= 0 || cell.is_far(start) || !cell.is_result(start)) continue;
    const auto number = numbers[start] = static_cast<int>(points.size());
    Index chosen = start;
    cluster.clear();
    if (cell.has_short_edge(start)) cluster.push_back(start);
    for (std::size_t k = 0; k < cluster.size(); ++k) {
      for (Index edge = 0; edge < 3; ++edge) {
        const Index next = cell.vertex(cluster[k]).next[edge];
        if (!cell.is_short(cluster[k], edge) || numbers[next] >= 0) continue;
        numbers[next] = number;
        cluster.push_back(next);
        // A point on a wall has to stay there.
        if (walls_at(next) > walls_at(chosen)) chosen = next;
      }
    }
    points.emplace_back(site + cell.position(chosen));
    if (flat) points.back()[2] = 0;
  }
}

/// Where a face of no width has gone, its tip is left on an edge, between only two faces.
void drop_straight_vertices(CellShape& shape) {
  thread_local std::vector<int> numbers;
  numbers.assign(shape.vertices.size(), 0);
  for (const int vertex : shape.indices) ++numbers[vertex];
  const auto is_corner = [&](int vertex) { return numbers[vertex] > 2; };
  const auto keeps_its_shape = [&](const CellShape::Side& side) {
    const auto ring = std::span(shape.indices).subspan(side.begin, side.end - side.begin);
    return std::ranges::count_if(ring, is_corner) >= 3 || std::isinf(side.area);
  };
  if (std::ranges::min(numbers) > 2 || !std::ranges::all_of(shape.sides, keeps_its_shape)) return;

  int corners = 0;
  for (int vertex = 0; vertex < std::ssize(numbers); ++vertex) {
    shape.vertices[corners] = shape.vertices[vertex];
    numbers[vertex] = is_corner(vertex) ? corners++ : -1;
  }
  shape.vertices.resize(corners);
  std::size_t kept = 0;
  for (CellShape::Side& side : shape.sides) {
    for (std::size_t k = std::exchange(side.begin, kept); k < side.end; ++k) {
      if (numbers[shape.indices[k]] >= 0) shape.indices[kept++] = numbers[shape.indices[k]];
    }
    side.end = kept;
  }
  shape.indices.resize(kept);
}

}  // namespace

CellShape::CellShape(const CellSource& source, Slot slot)
    : id(source.sites().ids[slot]), site(source.sites().balls[slot].center) {
  const Sites& sites = source.sites();
  const CellGeometry& cell = CellGeometry::of(source, slot);
  thread_local std::vector<int> numbers;
  merge_vertices(cell, site, sites.space->flat(), vertices, numbers);

  sides.reserve(cell.real_faces().size());
  indices.reserve(3 * std::size_t{cell.vertex_count()});
  for (const CellGeometry::Index face : cell.real_faces()) {
    if (!cell.shows(face)) continue;
    const CellGeometry::Patch patch = cell.patch(face);
    Side side = {.normal = patch.normal,
                 .centroid = patch.centroid,
                 .area = patch.area,
                 .begin = indices.size()};
    const Ref ref = cell.ref(face);
    if (ref.is_wall()) {
      side.wall = sites.space->wall_number(ref.facet());
    } else {
      side.neighbor = sites.ids[ref.slot];
      side.shift = to_shift(ref.image);
      side.separation = sites.offset(slot, ref);
    }
    std::size_t after_infinity = side.begin;
    cell.around(face, [&](CellGeometry::Index vertex, CellGeometry::Index edge) {
      if (cell.is_far(vertex)) after_infinity = indices.size();
      if (numbers[vertex] >= 0 && !cell.is_short(vertex, edge)) indices.push_back(numbers[vertex]);
    });
    std::rotate(indices.begin() + side.begin, indices.begin() + after_infinity, indices.end());
    side.end = indices.size();
    sides.push_back(side);
  }
  if (sides.size() < cell.real_faces().size() && !vertices.empty() && !sites.space->flat())
    drop_straight_vertices(*this);
}

}  // namespace vorotide::detail
