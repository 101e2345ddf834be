#pragma once

#include <array>
#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/relax/size_field.hpp>

namespace vorotide::detail {

/// A size field that repeats with the box and has its values checked.
class Density {
 public:
  /// Keeps references to both.
  Density(const Domain& domain, const SizeField& size);

  bool is_uniform() const { return !size_; }
  /// The size at a point. Throws InputError unless it is from 1e-50 to 1e50, the range in which its
  /// powers are finite.
  double size(const Point& point) const;
  /// 1 / size^power.
  double operator()(const Point& point, int power) const;

 private:
  const Domain& domain_;
  const SizeField& size_;
  std::array<Point, 3> dual_;
};

}  // namespace vorotide::detail
