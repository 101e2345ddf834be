#include <algorithm>
#include <vorotide/lib/convex/shape.hpp>
#include <vorotide/lib/polytope/body_of_set.hpp>

namespace vorotide::detail {
namespace {

Shape shape_within(const std::vector<Halfspace>& halfspaces) {
  ConeRows rows;
  for (const Halfspace& side : halfspaces) rows.one_way.emplace_back(side.offset, -side.normal);
  return shape_from_constraints(std::move(rows), 3);
}

/// Merges the vertices that are joined by edges of zero length into one point each. Fills `points`,
/// and returns the index of each vertex's point.
std::vector<int> contract_ties(const HalfspaceSet& set, Eigen::MatrixXd& points) {
  const Skeleton& skeleton = set.skeleton();
  std::vector<int> point_of(skeleton.bound(), -1);
  points.resize(3, skeleton.size());
  int count = 0;
  std::vector<Skeleton::Index> tied;
  for (Skeleton::Index seed = 0; seed < skeleton.bound(); ++seed) {
    if (!skeleton.alive(seed) || point_of[seed] >= 0) continue;
    points.col(count) = set.position(seed);
    point_of[seed] = count;
    for (tied = {seed}; !tied.empty();) {
      const Skeleton::Index vertex = tied.back();
      tied.pop_back();
      for (Skeleton::Index k = 0; k < 3; ++k) {
        const Skeleton::Index other = skeleton[vertex].next[k];
        if (point_of[other] < 0 &&
            set.verdict(vertex, set.plane_ahead(vertex, k)).level == Verdict::Level::tie) {
          point_of[other] = count;
          tied.push_back(other);
        }
      }
    }
    ++count;
  }
  points.conservativeResize(3, count);
  return point_of;
}

/// The shape of a bounded set. It has fewer than four facets if the set is flat.
Shape bounded_shape(const HalfspaceSet& set, const std::vector<Skeleton::Index>& faces) {
  Shape shape(3);
  shape.dimension = 3;
  const std::vector<int> point_of = contract_ties(set, shape.points);
  std::vector<int> cycle;
  for (const Skeleton::Index slot : faces) {
    cycle.clear();
    set.for_each_on_face(slot, [&](Skeleton::Index vertex) { cycle.push_back(point_of[vertex]); });
    cycle.erase(std::unique(cycle.begin(), cycle.end()), cycle.end());
    if (cycle.front() == cycle.back()) cycle.pop_back();
    if (cycle.size() < 3) continue;
    const auto& [normal, offset] = set.plane(slot).halfspace;
    const double length = normal.stableNorm();
    shape.facets.push_back(
        {{normal / length, offset / length}, cycle, static_cast<std::int64_t>(set.id(slot))});
  }
  return shape;
}

}  // namespace

ConvexBody body_of(const HalfspaceSet& set) {
  if (set.is_empty()) return shape_from_generators({}, 3).into_body();
  std::vector<Skeleton::Index> faces;
  std::vector<Halfspace> halfspaces;
  for (Skeleton::Index slot = HalfspaceSet::far_planes; slot < set.slot_count(); ++slot) {
    if (set.role(slot) != HalfspaceSet::Role::face) continue;
    faces.push_back(slot);
    halfspaces.push_back(set.plane(slot).halfspace);
  }
  if (set.is_bounded()) {
    if (Shape shape = bounded_shape(set, faces); shape.facets.size() >= 4) {
      shape.exact = std::make_shared<LazyExactRows>(
          [sides = std::move(halfspaces)] { return shape_within(sides).exact->get(); });
      return std::move(shape).into_body();
    }
  }
  // An unbounded or flat set goes to the general method, which finds its lines, equations and
  // parallel rays. Only the halfspaces that have faces are passed on.
  Shape shape = shape_within(halfspaces);
  for (ConvexBody::Facet& facet : shape.facets) {
    facet.source = static_cast<std::int64_t>(set.id(faces[facet.source]));
  }
  return std::move(shape).into_body();
}

}  // namespace vorotide::detail
