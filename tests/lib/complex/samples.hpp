#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <vorotide/lib/complex/complex.hpp>

namespace vorotide::test {

inline Eigen::VectorXd vec(std::initializer_list<double> values) {
  return Eigen::Map<const Eigen::VectorXd>(values.begin(), std::ssize(values));
}

inline Eigen::VectorXd random_vector(std::mt19937& random, int size, double low, double high) {
  Eigen::VectorXd result(size);
  for (double& value : result) value = std::uniform_real_distribution(low, high)(random);
  return result;
}

inline Complex unit_cube(int dimension) {
  return Complex::box(Eigen::VectorXd::Zero(dimension), Eigen::VectorXd::Ones(dimension));
}

/// The unit cube in side^dimension cells.
inline Complex cube_grid(int dimension, int side) {
  Complex grid = unit_cube(dimension);
  for (int axis = 0; axis < dimension; ++axis) {
    for (int k = 1; k < side; ++k) {
      grid.cut({Eigen::VectorXd::Unit(dimension, axis), static_cast<double>(k) / side});
    }
  }
  return grid;
}

/// The unit cube in dimension! simplices.
inline Complex kuhn_cube(int dimension) {
  Eigen::MatrixXd points(dimension, 1 << dimension);
  for (int k = 0; k < points.cols(); ++k) {
    for (int axis = 0; axis < dimension; ++axis) points(axis, k) = (k >> axis) & 1;
  }
  std::vector<int> axes(dimension);
  std::iota(axes.begin(), axes.end(), 0);
  std::vector<Mesh::Index> corners;
  do {
    corners.push_back(0);
    for (const int axis : axes) corners.push_back(corners.back() + (1 << axis));
  } while (std::ranges::next_permutation(axes).found);
  return Complex::simplices(points, corners, dimension);
}

/// The measure of the facets with one cell. A gap between cells would add to it.
inline double boundary_measure(const Complex& complex) {
  double sum = 0;
  for (const Complex::Face facet : complex.faces(complex.dimension() - 1)) {
    if (complex.incident(facet, complex.dimension()).size() == 1) sum += complex.measure(facet);
  }
  return sum;
}

inline double tagged_measure(const Complex& complex, int tag) {
  double sum = 0;
  for (const Complex::Face facet : complex.faces(complex.dimension() - 1)) {
    if (complex.tag(facet) == tag) sum += complex.measure(facet);
  }
  return sum;
}

inline double shortest_edge(const Complex& complex) {
  double shortest = 1e300;
  for (const Complex::Face edge : complex.faces(1)) {
    shortest = std::min(shortest, complex.measure(edge));
  }
  return shortest;
}

}  // namespace vorotide::test
