#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/boundary_order.hpp>
#include <vorotide/lib/convex/frame.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide {
namespace {

using detail::Sets;
using detail::Shape;

/// Flattens a thin body to `rank` dimensions. It takes the hull of the points projected onto the
/// first `rank` axes of the frame, and gives the hull's vertices their original positions.
Shape flattened(const Shape& shape, const detail::Frame& frame, int rank, double tolerance) {
  Shape flat(shape.ambient());
  flat.dimension = rank;
  flat.exact = shape.exact;
  flat.points = shape.points.col(0);
  for (int k = rank; k < shape.ambient(); ++k) {
    flat.equations.push_back({frame.axes.col(k), frame.axes.col(k).dot(shape.points.col(0))});
  }
  if (rank == 0) return flat;

  const Eigen::MatrixXd along = frame.axes.leftCols(rank);
  const Eigen::MatrixXd offsets = shape.points.colwise() - shape.points.col(0);
  const Eigen::MatrixXd seen = along.transpose().lazyProduct(offsets);
  const ConvexBody hull = ConvexBody::hull(seen).merged(tolerance);
  if (hull.dimension() < rank) return flattened(shape, frame, hull.dimension(), tolerance);

  const auto column = [&](const Eigen::MatrixXd& matrix, int k) {
    return std::vector(&matrix(0, k), &matrix(0, k) + rank);
  };
  std::map<std::vector<double>, int> original;
  for (int k = 0; k < shape.point_count(); ++k) original.emplace(column(seen, k), k);
  flat.points.resize(shape.ambient(), hull.vertex_count());
  for (int k = 0; k < flat.point_count(); ++k) {
    flat.points.col(k) = shape.points.col(original.at(column(hull.points(), k)));
  }
  for (const ConvexBody::Facet& facet : hull.facets()) {
    const Eigen::VectorXd normal = along.lazyProduct(facet.plane.normal);
    flat.facets.push_back({{normal, normal.dot(flat.points.col(facet.corners[0]))}, facet.corners});
  }
  if (!detail::order_boundary(flat)) throw InvariantError("a flattened body does not close");
  return flat;
}

Sets neighbors_of(const Shape& shape) {
  Sets neighbors(shape.corner_count());
  for (const auto& [a, b] : shape.corner_pairs()) {
    neighbors[a].push_back(b);
    neighbors[b].push_back(a);
  }
  return neighbors;
}

/// Adds to each facet's set the points within `reach` of its plane and the rays within `angle`. The
/// body is convex, so a search along edges from the facet finds them all. Returns whether any facet
/// gained a corner.
bool widen_facets(const Shape& shape, const Sets& neighbors, double reach, double angle,
                  Sets& sets) {
  bool gained = false;
  std::vector<int> seen_by(shape.corner_count(), -1);
  for (int index = 0; index < std::ssize(shape.facets); ++index) {
    const Eigen::VectorXd& normal = shape.facets[index].plane.normal;
    std::vector<int>& set = sets[index];
    const std::size_t before = set.size();
    const auto anchor = shape.points.col(set[0]);
    for (const int corner : set) seen_by[corner] = index;
    for (std::size_t i = 0; i < set.size(); ++i) {
      for (const int other : neighbors[set[i]]) {
        if (std::exchange(seen_by[other], index) == index) continue;
        const int ray = other - shape.point_count();
        if (ray < 0 ? normal.dot(anchor - shape.points.col(other)) <= reach
                    : -normal.dot(shape.rays.col(ray)) <= angle) {
          set.push_back(other);
        }
      }
    }
    std::sort(set.begin(), set.end());
    gained |= set.size() > before;
  }
  return gained;
}

/// A necessary condition for a polytope of dimension d: it has more than d corners, each corner has
/// at least d neighbours, and each facet at least d corners.
bool has_enough_contacts(const Shape& shape) {
  const auto rank = static_cast<std::size_t>(shape.dimension - shape.lines.cols());
  const Sets sets = shape.corner_sets();
  const Sets neighbors = neighbors_of(shape);
  const auto enough = [&](const std::vector<int>& set) { return set.size() >= rank; };
  return neighbors.size() > rank && std::all_of(neighbors.begin(), neighbors.end(), enough) &&
         std::all_of(sets.begin(), sets.begin() + std::ssize(shape.facets), enough);
}

/// Makes a shape from the widened corner sets of the facets. It drops each corner whose facets all
/// hold one other corner, and each facet whose corners all lie in one other facet. Returns nothing
/// if the result is no valid polyhedron.
std::optional<Shape> reduced(const Shape& shape, const Sets& sets) {
  const int count = shape.corner_count();
  const std::vector<int> corners =
      detail::maximal_sets(detail::transposed(sets, count), static_cast<int>(sets.size()));
  std::vector<int> all(shape.facets.size());
  std::iota(all.begin(), all.end(), 0);
  const Sets kept = detail::restricted(sets, all, corners, count);

  Shape result = shape;
  result.rational = false;
  const auto points =
      std::lower_bound(corners.begin(), corners.end(), shape.point_count()) - corners.begin();
  result.points.resize(shape.ambient(), points);
  result.rays.resize(shape.ambient(), std::ssize(corners) - points);
  for (int k = 0; k < points; ++k) result.points.col(k) = shape.points.col(corners[k]);
  for (int k = 0; k < result.rays.cols(); ++k) {
    result.rays.col(k) = shape.rays.col(corners[points + k] - shape.point_count());
  }
  result.facets.clear();
  for (const int k : detail::maximal_sets(kept, result.corner_count())) {
    if (kept[k].empty() || kept[k][0] >= points || kept[k].size() == corners.size()) return {};
    result.facets.push_back({shape.facets[k].plane, kept[k], shape.facets[k].source});
  }
  if (!has_enough_contacts(result) || !detail::order_boundary(result)) return {};
  return result;
}

}  // namespace

ConvexBody ConvexBody::merged(double tolerance) const {
  if (!(tolerance >= 0 && tolerance < 1)) {
    throw InputError("the tolerance must be at least 0 and below 1");
  }
  if (tolerance == 0 || facets().empty()) return *this;
  const auto [unit, local] = shape_->local_points();
  const double farthest = points().cwiseAbs().maxCoeff();
  const double extent = unit * (local.rowwise().maxCoeff() - local.rowwise().minCoeff()).norm();
  // The vertices of a cone may all coincide, so their extent alone cannot serve as the size of an
  // unbounded body.
  const double size = is_bounded() ? extent : std::max(extent, farthest);
  double reach = std::max(tolerance * size, 0x1p-50 * farthest);

  if (is_bounded()) {
    const detail::Frame frame(local);
    const auto rank = static_cast<int>((frame.heights.array() > reach / unit).count());
    if (rank < dimension()) return flattened(*shape_, frame, rank, tolerance).into_body();
  }

  const Sets neighbors = neighbors_of(*shape_);
  for (double angle = tolerance; angle > 1e-17 || reach > 1e-17 * farthest;
       angle /= 8, reach /= 8) {
    Sets sets = shape_->corner_sets();
    if (!widen_facets(*shape_, neighbors, reach, angle, sets)) break;
    if (std::optional<Shape> result = reduced(*shape_, sets)) return std::move(*result).into_body();
  }
  return *this;
}

}  // namespace vorotide
