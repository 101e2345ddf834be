#include <algorithm>
#include <utility>
#include <vorotide/apps/cli/dropin/particle_cell.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/polytope/polytope.hpp>
#include <vorotide/voronoi/cell/shown_faces.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::cli {
namespace {

/// Returns the faces of a cell with only `neighbor` filled in, which needs no geometry.
std::vector<ParticleCell::Side> bare_sides(const Cell& cell, std::span<const std::int64_t> ids) {
  const auto behind = detail::CellSource::behind(cell);
  const detail::Sites& sites = behind.first.sites();
  const detail::Record& record = *behind.first.stored(behind.second).record;
  std::vector<ParticleCell::Side> sides;
  sides.reserve(record.face_count());
  detail::for_each_shown_face(behind.first, behind.second, [&](detail::Record::Index face) {
    const detail::Ref ref = record.face(face);
    sides.push_back(
        {ref.is_wall() ? -1 - sites.space->wall_number(ref.facet()) : ids[sites.ids[ref.slot]],
         Point::Zero()});
  });
  return sides;
}

}  // namespace

void ParticleCell::take_shape(const Cell& cell, std::span<const std::int64_t> ids,
                              const Needs& needs) {
  if (needs.centroid) centroid = cell.centroid() - position;
  if (needs.vertices) vertices = cell.vertices();
  for (Point& vertex : vertices) vertex -= position;
  if (needs.neighbors && !needs.faces) sides = bare_sides(cell, ids);
  if (!needs.faces) return;
  const std::vector<Face> faces = cell.faces();
  sides.reserve(faces.size());
  corners.reserve(6 * faces.size());
  for (const Face& face : faces) {
    const std::span<const int> loop = face.vertex_indices();
    sides.push_back({face.is_wall() ? -1 - face.wall() : ids[face.neighbor()], face.normal(),
                     face.area(), corners.size(), corners.size() + loop.size()});
    corners.insert(corners.end(), loop.rbegin(), loop.rend());
  }
}

bool ParticleCell::cut(std::span<const TangentWall> walls) {
  const double tolerance = CellOptions().tolerance;
  double reach = 0;
  for (const Point& vertex : vertices) reach = std::max(reach, (vertex - vertices[0]).norm());

  std::optional<Polytope> polytope;
  std::vector<std::int64_t> beyond;  // by HalfspaceId
  for (std::int64_t k = 0; k < std::ssize(walls); ++k) {
    const std::optional<Halfspace> plane = walls[k].plane_for(position);
    if (!plane) continue;
    const double slack = tolerance * reach * plane->normal.norm();
    const auto height = [&](const Point& vertex) {
      return dot(plane->normal, vertex) - plane->offset;
    };
    const auto is_beyond = [&](const Point& vertex) { return height(vertex) > slack; };
    if (std::ranges::none_of(vertices, is_beyond)) {
      // A wall that lies on a side of the box takes over its face.
      const auto is_on = [&](int corner) { return height(vertices[corner]) > -slack; };
      for (std::size_t n = 0; n < sides.size(); ++n) {
        if (sides[n].neighbor >= 0 || !std::ranges::all_of(corners_of(sides[n]), is_on)) continue;
        sides[n].neighbor = -7 - k;
        if (polytope) beyond[n] = -7 - k;
      }
      continue;
    }
    if (std::ranges::all_of(vertices, is_beyond)) return false;
    if (!polytope) {
      polytope.emplace();
      for (const Side& side : sides) {
        polytope->add({side.normal, dot(side.normal, vertices[corners[side.first]])});
        beyond.push_back(side.neighbor);
      }
    }
    polytope->add(*plane);
    beyond.push_back(-7 - k);
  }
  if (!polytope) return true;

  const ConvexBody body = polytope->body().merged(tolerance);
  if (body.dimension() < 3) return false;
  volume = body.volume();
  centroid = body.centroid();
  vertices.clear();
  for (const auto& column : body.points().colwise()) vertices.emplace_back(column);
  sides.clear();
  corners.clear();
  for (const ConvexBody::Facet& facet : body.facets()) {
    const std::vector<int>& loop = facet.corners;
    std::vector<Point> outline;
    outline.reserve(loop.size());
    for (const int corner : loop) outline.push_back(vertices[corner]);
    sides.push_back({beyond.at(facet.source), facet.plane.normal,
                     detail::face_shape(outline).area.norm(), corners.size(),
                     corners.size() + loop.size()});
    corners.insert(corners.end(), loop.rbegin(), loop.rend());
  }
  return true;
}

std::vector<std::vector<int>> ParticleCell::edges() const {
  std::vector<std::vector<int>> ends(vertices.size());
  for (const Side& side : sides) {
    int from = corners[side.last - 1];
    for (const int to : corners_of(side)) ends[std::exchange(from, to)].push_back(to);
  }
  return ends;
}

}  // namespace vorotide::cli
