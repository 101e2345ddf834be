#include <algorithm>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/convex/hull_2d.hpp>
#include <vorotide/lib/convex/hull_3d.hpp>
#include <vorotide/lib/convex/rational_hull.hpp>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/predicates/triangle_plane.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>

namespace vorotide::detail {
namespace {

/// The index of the point with the highest score if it `fits`, otherwise of the first that does, or
/// -1 if none does.
template <class Score, class Fits>
int best_fitting(std::span<const Point> points, Score&& score, Fits&& fits) {
  int best = 0;
  double highest = 0;
  for (int k = 0; k < std::ssize(points); ++k) {
    if (const double value = score(points[k]); value > highest) {
      highest = value;
      best = k;
    }
  }
  if (fits(points[best])) return best;
  const auto found = std::find_if(points.begin(), points.end(), fits);
  return found == points.end() ? -1 : static_cast<int>(found - points.begin());
}

/// Quickhull (Barber, Dobkin and Huhdanpaa 1996). Adding a point to a hull is the dual of clipping
/// a polytope, so the skeleton's vertices are triangles here and its planes are points. A point
/// gets its plane number only when it is added to the hull, because the skeleton has room only for
/// the planes that it has been cut by.
class Quickhull {
 public:
  using Index = Skeleton::Index;

  /// If `exact` is not empty, all signs are taken from it, and `points` must be its rounded
  /// positions.
  Quickhull(std::span<const Point> points, std::vector<int> simplex,
            std::span<const ExactPoint> exact = {})
      : points_(points), exact_(exact), added_(std::move(simplex)) {
    if (orientation({0, 1, 2}, added_[3]) < 0) std::swap(added_[0], added_[1]);
    // Triangle t lies opposite corner t.
    static constexpr std::array<Skeleton::Triple, 4> corners = {
        {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
    const auto start = skeleton_.reset(4);
    for (Index t = 0; t < 4; ++t) {
      start[t] = {corners[t], corners[t]};
      prepare(t);
    }
    for (Index point = 0; point < points.size(); ++point) assign(point);
    while (!waiting_.empty()) {
      const Index triangle = waiting_.back();
      waiting_.pop_back();
      if (!triangles_[triangle].outside.empty()) add_farthest(triangle);
    }
  }

  std::vector<std::array<int, 3>> triangles() const {
    std::vector<std::array<int, 3>> result;
    result.reserve(skeleton_.size());
    for (Index t = 0; t < skeleton_.bound(); ++t) {
      if (!skeleton_.alive(t)) continue;
      const auto [a, b, c] = skeleton_[t].planes;
      result.push_back({added_[a], added_[b], added_[c]});
    }
    return result;
  }

  std::vector<std::vector<int>> faces() const {
    std::vector<std::vector<int>> result;
    std::vector<Index> face_of(skeleton_.bound(), Skeleton::none);
    std::vector<int> following(added_.size());
    std::vector<int> faces_at(added_.size());
    std::vector<Index> patch;
    for (Index seed = 0; seed < skeleton_.bound(); ++seed) {
      if (!skeleton_.alive(seed) || face_of[seed] != Skeleton::none) continue;
      face_of[seed] = seed;
      patch = {seed};
      int point = 0;
      int sides = 0;
      for (std::size_t i = 0; i < patch.size(); ++i) {
        const Skeleton::Vertex& at = skeleton_[patch[i]];
        for (Index k = 0; k < 3; ++k) {
          const Index other = at.next[k];
          if (face_of[other] == Skeleton::none && coplanar(patch[i], other)) {
            face_of[other] = seed;
            patch.push_back(other);
          }
          if (face_of[other] == seed) continue;
          point = static_cast<int>(at.planes[Skeleton::after(k)]);
          following[point] = static_cast<int>(at.planes[Skeleton::before(k)]);
          ++sides;
        }
      }
      for (int& corner : result.emplace_back(sides)) {
        corner = point = following[point];
        ++faces_at[point];
      }
    }
    for (auto& face : result) {
      std::erase_if(face, [&](int point) { return faces_at[point] < 3; });
      for (int& corner : face) corner = added_[corner];
    }
    return result;
  }

 private:
  struct Triangle {
    TrianglePlane plane;
    /// Points that lie above this triangle and are still to be added. Each is in only one such
    /// list.
    std::vector<Index> outside;
    Index farthest = 0;
    double greatest_height = 0;
  };

  int orientation(const Skeleton::Triple& corners, Index point) const {
    const auto among = [&](auto at) {
      return orient3d(at[added_[corners[0]]], at[added_[corners[1]]], at[added_[corners[2]]],
                      at[point]);
    };
    return exact_.empty() ? among(points_) : among(exact_);
  }

  int side(Index triangle, Index point, double height) const {
    if (exact_.empty() && triangles_[triangle].plane.decides(points_[point], height)) {
      return height > 0 ? 1 : -1;
    }
    return orientation(skeleton_[triangle].planes, point);
  }

  int side(Index triangle, Index point) const {
    return side(triangle, point, triangles_[triangle].plane.height(points_[point]));
  }

  bool coplanar(Index triangle, Index neighbor) const {
    const Skeleton::Vertex& other = skeleton_[neighbor];
    return side(triangle, added_[other.planes[Skeleton::position(other.next, triangle)]]) == 0;
  }

  void prepare(Index triangle) {
    if (triangle >= triangles_.size()) triangles_.resize(triangle + 1);
    const auto [a, b, c] = skeleton_[triangle].planes;
    triangles_[triangle].plane =
        TrianglePlane(points_[added_[a]], points_[added_[b]], points_[added_[c]]);
    fresh_.push_back(triangle);
  }

  /// Puts a point into the list of the first new triangle that it lies above. A point that was
  /// above a removed triangle and is still outside the hull is above one of the new ones.
  void assign(Index point) {
    const Point& at = points_[point];
    for (const Index index : fresh_) {
      Triangle& triangle = triangles_[index];
      const double height = triangle.plane.height(at);
      if (side(index, point, height) <= 0) continue;
      if (triangle.outside.empty()) waiting_.push_back(index);
      if (triangle.outside.empty() || height > triangle.greatest_height) {
        triangle.farthest = point;
        triangle.greatest_height = height;
      }
      triangle.outside.push_back(point);
      return;
    }
  }

  void add_farthest(Index start) {
    const Index apex = triangles_[start].farthest;
    fresh_.clear();
    added_.push_back(static_cast<int>(apex));
    const auto outcome = skeleton_.clip(
        static_cast<Index>(added_.size() - 1), start,
        [&](Index triangle) { return side(triangle, apex) > 0; },
        [&](Index triangle, Index, Index) { prepare(triangle); });
    if (outcome != Skeleton::Outcome::cut) throw InvariantError("a hull lost its convexity");
    for (const Index gone : skeleton_.removed()) {
      std::vector<Index>& outside = triangles_[gone].outside;
      for (std::size_t i = 0; i < outside.size(); ++i) {
        if (i + 8 < outside.size()) prefetch_line(&points_[outside[i + 8]]);
        if (outside[i] != apex) assign(outside[i]);
      }
      outside.clear();
      if (outside.capacity() > 64) outside.shrink_to_fit();
    }
  }

  std::span<const Point> points_;
  std::span<const ExactPoint> exact_;
  /// The point of each of the skeleton's planes.
  std::vector<int> added_;
  Skeleton skeleton_;
  std::vector<Triangle> triangles_;
  std::vector<Index> fresh_, waiting_;
};

/// The hull of coplanar points. It is found in a projection along an axis that is not parallel to
/// their plane.
std::vector<int> planar_hull(std::span<const Point> points, const std::vector<int>& simplex) {
  int axis = 0;
  const auto drop = [&](const Point& p) {
    return Eigen::Vector2d(p[(axis + 1) % 3], p[(axis + 2) % 3]);
  };
  const auto corner = [&](int k) { return drop(points[simplex[k]]); };
  while (orient2d(corner(0), corner(1), corner(2)) == 0) ++axis;
  std::vector<Eigen::Vector2d> flat(points.size());
  std::transform(points.begin(), points.end(), flat.begin(), drop);
  return hull_polygon(flat);
}

}  // namespace

std::vector<int> spanning_points(std::span<const Point> points) {
  if (points.empty()) return {};
  const auto [first, last] =
      std::minmax_element(points.begin(), points.end(), [](const Point& p, const Point& q) {
        return std::tie(p[0], p[1], p[2]) < std::tie(q[0], q[1], q[2]);
      });
  const Point& a = *first;
  const Point& b = *last;
  std::vector<int> simplex = {static_cast<int>(first - points.begin())};
  if (a == b) return simplex;
  simplex.push_back(static_cast<int>(last - points.begin()));

  const int third = best_fitting(
      points, [&](const Point& p) { return cross(b - a, p - a).squaredNorm(); },
      [&](const Point& p) { return !collinear(a, b, p); });
  if (third < 0) return simplex;
  simplex.push_back(third);

  const TrianglePlane plane(a, b, points[third]);
  const int fourth = best_fitting(
      points, [&](const Point& p) { return std::abs(plane.height(p)); },
      [&](const Point& p) { return orient3d(a, b, points[third], p) != 0; });
  if (fourth >= 0) simplex.push_back(fourth);
  return simplex;
}

std::vector<std::array<int, 3>> hull_triangles(std::span<const Point> points) {
  const std::vector<int> simplex = spanning_points(points);
  if (simplex.size() < 4) return {};
  return Quickhull(points, simplex).triangles();
}

std::vector<std::vector<int>> hull_faces(std::span<const Point> points) {
  const std::vector<int> simplex = spanning_points(points);
  if (simplex.empty()) return {};
  if (simplex.size() < 3) return {simplex};
  if (simplex.size() == 3) return {planar_hull(points, simplex)};
  return Quickhull(points, simplex).faces();
}

std::vector<std::vector<int>> rational_hull_faces(std::span<const ExactPoint> points) {
  const auto first_that = [&](auto&& fits) {
    const auto found = std::find_if(points.begin() + 1, points.end() - 1, fits);
    if (found == points.end() - 1) throw InvariantError("the points of a hull lie in a plane");
    return static_cast<int>(found - points.begin());
  };
  const ExactPoint& a = points.front();
  const ExactPoint& b = points.back();
  const int third = first_that([&](const ExactPoint& p) { return !collinear(a, b, p); });
  const int fourth =
      first_that([&](const ExactPoint& p) { return orient3d(a, b, points[third], p) != 0; });
  const std::vector<Point> rounded = rounded_points(points);
  return Quickhull(rounded, {0, static_cast<int>(points.size()) - 1, third, fourth}, points)
      .faces();
}

}  // namespace vorotide::detail
