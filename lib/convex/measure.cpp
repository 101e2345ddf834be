#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/frame.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide {
namespace {

struct Mass {
  /// The measure times the factorial of the dimension. Without that factor it would underflow in
  /// high dimensions.
  double measure = 0;
  /// `measure` times the centroid.
  Eigen::VectorXd moment;
};

/// For a solid in 3D: sums the tetrahedra from the origin, which is a vertex, to a fan of triangles
/// over each facet.
Mass solid_mass(const detail::Shape& shape, const Eigen::MatrixXd& local) {
  double sum = 0;
  Point moment = Point::Zero();
  for (const ConvexBody::Facet& facet : shape.facets) {
    const Point a = local.col(facet.corners[0]);
    for (std::size_t k = 2; k < facet.corners.size(); ++k) {
      const Point b = local.col(facet.corners[k - 1]);
      const Point c = local.col(facet.corners[k]);
      const double part = a.dot(cross(b - a, c - a));
      sum += part;
      moment += part * (a + b + c);
    }
  }
  return {std::max(sum, 0.0), moment / 4};
}

/// Measures a face as the sum of the pyramids from its first vertex over those of its facets that
/// do not contain that vertex. Each face is measured only once, so a cube takes 2^d steps where a
/// triangulation has d! simplices.
class PyramidSum {
 public:
  PyramidSum(const detail::Shape& shape, const Eigen::MatrixXd& local)
      : local_(local), facets_at_(detail::transposed(shape.corner_sets(), shape.point_count())) {}

  Mass mass(const std::vector<int>& face, int dimension) {
    Mass result{0, Eigen::VectorXd::Zero(local_.rows())};
    if (std::ssize(face) <= dimension + 1 || dimension == 0) {
      const detail::Frame frame(spokes(face));
      result.measure = 1;
      for (int k = 0; k < dimension; ++k) result.measure *= frame.heights[k];
      for (const int point : face) result.moment += local_.col(point);
      result.moment *= result.measure / static_cast<double>(face.size());
      return result;
    }
    for (const std::vector<int>& side : far_sides(face)) {
      const Base& base = base_of(side, dimension - 1);
      const Eigen::VectorXd rise = local_.col(face[0]) - local_.col(side[0]);
      const double factor = base.normals.transpose().lazyProduct(rise).norm();
      result.measure += factor * base.mass.measure;
      result.moment += factor / (dimension + 1) *
                       (dimension * base.mass.moment + base.mass.measure * local_.col(face[0]));
    }
    return result;
  }

 private:
  struct Base {
    Mass mass;
    Eigen::MatrixXd normals;
  };

  Eigen::MatrixXd spokes(const std::vector<int>& face) const {
    Eigen::MatrixXd result(local_.rows(), std::ssize(face));
    for (int k = 0; k < std::ssize(face); ++k) {
      result.col(k) = local_.col(face[k]) - local_.col(face[0]);
    }
    return result;
  }

  const Base& base_of(const std::vector<int>& face, int dimension) {
    if (const auto known = bases_.find(face); known != bases_.end()) return known->second;
    numbers_held_ += local_.rows() * (local_.rows() - dimension + 1) + std::ssize(face) + 24;
    if (numbers_held_ > 100'000'000) throw LimitError("the body has too many faces to measure");
    Base base{mass(face, dimension),
              detail::Frame(spokes(face)).axes.rightCols(local_.rows() - dimension)};
    return bases_.emplace(face, std::move(base)).first->second;
  }

  detail::Sets far_sides(const std::vector<int>& face) const {
    std::map<int, std::vector<int>> on_facet;
    for (int k = 0; k < std::ssize(face); ++k) {
      for (const int facet : facets_at_[face[k]]) on_facet[facet].push_back(k);
    }
    detail::Sets parts;
    for (auto& [facet, part] : on_facet) {
      if (part.size() < face.size()) parts.push_back(std::move(part));
    }
    detail::Sets sides;
    for (const int k : detail::maximal_sets(parts, static_cast<int>(face.size()))) {
      if (parts[k][0] == 0) continue;
      for (int& point : parts[k]) point = face[point];
      sides.push_back(std::move(parts[k]));
    }
    return sides;
  }

  const Eigen::MatrixXd& local_;
  detail::Sets facets_at_;
  std::map<std::vector<int>, Base> bases_;
  std::ptrdiff_t numbers_held_ = 0;
};

Mass mass_of(const detail::Shape& shape, const Eigen::MatrixXd& local) {
  if (shape.dimension == 3 && shape.ambient() == 3) return solid_mass(shape, local);
  std::vector<int> all(shape.point_count());
  std::iota(all.begin(), all.end(), 0);
  return PyramidSum(shape, local).mass(all, shape.dimension);
}

}  // namespace

double ConvexBody::volume() const { return dimension() < ambient_dimension() ? 0 : measure(); }

double ConvexBody::measure() const {
  if (is_empty()) return 0;
  if (!is_bounded()) return std::numeric_limits<double>::infinity();
  const auto [unit, local] = shape_->local_points();
  double fraction = mass_of(*shape_, local).measure;
  int exponent = 0;
  for (int k = 1; k <= dimension(); ++k) {
    int step = 0;
    fraction = std::frexp(fraction / k, &step);
    exponent += step + std::ilogb(unit);
  }
  return std::ldexp(fraction, exponent);
}

Eigen::VectorXd ConvexBody::centroid() const {
  if (is_empty()) throw InputError("the empty set has no centroid");
  if (!is_bounded()) throw InputError("an unbounded body has no centroid");
  const auto [unit, local] = shape_->local_points();
  const Mass mass = mass_of(*shape_, local);
  // Rounding the vertices can take all the thickness from a sliver.
  if (mass.measure == 0) return points().rowwise().mean();
  return points().col(0) + mass.moment / mass.measure * unit;
}

}  // namespace vorotide
