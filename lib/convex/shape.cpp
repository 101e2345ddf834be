#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/boundary_order.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide::detail {
namespace {

ExactVector without_components(ExactVector vector, const std::vector<ExactVector>& orthogonal) {
  for (const ExactVector& other : orthogonal) vector = slide_onto(other, vector, other, 1);
  return vector;
}

/// Gram-Schmidt on the entries after the first.
std::vector<ExactVector> made_orthogonal(const std::vector<ExactVector>& vectors) {
  std::vector<ExactVector> result;
  result.reserve(vectors.size());
  for (const ExactVector& vector : vectors) result.push_back(without_components(vector, result));
  return result;
}

bool has_point(const ConeRows& generators) {
  return !std::all_of(generators.one_way.begin(), generators.one_way.end(),
                      [](const ExactVector& row) { return row.is_direction(); });
}

Shape empty_shape(int ambient) {
  Shape shape(ambient);
  shape.exact = std::make_shared<LazyExactRows>(
      ExactRows{.constraints = {.one_way = {-ExactVector::axis(ambient + 1, 0)}}});
  return shape;
}

/// Makes the shape from exact rows, none of which may be redundant. `incidence` lists the
/// generators that lie on each inequality.
Shape rounded_shape(ExactRows rows, const Sets& incidence, const std::vector<int>& sources,
                    int ambient) {
  Shape shape(ambient);
  const std::vector<ExactVector> equations = made_orthogonal(rows.constraints.two_way);
  const std::vector<ExactVector> lines = made_orthogonal(rows.generators.two_way);
  shape.dimension = ambient - static_cast<int>(equations.size());
  for (const ExactVector& equation : equations) shape.equations.push_back(equation.plane());
  shape.lines.resize(ambient, std::ssize(lines));
  for (int k = 0; k < std::ssize(lines); ++k) shape.lines.col(k) = lines[k].direction();

  const std::vector<ExactVector>& generators = rows.generators.one_way;
  const int count = static_cast<int>(generators.size());
  std::vector<int> corners(count);
  std::iota(corners.begin(), corners.end(), 0);
  const auto point_count =
      std::stable_partition(corners.begin(), corners.end(),
                            [&](int k) { return !generators[k].is_direction(); }) -
      corners.begin();
  shape.points.resize(ambient, point_count);
  shape.rays.resize(ambient, count - point_count);
  for (int k = 0; k < count; ++k) {
    const ExactVector corner = without_components(generators[corners[k]], lines);
    if (k < point_count) {
      shape.points.col(k) = corner.point();
    } else {
      shape.rays.col(k - point_count) = corner.direction();
    }
  }

  // The inequality with no point on it is the facet at infinity.
  std::vector<int> finite;
  for (int row = 0; row < std::ssize(incidence); ++row) {
    if (!std::all_of(incidence[row].begin(), incidence[row].end(),
                     [&](int k) { return generators[k].is_direction(); })) {
      finite.push_back(row);
    }
  }
  Sets sets = restricted(incidence, finite, corners, count);
  std::vector<ExactVector> inequalities;
  for (std::size_t k = 0; k < finite.size(); ++k) {
    inequalities.push_back(std::move(rows.constraints.one_way[finite[k]]));
    shape.facets.push_back({without_components(inequalities.back(), equations).plane(),
                            std::move(sets[k]), sources.empty() ? -1 : sources[finite[k]]});
  }
  rows.constraints.one_way = std::move(inequalities);
  shape.exact = std::make_shared<LazyExactRows>(std::move(rows));
  if (!order_boundary(shape)) throw InvariantError("the facets of a convex body do not close");
  return shape;
}

}  // namespace

const ExactRows& LazyExactRows::get() const {
  const std::lock_guard lock(mutex_);
  if (make_) {
    rows_ = make_();
    make_ = nullptr;
  }
  return rows_;
}

ConvexBody Shape::into_body() && {
  if (!points.allFinite()) throw LimitError("a vertex lies beyond the range of doubles");
  return ConvexBody(std::make_shared<const Shape>(std::move(*this)));
}

Sets Shape::corner_sets() const {
  Sets sets;
  sets.reserve(facets.size() + 1);
  for (const ConvexBody::Facet& facet : facets) {
    sets.push_back(facet.corners);
    std::sort(sets.back().begin(), sets.back().end());
  }
  if (rays.cols() > 0) {
    sets.emplace_back(rays.cols());
    std::iota(sets.back().begin(), sets.back().end(), point_count());
  }
  return sets;
}

std::vector<std::pair<int, int>> Shape::corner_pairs() const {
  return adjacent_pairs(transposed(corner_sets(), corner_count()),
                        dimension - static_cast<int>(lines.cols()));
}

std::pair<double, Eigen::MatrixXd> Shape::local_points() const {
  const Eigen::MatrixXd offsets = points.colwise() - points.col(0);
  const double extent = offsets.cwiseAbs().maxCoeff();
  const double unit = std::isnormal(extent) ? std::ldexp(1.0, std::ilogb(extent)) : 1;
  return {unit, offsets / unit};
}

void check_ambient_dimension(Eigen::Index ambient) {
  if (ambient < 1) throw InputError("a convex body needs at least one coordinate");
  if (ambient > largest_ambient_dimension) {
    throw LimitError(std::to_string(ambient) + " dimensions are more than the limit of " +
                     std::to_string(largest_ambient_dimension));
  }
}

Shape shape_from_constraints(ConeRows rows, int ambient) {
  rows.one_way.push_back(ExactVector::axis(ambient + 1, 0));
  DoubleDescription cone = describe_cone(rows, ambient + 1);
  if (!has_point(cone.dual)) return empty_shape(ambient);
  return rounded_shape({std::move(cone.given), std::move(cone.dual)}, cone.incidence, cone.sources,
                       ambient);
}

Shape shape_from_generators(const ConeRows& rows, int ambient) {
  if (!has_point(rows)) return empty_shape(ambient);
  DoubleDescription cone = describe_cone(rows, ambient + 1);
  const Sets incidence = transposed(cone.incidence, static_cast<int>(cone.dual.one_way.size()));
  return rounded_shape({std::move(cone.dual), std::move(cone.given)}, incidence, {}, ambient);
}

}  // namespace vorotide::detail
