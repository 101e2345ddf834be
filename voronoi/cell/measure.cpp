#include <algorithm>
#include <vorotide/voronoi/cell/measure.hpp>

namespace vorotide::detail {
namespace {

std::vector<Skeleton::Vertex> unpacked(const Record& record) {
  std::vector<Skeleton::Vertex> vertices(record.vertex_count());
  record.unpack(vertices);
  return vertices;
}

/// Calls `visit(face, apex, from, to)` for the triangles of a fan over each face.
template <class Visit>
void for_each_triangle(const Record& record, Visit&& visit) {
  std::vector<Skeleton::Index> apex(record.face_count(), Skeleton::none);
  record.with_vertices([&](auto vertices) {
    for (Skeleton::Index from = 0; from < vertices.size(); ++from) {
      for (Skeleton::Index k = 0; k < 3; ++k) {
        const Skeleton::Index face = vertices[from].planes[k];
        const Skeleton::Index to = vertices[from].next[Skeleton::after(k)];
        if (apex[face] == Skeleton::none) apex[face] = from;
        if (from != apex[face] && to != apex[face]) visit(face, apex[face], from, to);
      }
    }
  });
}

double precise_volume(CellPlanes& planes, const Record& record) {
  std::vector<BigPoint> points;
  for (const Skeleton::Vertex& vertex : unpacked(record)) {
    points.push_back(planes.exact().precise_position(vertex.planes));
  }
  BigFloat sum;
  for_each_triangle(record,
                    [&](Skeleton::Index, Skeleton::Index a, Skeleton::Index b, Skeleton::Index c) {
                      sum = sum + exact_dot(points[a], exact_cross(points[b], points[c]));
                    });
  return std::max(0.0, ratio(sum, BigFloat(6)));
}

double area_without_caps(const CellPlanes& planes, const Record& record, const Corner* corners) {
  double twice = 0;
  for_each_triangle(
      record, [&](Skeleton::Index face, Skeleton::Index a, Skeleton::Index b, Skeleton::Index c) {
        if (planes.sites().space->is_cap(planes.refs()[face])) return;
        const Point apex = corners[a].position();
        twice += cross(corners[b].position() - apex, corners[c].position() - apex).norm();
      });
  return twice / 2;
}

}  // namespace

double longest_merge_length(const CellPlanes& planes) {
  const Sites& sites = planes.sites();
  const Point& own = sites.balls[planes.slot()].center;
  double farthest = 0;
  Image any_image = 0;
  for (Skeleton::Index plane = 0; plane < planes.size(); ++plane) {
    farthest = std::max(farthest, planes.distance(plane));
    any_image |= planes.refs()[plane].image;
  }
  const double spacing = 2.001 * farthest;
  return merge_length(
      sites.tolerance, spacing,
      any_image != 0 ? sites.space->image_scale() : largest_component(own) + spacing);
}

void measure(CellPlanes& planes, Corner* corners, Survey survey, StoredCell& cell) {
  const Record& record = *cell.record;
  const Space& space = *planes.sites().space;
  Traits traits;
  traits.unbounded = !space.domain().has_box() &&
                     std::ranges::any_of(planes.refs(), [&](Ref ref) { return space.is_far(ref); });

  // The terms of the volume are as large as the box around the cell and its site, and the corners'
  // errors count in proportion.
  const auto bulk = [&] { return survey.extent[0] * survey.extent[1] * survey.extent[2]; };
  const double size = survey.extent[0] + survey.extent[1] + survey.extent[2];
  const double share = traits.unbounded ? 1 : std::clamp(2 * survey.volume / bulk(), 0.0, 1.0);
  if (!(survey.largest_margin < fine_margin * size * share)) {
    const std::vector<Skeleton::Vertex> vertices = unpacked(record);
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      if (corners[k].margin < fine_margin * corners[k].size() * share) continue;
      corners[k] = planes.refined(vertices[k].planes);
    }
    survey = planes.survey(record, corners);
  }
  const bool sliver = !traits.unbounded && !(survey.volume > 0x1p-11 * bulk());
  cell.volume = sliver ? precise_volume(planes, record) : survey.volume;

  const double merged = longest_merge_length(planes);
  // An excess is at most the edge's length times that of the normal.
  traits.plain = survey.excess_at_most < -1.74 * merged;
  if (!traits.plain && !traits.unbounded) {
    const auto [x, y, z] = survey.extent;
    traits.thin = cell.volume < 4 * merged * (x * y + y * z + z * x) &&
                  cell.volume < 0.5 * merged * area_without_caps(planes, record, corners);
  }
  if (cell.record->traits != traits) cell.record->traits = traits;
}

}  // namespace vorotide::detail
