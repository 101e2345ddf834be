#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::test {

using Rational3 = std::array<mpq_class, 3>;

inline Rational3 rational(const Point& p) { return {p[0], p[1], p[2]}; }
inline mpq_class inner(const Rational3& a, const Rational3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Rational3 outer(const Rational3& a, const Rational3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline Point rounded(const Rational3& p) { return {p[0].get_d(), p[1].get_d(), p[2].get_d()}; }

/// Tries every three planes, in rational numbers.
inline std::set<Rational3> all_vertices(const std::vector<Halfspace>& sides) {
  std::vector<Rational3> normals;
  normals.reserve(sides.size());
  for (const Halfspace& side : sides) normals.push_back(rational(side.normal));
  std::set<Rational3> vertices;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Rational3 ij = outer(normals[i], normals[j]);
      for (std::size_t k = 0; k < j; ++k) {
        const mpq_class determinant = inner(ij, normals[k]);
        if (determinant == 0) continue;
        const Rational3 jk = outer(normals[j], normals[k]);
        const Rational3 ki = outer(normals[k], normals[i]);
        Rational3 x;
        for (int c = 0; c < 3; ++c) {
          x[c] = (sides[i].offset * jk[c] + sides[j].offset * ki[c] + sides[k].offset * ij[c]) /
                 determinant;
        }
        std::size_t held = 0;
        while (held < sides.size() && inner(normals[held], x) <= sides[held].offset) ++held;
        if (held == sides.size()) vertices.insert(x);
      }
    }
  }
  return vertices;
}

/// The directions along two planes that leave no halfspace, with coordinates of total size 1.
inline std::set<Rational3> all_edge_directions(const std::vector<Halfspace>& sides) {
  std::set<Rational3> directions;
  for (const Halfspace& a : sides) {
    for (const Halfspace& b : sides) {
      Rational3 along = outer(rational(a.normal), rational(b.normal));
      const mpq_class size = abs(along[0]) + abs(along[1]) + abs(along[2]);
      const auto holds = [&](const Halfspace& c) { return inner(rational(c.normal), along) <= 0; };
      if (size == 0 || !std::all_of(sides.begin(), sides.end(), holds)) continue;
      for (mpq_class& entry : along) entry /= size;
      directions.insert(along);
    }
  }
  return directions;
}

/// Whether the lists hold the same points, in any order.
inline bool same_points(std::vector<Point> a, const std::vector<Point>& b) {
  for (const Point& p : b) {
    const auto twin = std::find_if(a.begin(), a.end(), [&](const Point& q) {
      return (p - q).cwiseAbs().maxCoeff() <= 1e-12 * p.cwiseAbs().maxCoeff();
    });
    if (twin == a.end()) return false;
    a.erase(twin);
  }
  return a.empty();
}

inline std::vector<Point> columns_of(const Eigen::MatrixXd& matrix) {
  std::vector<Point> points(matrix.cols());
  for (Eigen::Index k = 0; k < matrix.cols(); ++k) points[k] = matrix.col(k);
  return points;
}

}  // namespace vorotide::test
