#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vorotide/lib/convex/convex_body.hpp>
#include <vorotide/lib/convex/double_description.hpp>

namespace vorotide::detail {

constexpr int largest_ambient_dimension = 256;

/// A polyhedron in whole numbers: inequalities and equations, and points, rays and lines. The empty
/// set has the one inequality 0 <= -1.
struct ExactRows {
  ConeRows constraints, generators;
};

/// Exact rows that are worked out when they are first needed: most hulls never need them.
class LazyExactRows {
 public:
  explicit LazyExactRows(ExactRows rows) : rows_(std::move(rows)) {}
  explicit LazyExactRows(std::function<ExactRows()> make) : make_(std::move(make)) {}
  const ExactRows& get() const;

 private:
  mutable std::mutex mutex_;
  mutable std::function<ExactRows()> make_;
  mutable ExactRows rows_;
};

/// What a ConvexBody holds.
struct Shape {
  explicit Shape(int ambient) : points(ambient, 0), rays(ambient, 0), lines(ambient, 0) {}

  static const Shape& of(const ConvexBody& body) { return *body.shape_; }
  /// Throws LimitError if a coordinate has overflowed.
  ConvexBody into_body() &&;

  int ambient() const { return static_cast<int>(points.rows()); }
  int point_count() const { return static_cast<int>(points.cols()); }
  int corner_count() const { return static_cast<int>(points.cols() + rays.cols()); }

  /// The corners of each facet. If there are rays, a last set holds all the rays, as the facet at
  /// infinity.
  Sets corner_sets() const;
  /// The pairs of corners that an edge joins, including the edges at infinity between two rays.
  std::vector<std::pair<int, int>> corner_pairs() const;
  /// Returns a power of two near the extent of the points, and the points relative to the first
  /// one, divided by that power.
  std::pair<double, Eigen::MatrixXd> local_points() const;

  int dimension = -1;
  Eigen::MatrixXd points, rays, lines;
  std::vector<ConvexBody::Facet> facets;
  std::vector<Hyperplane> equations;
  std::shared_ptr<const LazyExactRows> exact;
  /// Whether files should show the exact rows rather than the rounded ones.
  bool rational = false;
};

/// Throws unless a body may have that many coordinates.
void check_ambient_dimension(Eigen::Index ambient);

/// A facet's source is its place in rows.one_way.
Shape shape_from_constraints(ConeRows rows, int ambient);
Shape shape_from_generators(const ConeRows& rows, int ambient);

}  // namespace vorotide::detail
