#include <algorithm>
#include <bit>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/compaction.hpp>

#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/walls.hpp>

namespace vorotide::detail::mesher {
namespace {

/// In sizes: shorter edges are collapsed. The first length holds on the walls, and the second
/// elsewhere if there are to be layers.
constexpr double short_wall_edge = 0.2, tiny_inner_edge = 0.14;
/// In degrees: the wall faces of a cell are joined if their normals are within this angle. Where a
/// cell lies across a sharp edge, they differ by 60 degrees or more.
constexpr double join_angle = 50;

std::vector<Index> box_faces_of(const Mesh& mesh) {
  return collect<Index>(mesh.face_count(), 1 << 14, [&](Index face, auto& out) {
    if (mesh.face_sides[face].tag >= 0 && mesh.face_sides[face].tag < first_patch_tag)
      out.push_back(face);
  });
}

void collapse_short_edges(const Request& request, std::span<const Site> cells, Mesh& mesh) {
  // Tiny faces would tilt when the cells make room for layers.
  const double tiny = request.options.layers.count > 0 ? tiny_inner_edge : 0;
  auto edges = collect<PointJoin>(mesh.face_count(), 4096, [&](Index face, auto& out) {
    const int tag = mesh.face_sides[face].tag;
    const bool is_wall = tag >= first_patch_tag || (tag >= 0 && request.has_layers_on_box(tag));
    if (is_wall || tiny > 0)
      add_short_edges(cells, mesh, face, is_wall ? short_wall_edge : tiny, out);
  });
  collapse_edges(request, std::move(edges), mark_points(mesh, wall_faces_of(mesh)), mesh);
}

}  // namespace

std::vector<std::uint8_t> box_axes_of(const Mesh& mesh) {
  std::vector<std::uint8_t> axes(mesh.points.size());
  for (const Index face : box_faces_of(mesh)) {
    for (const Index point : mesh.points_of(face))
      axes[point] |= 1 << (mesh.face_sides[face].tag / 2);
  }
  return axes;
}

void add_short_edges(std::span<const Site> cells, const Mesh& mesh, Index face, double share,
                     std::vector<PointJoin>& edges) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  const double reach =
      share * std::min(cells[sides.owner].size,
                       cells[sides.neighbor == Mesh::none ? sides.owner : sides.neighbor].size);
  const auto ring = mesh.points_of(face);
  for (std::size_t k = 0; k < (ring.size() == 2 ? 1 : ring.size()); ++k) {
    const auto [a, b] = std::minmax(ring[k], ring[k + 1 == ring.size() ? 0 : k + 1]);
    if ((mesh.points[a] - mesh.points[b]).squaredNorm() < reach * reach)
      edges.push_back({a, b, reach});
  }
}

void collapse_edges(const Request& request, std::vector<PointJoin> edges,
                    std::vector<std::uint8_t> ranks, Mesh& mesh) {
  if (edges.empty()) return;
  // Among equals, a point on more sides of the box outranks one on fewer.
  const std::vector<std::uint8_t> axes = box_axes_of(mesh);
  for_indices(ranks.size(), 1 << 16,
              [&](std::size_t k) { ranks[k] = 4 * ranks[k] + std::popcount(axes[k]); });
  const double most_reach =
      0.3 * least_of(request.bounds.high - request.bounds.low, request.dimension);
  for (PointJoin& edge : edges) edge.reach = std::min(edge.reach, most_reach);
  join_points(mesh, std::move(edges), ranks);
  for (const Index face : box_faces_of(mesh)) {
    const int side = mesh.face_sides[face].tag;
    for (const Index point : mesh.points_of(face))
      mesh.points[point][side / 2] = request.side_level(side);
  }
}

std::vector<Index> wall_faces_of(const Mesh& mesh) {
  std::vector<Index> faces = collect<Index>(mesh.face_count(), 1 << 14, [&](Index face, auto& out) {
    if (mesh.face_sides[face].tag >= first_patch_tag) out.push_back(face);
  });
  std::ranges::stable_sort(faces, {}, [&](Index face) { return mesh.face_sides[face].owner; });
  return faces;
}

std::vector<WallTarget> aim_faces(const Request& request, std::span<const Site> cells,
                                  std::span<const Index> faces, Mesh& mesh) {
  std::vector<WallTarget> targets(faces.size());
  for_indices(faces.size(), 256, [&](std::size_t k) {
    Mesh::Sides& sides = mesh.face_sides[faces[k]];
    const Site& site = cells[sides.owner];
    const auto [centre, area] = face_geometry(mesh, faces[k]);
    const Point way = (centre - site.position).normalized();
    const bool is_on_box = sides.tag < first_patch_tag;
    // The first surface that a ray from the site meets is the cell's own side of a thin body.
    auto hit = request.surface.first_crossing(site.position,
                                              centre + (is_on_box ? 1e-3 : 0.5) * site.size * way);
    targets[k] = {centre, area.normalized(), -1};
    if (is_on_box && !hit) return;
    const Point seen = hit ? Point(hit->point - 0.02 * site.size * way) : centre;
    if (!hit) hit = request.surface.nearest(centre, 0.5 * site.size);
    if (hit) {
      const Point normal = request.in_plane(request.surface.normal(hit->triangle));
      const double facing = dot(normal, hit->point - (seen == centre ? site.position : seen));
      targets[k] = {request.in_plane(hit->point), facing > 0 ? normal : Point(-normal),
                    hit->triangle};
    } else {
      hit = request.surface.nearest(centre, HUGE_VAL);
    }
    if (hit) sides.tag = request.tag_of(hit->triangle);
  });
  return targets;
}

void simplify_walls(const Request& request, std::span<const Site> cells, Mesh& mesh) {
  if (request.has_box) aim_faces(request, cells, box_faces_of(mesh), mesh);
  collapse_short_edges(request, cells, mesh);
  separate_sides(mesh, mark_points(mesh, wall_faces_of(mesh)));

  const std::vector<Index> faces = wall_faces_of(mesh);
  const std::vector<WallTarget> targets = aim_faces(request, cells, faces, mesh);
  std::vector<WallFace> walls;
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const Mesh::Sides& sides = mesh.face_sides[faces[k]];
    if (sides.neighbor == Mesh::none)
      walls.push_back(
          {faces[k], targets[k].normal, 0.15 * request.measure(cells[sides.owner].size, 1)});
  }
  join_wall_faces(mesh, walls, cosine_of_degrees(join_angle));
  drop_edge_points(mesh, mark_points(mesh, wall_faces_of(mesh)), -1);
}

}  // namespace vorotide::detail::mesher
