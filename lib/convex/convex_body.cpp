#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide {
namespace {

detail::ExactVector checked_row(double head, const Eigen::Ref<const Eigen::VectorXd>& tail,
                                int ambient, const std::string& name) {
  if (tail.size() != ambient) {
    throw InputError(name + " has " + std::to_string(tail.size()) + " coordinates, not " +
                     std::to_string(ambient));
  }
  if (!tail.allFinite() || !std::isfinite(head)) {
    throw InputError(name + " has a number that is not finite");
  }
  return {head, tail};
}

std::vector<detail::ExactVector> checked_rows(std::span<const Hyperplane> planes, int ambient,
                                              const std::string& kind) {
  std::vector<detail::ExactVector> rows;
  rows.reserve(planes.size());
  for (const Hyperplane& plane : planes) {
    rows.push_back(
        checked_row(plane.offset, -plane.normal, ambient, kind + std::to_string(rows.size())));
  }
  return rows;
}

const detail::ConeRows& constraints_of(const ConvexBody& body) {
  return detail::Shape::of(body).exact->get().constraints;
}

ConvexBody without_sources(detail::Shape shape) {
  for (ConvexBody::Facet& facet : shape.facets) facet.source = -1;
  return std::move(shape).into_body();
}

}  // namespace

ConvexBody ConvexBody::from_halfspaces(int ambient_dimension,
                                       std::span<const Hyperplane> halfspaces,
                                       std::span<const Hyperplane> equations) {
  detail::check_ambient_dimension(ambient_dimension);
  return detail::shape_from_constraints({checked_rows(halfspaces, ambient_dimension, "halfspace "),
                                         checked_rows(equations, ambient_dimension, "equation ")},
                                        ambient_dimension)
      .into_body();
}

int ConvexBody::ambient_dimension() const { return shape_->ambient(); }
int ConvexBody::dimension() const { return shape_->dimension; }
const Eigen::MatrixXd& ConvexBody::points() const { return shape_->points; }
const Eigen::MatrixXd& ConvexBody::rays() const { return shape_->rays; }
const Eigen::MatrixXd& ConvexBody::lines() const { return shape_->lines; }
const std::vector<ConvexBody::Facet>& ConvexBody::facets() const { return shape_->facets; }
const std::vector<Hyperplane>& ConvexBody::equations() const { return shape_->equations; }

std::vector<ConvexBody::Edge> ConvexBody::edges() const {
  std::vector<Edge> result;
  const int count = shape_->point_count();
  if (lines().cols() == 1) {
    for (int point = 0; point < count; ++point) result.push_back({Edge::Kind::line, point, 0});
  }
  if (lines().cols() > 0) return result;
  for (const auto& [a, b] : shape_->corner_pairs()) {
    const auto [from, to] = std::minmax(a, b);
    if (to < count) {
      result.push_back({Edge::Kind::segment, from, to});
    } else if (from < count) {
      result.push_back({Edge::Kind::ray, from, to - count});
    }
  }
  return result;
}

BoundingBox ConvexBody::bounding_box() const {
  BoundingBox box = vorotide::bounding_box(points());
  for (int axis = 0; axis < ambient_dimension(); ++axis) {
    const bool along_line = (lines().row(axis).array() != 0).any();
    const double infinity = std::numeric_limits<double>::infinity();
    if (along_line || (rays().row(axis).array() < 0).any()) box.low[axis] = -infinity;
    if (along_line || (rays().row(axis).array() > 0).any()) box.high[axis] = infinity;
  }
  return box;
}

bool ConvexBody::contains(const Eigen::Ref<const Eigen::VectorXd>& point) const {
  const detail::ExactVector exact = checked_row(1, point, ambient_dimension(), "the point");
  const auto& [inequalities, equalities] = constraints_of(*this);
  return std::all_of(inequalities.begin(), inequalities.end(),
                     [&](const auto& row) { return dot_sign(row, exact) >= 0; }) &&
         std::all_of(equalities.begin(), equalities.end(),
                     [&](const auto& row) { return dot_sign(row, exact) == 0; });
}

Mesh ConvexBody::mesh() const {
  const int ambient = ambient_dimension();
  if (ambient != 2 && ambient != 3) {
    throw InputError("a mesh has 2 or 3 dimensions, and the body lies in " +
                     std::to_string(ambient));
  }
  Mesh result;
  result.dimension = ambient;
  if (is_empty()) return result;
  if (!is_bounded()) throw InputError("an unbounded body has no mesh; intersect it with a box");
  if (dimension() < ambient) throw InputError("a flat body has no mesh");
  result.points.assign(points().cols(), Point::Zero());
  for (int k = 0; k < vertex_count(); ++k) {
    std::copy_n(&points()(0, k), ambient, result.points[k].data());
  }
  for (const Facet& facet : facets()) {
    result.cell_faces.push_back(result.face_count());
    result.face_points.insert(result.face_points.end(), facet.corners.begin(), facet.corners.end());
    result.face_offsets.push_back(std::ssize(result.face_points));
    const bool fits = facet.source <= std::numeric_limits<int>::max();
    result.face_sides.push_back({.owner = 0, .tag = fits ? static_cast<int>(facet.source) : -1});
  }
  result.cell_offsets.push_back(result.face_count());
  return result;
}

ConvexBody ConvexBody::slice(const Hyperplane& plane) const {
  const int ambient = ambient_dimension();
  detail::ConeRows rows = constraints_of(*this);
  rows.two_way.push_back(checked_row(plane.offset, -plane.normal, ambient, "the plane"));
  return without_sources(detail::shape_from_constraints(std::move(rows), ambient));
}

ConvexBody intersect(std::span<const ConvexBody> bodies) {
  if (bodies.empty()) throw InputError("an intersection needs at least one body");
  const int ambient = bodies[0].ambient_dimension();
  detail::ConeRows rows;
  for (const ConvexBody& body : bodies) {
    if (body.ambient_dimension() != ambient) {
      throw InputError("bodies in " + std::to_string(ambient) + " and " +
                       std::to_string(body.ambient_dimension()) +
                       " dimensions cannot be intersected");
    }
    const detail::ConeRows& more = constraints_of(body);
    rows.one_way.insert(rows.one_way.end(), more.one_way.begin(), more.one_way.end());
    rows.two_way.insert(rows.two_way.end(), more.two_way.begin(), more.two_way.end());
  }
  return without_sources(detail::shape_from_constraints(std::move(rows), ambient));
}

ConvexBody intersect(const ConvexBody& a, const ConvexBody& b) {
  return intersect(std::array{a, b});
}

}  // namespace vorotide
