#include <algorithm>
#include <bit>
#include <vorotide/voronoi/cell/measure.hpp>

namespace vorotide::detail {
namespace {

using CellVertices = CornerKernels::Vertices;

/// Calls `visit(face, apex, from, to)` for the triangles of a fan over each face.
template <class Visit>
void for_each_triangle(CellVertices vertices, Visit&& visit) {
  std::vector<Skeleton::Index> apex(vertices.size() / 2 + 2, Skeleton::none);
  for (Skeleton::Index from = 0; from < vertices.size(); ++from) {
    for (Skeleton::Index k = 0; k < 3; ++k) {
      const Skeleton::Index face = vertices[from].planes[k];
      const Skeleton::Index to = vertices[from].next[Skeleton::after(k)];
      if (apex[face] == Skeleton::none) apex[face] = from;
      if (from != apex[face] && to != apex[face]) visit(face, apex[face], from, to);
    }
  }
}

template <class Place>
auto placed_vertices(CellVertices vertices, Place&& place) {
  std::vector<decltype(place(Skeleton::Triple()))> points;
  points.reserve(vertices.size());
  for (const Skeleton::Vertex& vertex : vertices) points.push_back(place(vertex.planes));
  return points;
}

/// Six times the volume, as cones from the site. Their heights come from the planes, so that a
/// needle loses digits only in proportion to its length, and not to the square of that.
FineFloat six_cones(ExactPlanes& exact, CellVertices vertices, std::span<const FinePoint> points) {
  std::vector<FinePoint> areas(vertices.size() / 2 + 2);
  for_each_triangle(
      vertices, [&](Skeleton::Index face, Skeleton::Index a, Skeleton::Index b, Skeleton::Index c) {
        const FinePoint twice = exact_cross(exact_difference(points[b], points[a]),
                                            exact_difference(points[c], points[a]));
        for (int k = 0; k < 3; ++k) areas[face][k] = areas[face][k] + twice[k];
      });
  FineFloat sum;
  for (Skeleton::Index face = 0; face < areas.size(); ++face)
    sum = sum + exact.height_times(face, areas[face]);
  return sum;
}

/// The volume of a sliver, with a relative error of at most 2^-42. No coordinate of the cell may
/// exceed `size`.
double sliver_volume(CellPlanes& planes, CellVertices vertices, double size) {
  ExactPlanes& exact = planes.exact();
  for (const auto place : {&ExactPlanes::fine_position, &ExactPlanes::finest_position}) {
    const FineFloat sum = six_cones(
        exact, vertices,
        placed_vertices(vertices, [&](const auto& vertex) { return (exact.*place)(vertex); }));
    if (sum.is_within(0x1p-42)) return sum.high / 6;
  }
  for (int bits = 256;; bits *= 2) {
    const std::vector<BigPoint> points = placed_vertices(
        vertices, [&](const auto& vertex) { return exact.precise_position(vertex, bits); });
    BigFloat sum;
    for_each_triangle(
        vertices, [&](Skeleton::Index, Skeleton::Index a, Skeleton::Index b, Skeleton::Index c) {
          sum = sum + exact_dot(points[a], exact_cross(points[b], points[c]));
        });
    const double volume = ratio(sum, BigFloat(6));
    // The sum has under 2^32 terms. The test for error == 0 ends the loop once the bound
    // underflows.
    const double error = std::exp2(3 * std::log2(size) + 36 - bits);
    if (0x1p-42 * volume >= error || error == 0) return std::max(volume, 0.0);
  }
}

/// Whether the survey's volume may have lost too many digits. Each of its terms is a product of the
/// coordinates of two corners and of the site's projection onto a face. The error of that
/// projection grows with the slack.
bool is_sliver(const CellPlanes& planes, const CornerSurvey& survey) {
  constexpr double least_share = 0x1p-8;
  const auto [x, y, z] = survey.extent;
  const double width = std::max(x, y);
  const bool in_2d = planes.sites().space->is_2d();
  const double longest = in_2d ? width : std::max(width, z);
  const double bulk = longest * std::max(longest, planes.slack()) * (in_2d ? z : longest);
  if (survey.volume > least_share * bulk) return false;
  // A cell that is thin along a coordinate axis still has an accurate volume, if the projections of
  // its site onto its faces are as close to the site along that axis.
  Point extent = Point(x, y, z).cwiseMax(planes.slack());
  for (Skeleton::Index k = 0; k < planes.size(); ++k) {
    const Point normal = planes[k].normal();
    extent = extent.cwiseMax((planes[k].d / normal.squaredNorm() * normal).cwiseAbs());
  }
  return !(survey.volume > least_share * extent.prod());
}

/// Refines each corner whose margin is at least `share` times fine_margin of its size, and then
/// surveys the cell again.
void refine_corners(CellPlanes& planes, CellVertices vertices, double share, Corner* corners,
                    CornerSurvey& survey) {
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    if (corners[k].margin < fine_margin * corners[k].size() * share) continue;
    corners[k] = planes.refined(vertices[k].planes);
  }
  survey = planes.survey(vertices, corners);
}

/// Whether at least four faces each have three edges longer than `length`, so that merging leaves a
/// polyhedron.
bool keeps_four_faces(CellPlanes& planes, CellVertices vertices, const Corner* corners,
                      double length) {
  using Index = Skeleton::Index;
  const Space& space = *planes.sites().space;
  thread_local std::vector<Index> long_edges;
  const auto is_long = [&](Index from, Index edge, bool exactly) {
    const auto [a, b, c] = vertices[from].planes;
    const Skeleton::Triple near = {a, b, c};
    const Index to = vertices[from].next[edge];
    const Point span = corners[to].position() - corners[from].position();
    const double doubt = corners[from].margin + corners[to].margin;
    if (largest_component(span) > length + doubt) return true;
    // In 2D the edges between the caps are never merged.
    if (space.is_cap(planes.refs()[near[edge]])) return true;
    if (!exactly) return false;
    const auto [d, e, f] = vertices[to].planes;
    const Index closing = (d ^ e ^ f) ^ near[Skeleton::after(edge)] ^ near[Skeleton::before(edge)];
    return !planes.exact().is_within(near, edge, closing, length);
  };
  for (const bool exactly : {false, true}) {
    long_edges.assign(planes.size(), 0);
    int faces = 0;
    for (Index from = 0; from < vertices.size(); ++from) {
      for (Index edge = 0; edge < 3; ++edge) {
        if (vertices[from].next[edge] < from || !is_long(from, edge, exactly)) continue;
        faces += ++long_edges[vertices[from].planes[Skeleton::after(edge)]] == 3;
        faces += ++long_edges[vertices[from].planes[Skeleton::before(edge)]] == 3;
        if (faces >= 4) return true;
      }
    }
  }
  return false;
}

/// Computes Traits::shown if every edge is clearly longer than `length` or clearly short, as in a
/// lattice. Returns 0 otherwise.
std::uint32_t find_shown_faces(const CellPlanes& planes, CellVertices vertices,
                               const Corner* corners, double length) {
  if (planes.size() > Traits::most_noted_faces || planes.sites().space->is_2d()) return 0;
  std::array<int, Traits::most_noted_faces> long_edges{};
  bool all_plain = true;
  for (Skeleton::Index from = 0; from < vertices.size(); ++from) {
    const Skeleton::Vertex& vertex = vertices[from];
    const Corner& start = corners[from];
    // No edge that ends here has a smaller merge length.
    const double least = planes.sites().tolerance * std::max({planes.distance(vertex.planes[0]),
                                                              planes.distance(vertex.planes[1]),
                                                              planes.distance(vertex.planes[2])});
#pragma GCC unroll 3
    for (Skeleton::Index k = 0; k < 3; ++k) {
      const Corner& end = corners[vertex.next[Skeleton::after(k)]];
      const double span =
          std::abs(end.x - start.x) + std::abs(end.y - start.y) + std::abs(end.z - start.z);
      const double doubt = start.margin + end.margin;
      const bool is_long = span > 2 * (length + doubt);
      long_edges[vertex.planes[k]] += is_long;
      all_plain &= is_long | (span + doubt < least);
    }
  }
  std::uint32_t shown = 0;
  for (Skeleton::Index face = 0; face < planes.size(); ++face)
    shown |= std::uint32_t{long_edges[face] >= 3} << face;
  return all_plain ? shown : 0;
}

double area_without_caps(const CellPlanes& planes, CellVertices vertices, const Corner* corners) {
  double twice = 0;
  for_each_triangle(
      vertices, [&](Skeleton::Index face, Skeleton::Index a, Skeleton::Index b, Skeleton::Index c) {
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

void measure(CellPlanes& planes, CellVertices vertices, Corner* corners, CornerSurvey survey,
             StoredCell& cell) {
  const Space& space = *planes.sites().space;
  Traits traits;
  traits.unbounded = !space.domain().has_box() &&
                     std::ranges::any_of(planes.refs(), [&](Ref ref) { return space.is_far(ref); });

  const auto size = [&] { return survey.extent[0] + survey.extent[1] + survey.extent[2]; };
  if (!(survey.largest_margin < fine_margin * size()))
    refine_corners(planes, vertices, 1, corners, survey);
  if (traits.unbounded) {
    cell.volume = infinity;
  } else if (is_sliver(planes, survey)) {
    cell.volume = sliver_volume(planes, vertices, size());
  } else {
    // The errors of the corners affect the volume in proportion to the volume of the box around the
    // cell and its site.
    const double bulk = survey.extent[0] * survey.extent[1] * survey.extent[2];
    const double share = 2 * survey.volume / bulk;
    if (!(survey.largest_margin < fine_margin * size() * share))
      refine_corners(planes, vertices, share, corners, survey);
    cell.volume = survey.volume;
  }

  const double merged = longest_merge_length(planes);
  // The excess along an edge is at most the edge's length times that of the plane's normal, which
  // is below 1.74.
  traits.plain = survey.excess_at_most < -1.74 * merged;
  if (!traits.plain && merged > 0) {
    const auto [x, y, z] = survey.extent;
    const std::uint32_t shown = find_shown_faces(planes, vertices, corners, merged);
    traits.shown = shown;
    traits.thin =
        (cell.volume < 4 * merged * (x * y + y * z + z * x) &&
         cell.volume < 0.5 * merged * area_without_caps(planes, vertices, corners)) ||
        (std::popcount(shown) < 4 && !keeps_four_faces(planes, vertices, corners, merged));
  }
  if (cell.record->traits != traits) cell.record->traits = traits;
}

}  // namespace vorotide::detail
