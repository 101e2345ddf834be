#include <algorithm>
#include <cmath>
#include <optional>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/folds.hpp>

namespace vorotide::detail::mesher {
namespace {

// All lengths are in sizes.
/// A point this near to a crease or to the surface counts as lying on it. It is also the least
/// distance between the crossings on one edge, and from them to the edge's ends.
constexpr double on_target = 0.04;
/// The least mean width of a piece.
constexpr double least_piece = 0.02;
/// A face whose centre is farther than this from the surface is folded even without a crease.
constexpr double off_target = 0.06;
/// How far from its edge a further point may lie.
constexpr double deepest_fold = 0.5;
/// The range of the angle between the normals of two pieces, in degrees. A flatter fold is not
/// worth an extra face, and a sharper one would be a fin.
constexpr double least_fold_angle = 15, most_fold_angle = 125;

class FoldFinder {
 public:
  FoldFinder(const Request& request, std::span<const Site> cells, Mesh& mesh)
      : request_(request), cells_(cells), mesh_(mesh), creases_(request.features.segments()) {}

  FoldPlan find() {
    const auto faces = collect<Index>(mesh_.face_count(), 2048, [&](Index face, auto& out) {
      if (may_fold(face) && is_suspect(face)) out.push_back(face);
    });
    if (faces.empty()) return {};
    edge_points_ = add_edge_points(faces);
    auto folds = collect<Fold>(faces.size(), 128, [&](std::size_t k, auto& out) {
      Fold fold = {.face = faces[k]};
      cut(edge_points_.outline(mesh_.points_of(fold.face)), fold);
      if (fold.pieces.size() > 1) out.push_back(std::move(fold));
    });
    return {std::move(edge_points_), std::move(folds)};
  }

 private:
  double size_of(Index face) const { return cells_[mesh_.face_sides[face].owner].size; }
  double distance_to_surface(const Point& point, double limit) const {
    const auto hit = request_.surface.nearest(point, limit);
    return hit ? hit->distance : limit;
  }

  bool may_fold(Index face) const {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    return sides.tag >= first_patch_tag && sides.neighbor == Mesh::none &&
           !request_.is_layered[sides.tag];
  }

  bool is_suspect(Index face) const {
    const Point centre = face_geometry(mesh_, face).centre;
    double reach = 0;
    for (const Index point : mesh_.points_of(face))
      reach = std::max(reach, (mesh_.points[point] - centre).norm());
    return creases_.nearest(centre, reach) ||
           !request_.surface.is_within(centre, off_target * size_of(face));
  }

  /// The points near an edge at which creases cross the plane through the edge that has this
  /// normal. They are in order along the edge.
  std::vector<Point> crossings(const Segment& edge, const Point& normal, double size) const {
    const Point way = edge[1] - edge[0];
    std::vector<Point> found;
    creases_.tree().within(edge[0] + way / 2, 0.7 * way.norm(), [&](int k) {
      const auto& [tail, head] = creases_.segments()[k];
      const double before = dot(normal, tail - edge[0]);
      const double after = dot(normal, head - edge[0]);
      if (before * after > 0 || std::abs(after - before) <= 0.15 * (head - tail).norm()) return;
      const Point point = tail + before / (before - after) * (head - tail);
      const auto is_near = [&](const Point& other) {
        return (other - point).norm() < on_target * size;
      };
      // The edge must subtend more than about 73 degrees at the point. At the corner of a step it
      // subtends a right angle.
      if (dot((point - edge[0]).normalized(), (point - edge[1]).normalized()) < 0.3 &&
          (nearest_on_segment(edge, point) - point).norm() < deepest_fold * size &&
          std::ranges::none_of(edge, is_near) && std::ranges::none_of(found, is_near))
        found.push_back(point);
    });
    std::ranges::sort(found, {}, [&](const Point& point) { return dot(point - edge[0], way); });
    return found;
  }

  /// The point of the surface that lies over the middle of an edge, within the same plane as for
  /// crossings(). There is none if the middle is on the surface already.
  std::optional<Point> summit(const Segment& edge, const Point& normal, double size) const {
    const Point middle = (edge[0] + edge[1]) / 2;
    if (request_.surface.is_within(middle, on_target * size)) return {};
    const Point up = cross(normal, edge[1] - edge[0]).normalized();
    double reach = std::min(deepest_fold * size, (edge[1] - edge[0]).norm() / 2);
    std::optional<Point> nearest;
    for (const double side : {1, -1}) {
      if (const auto hit = request_.surface.first_crossing(middle, middle + side * reach * up)) {
        nearest = hit->point;
        reach = hit->distance;
      }
    }
    return nearest;
  }

  /// Whether the path between the ends of an edge through `points` stays close to the surface. This
  /// rejects points on the far side of a thin body, or inside another body.
  bool hugs_surface(const Segment& edge, std::span<const Point> points, double size) const {
    double limit = on_target * size;
    for (const Point& point : points)
      limit = std::max(limit, 0.4 * (nearest_on_segment(edge, point) - point).norm());
    for (std::size_t k = 0; k <= points.size(); ++k) {
      const Point middle =
          ((k == 0 ? edge[0] : points[k - 1]) + (k == points.size() ? edge[1] : points[k])) / 2;
      if (!request_.surface.is_within(middle, limit)) return false;
    }
    return true;
  }

  /// The further points that make an edge follow the surface. They lie in the plane of the inner
  /// face or the side of the box that has this edge, so that this face stays flat.
  std::vector<Point> detour(const std::array<Index, 2>& ends, const Rings& faces_at) const {
    const Segment edge = {mesh_.points[ends[0]], mesh_.points[ends[1]]};
    const Point way = (edge[1] - edge[0]).normalized();
    Point outward = Point::Zero();
    std::optional<Index> behind;
    double size = HUGE_VAL;
    for (const Index face : faces_at[ends[0]]) {
      if (!std::ranges::contains(points_beside(mesh_.points_of(face), ends[0]), ends[1])) continue;
      const int tag = mesh_.face_sides[face].tag;
      size = std::min(size, size_of(face));
      if (may_fold(face)) {
        outward += face_geometry(mesh_, face).area.normalized();
      } else if (tag >= first_patch_tag || (tag >= 0 && request_.is_layered[tag])) {
        return {};
      } else if (!behind || tag >= 0) {
        behind = face;
      }
    }
    Point normal = behind ? face_geometry(mesh_, *behind).area : cross(way, outward);
    normal = (normal - dot(normal, way) * way).normalized();

    std::vector<Point> points = crossings(edge, normal, size);
    if (points.empty() || !hugs_surface(edge, points, size)) {
      const std::optional<Point> top = summit(edge, normal, size);
      if (!top || !hugs_surface(edge, {&*top, 1}, size)) return {};
      points = {*top};
    }
    const int side = behind ? mesh_.face_sides[*behind].tag : -1;
    for (Point& point : points) {
      point = point.cwiseMax(request_.bounds.low).cwiseMin(request_.bounds.high);
      if (side >= 0) point[side / 2] = request_.side_level(side);
    }
    return points;
  }

  EdgePoints add_edge_points(std::span<const Index> faces) {
    std::vector<std::array<Index, 2>> edges;
    for (const Index face : faces) {
      const auto ring = mesh_.points_of(face);
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const auto [low, high] = std::minmax(ring[k], ring[(k + 1) % ring.size()]);
        edges.push_back({low, high});
      }
    }
    sort_without_repeats(edges);
    const Rings faces_at = faces_at_points(mesh_, mark_points(mesh_, faces));
    const auto found =
        collect<std::pair<std::size_t, Point>>(edges.size(), 256, [&](std::size_t k, auto& out) {
          for (const Point& point : detour(edges[k], faces_at)) out.emplace_back(k, point);
        });
    EdgePoints added = {.first = std::ssize(mesh_.points)};
    for (const auto& [edge, point] : found) {
      added.edges.push_back(edges[edge]);
      mesh_.points.push_back(point);
    }
    return added;
  }

  /// The tag of the surface under a piece. The search starts a little inside the cell, so that it
  /// finds the near side of a thin body. A piece never takes the tag of a patch with layers.
  int tag_under(const FaceGeometry& piece, Index face) const {
    const double size = size_of(face);
    const auto hit = request_.surface.nearest(piece.centre - 0.01 * size * piece.area.normalized(),
                                              deepest_fold * size);
    const int tag = hit ? request_.tag_of(hit->triangle) : mesh_.face_sides[face].tag;
    return request_.is_layered[tag] ? mesh_.face_sides[face].tag : tag;
  }

  using Halves = std::array<std::vector<Index>, 2>;

  /// Cuts a ring in two between the corners that leave the flattest halves. Only the cuts for which
  /// `admits(first, last, middle)` holds are tried, given the two corners and the middle of the
  /// cut.
  template <class Admits>
  std::optional<Halves> flattest_cut(std::span<const Index> ring, Index face,
                                     const Admits& admits) const {
    const double size = size_of(face);
    std::optional<Halves> best;
    double least_warp = HUGE_VAL;
    for (std::size_t first = 0; first < ring.size(); ++first) {
      for (std::size_t last = first + 2; last < ring.size() - (first == 0 ? 1 : 0); ++last) {
        const Point& from = mesh_.points[ring[first]];
        const Point& to = mesh_.points[ring[last]];
        if (edge_points_.are_on_one_edge(ring[first], ring[last]) ||
            !admits(first, last, (from + to) / 2))
          continue;
        Halves halves;
        halves[0].assign(ring.begin() + first, ring.begin() + last + 1);
        halves[1].assign(ring.begin() + last, ring.end());
        halves[1].append_range(ring.first(first + 1));
        const std::array shapes = {face_geometry(mesh_, halves[0]),
                                   face_geometry(mesh_, halves[1])};
        const double cosine = dot(shapes[0].area.normalized(), shapes[1].area.normalized());
        if (std::min(shapes[0].area.norm(), shapes[1].area.norm()) <
                least_piece * size * (to - from).norm() ||
            cosine < cosine_of_degrees(most_fold_angle) ||
            (cosine > cosine_of_degrees(least_fold_angle) &&
             tag_under(shapes[0], face) == tag_under(shapes[1], face)))
          continue;
        double warp = 0;
        for (const int half : {0, 1}) {
          const Point normal = shapes[half].area.normalized();
          for (const Index point : halves[half])
            warp += std::pow(dot(mesh_.points[point] - shapes[half].centre, normal), 2);
        }
        if (warp >= least_warp) continue;
        least_warp = warp;
        best = std::move(halves);
      }
    }
    return best;
  }

  /// Cuts a ring in two as often as it can, and adds the resulting pieces to the fold.
  void cut(std::vector<Index> ring, Fold& fold) const {
    const double size = size_of(fold.face);
    // The tolerances are wide, because points were shifted off a curved surface to keep the volume,
    // and the middle of a straight cut lies off a curved crease.
    std::vector<bool> is_on_crease;
    is_on_crease.reserve(ring.size());
    for (const Index point : ring)
      is_on_crease.push_back(creases_.nearest(mesh_.points[point], off_target * size).has_value());
    std::optional<Halves> halves =
        flattest_cut(ring, fold.face, [&](std::size_t a, std::size_t b, const Point& middle) {
          return is_on_crease[a] && is_on_crease[b] &&
                 creases_.nearest(middle, 2 * on_target * size);
        });
    fold.follows_crease |= halves.has_value();

    const FaceGeometry whole = face_geometry(mesh_, ring);
    if (!halves && !request_.surface.is_within(whole.centre, off_target * size)) {
      const double limit = 0.6 * distance_to_surface(whole.centre, deepest_fold * size);
      halves = flattest_cut(ring, fold.face, [&](std::size_t, std::size_t, const Point& middle) {
        return request_.surface.is_within(middle, limit);
      });
    }
    if (!halves) return fold.pieces.push_back({std::move(ring), tag_under(whole, fold.face)});
    for (std::vector<Index>& half : *halves) cut(std::move(half), fold);
  }

  const Request& request_;
  std::span<const Site> cells_;
  Mesh& mesh_;
  SegmentIndex creases_;
  EdgePoints edge_points_;
};

}  // namespace

std::vector<Index> EdgePoints::outline(std::span<const Index> ring) const {
  std::vector<Index> points;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const auto [low, high] = std::minmax(ring[k], ring[(k + 1) % ring.size()]);
    points.push_back(ring[k]);
    const auto count = std::ssize(points);
    const auto [begin, end] = std::ranges::equal_range(edges, std::array{low, high});
    for (auto edge = begin; edge != end; ++edge) points.push_back(first + (edge - edges.begin()));
    if (ring[k] == high) std::reverse(points.begin() + count, points.end());
  }
  return points;
}

bool EdgePoints::are_on_one_edge(Index a, Index b) const {
  if (a > b) std::swap(a, b);
  if (b < first) return false;
  return a < first ? std::ranges::contains(edges[b - first], a)
                   : edges[a - first] == edges[b - first];
}

FoldPlan find_folds(const Request& request, std::span<const Site> cells, Mesh& mesh) {
  return request.dimension == 3 ? FoldFinder(request, cells, mesh).find() : FoldPlan();
}

}  // namespace vorotide::detail::mesher
