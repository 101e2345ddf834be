#pragma once

#include <span>
#include <string>
#include <vector>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::cli {

struct Bounds {
  int dimension = 3;
  Point low = Point::Zero();
  Point high = Point::Zero();

  /// The bounds in the order in which --box takes them.
  std::vector<double> numbers() const;
  std::string text() const;
  /// Returns the bounds with `margin` added on every side.
  Bounds widened(double margin) const;
};

Bounds tight_bounds(std::span<const Point> points, int dimension);
/// The points' bounds with half their mean spacing added on every side, so that a grid gets equal
/// cells. The result has a positive extent along every axis, whatever the points.
Bounds padded_bounds(std::span<const Point> points, int dimension);
/// The same for `count` points with these tight bounds.
Bounds padded_bounds(Bounds tight, std::size_t count);

}  // namespace vorotide::cli
