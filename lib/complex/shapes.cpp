#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vorotide/lib/complex/complex_state.hpp>
#include <vorotide/lib/predicates/determinant.hpp>

namespace vorotide {
namespace {

/// Builds the faces of a box. A face is named by one digit for each axis: 0 if it lies on the low
/// side, 1 if on the high side, and 2 if it extends along that axis.
class BoxFaces {
 public:
  BoxFaces(detail::IncidenceGraph& graph, const Eigen::VectorXd& low, const Eigen::VectorXd& high)
      : graph_(graph), low_(low), high_(high) {}

  detail::NodeId face(std::vector<int> digits) {
    if (const auto found = made_.find(digits); found != made_.end()) return found->second;
    std::vector<detail::Link> boundary;
    detail::IncidenceGraph::Label label = {0};
    int k = 0;
    for (int axis = 0; axis < graph_.space(); ++axis) {
      if (digits[axis] != 2) {
        label.tag = 2 * axis + digits[axis];
        continue;
      }
      for (const int end : {0, 1}) {
        digits[axis] = end;
        boundary.emplace_back(face(digits), (k + end) % 2 == 0);
      }
      digits[axis] = 2;
      ++k;
    }
    if (k + 1 != graph_.dimension()) label.tag = -1;
    const detail::NodeId id = graph_.add(k, boundary, label);
    for (int axis = 0; k == 0 && axis < graph_.space(); ++axis) {
      graph_.values(id)[axis] = (digits[axis] == 0 ? low_ : high_)[axis];
    }
    return made_[digits] = id;
  }

 private:
  detail::IncidenceGraph& graph_;
  const Eigen::VectorXd& low_;
  const Eigen::VectorXd& high_;
  std::map<std::vector<int>, detail::NodeId> made_;
};

class SimplexFaces {
 public:
  SimplexFaces(detail::IncidenceGraph& graph, const Eigen::MatrixXd& points)
      : graph_(graph), points_(points) {}

  /// The oriented facets of the simplex with these corners, which must be sorted.
  std::vector<detail::Link> boundary(const std::vector<Mesh::Index>& corners, bool reversed) {
    std::vector<detail::Link> links;
    for (std::size_t i = 0; corners.size() > 1 && i < corners.size(); ++i) {
      std::vector<Mesh::Index> others = corners;
      others.erase(others.begin() + i);
      links.emplace_back(face(others), (i % 2 == 1) != reversed);
    }
    return links;
  }

 private:
  detail::NodeId face(const std::vector<Mesh::Index>& corners) {
    if (const auto found = made_.find(corners); found != made_.end()) return found->second;
    const int k = static_cast<int>(corners.size()) - 1;
    const detail::NodeId id = graph_.add(k, boundary(corners, false), {});
    if (k == 0) std::copy_n(points_.col(corners[0]).data(), graph_.space(), graph_.values(id));
    return made_[corners] = id;
  }

  detail::IncidenceGraph& graph_;
  const Eigen::MatrixXd& points_;
  std::map<std::vector<Mesh::Index>, detail::NodeId> made_;
};

/// Returns 1 if the simplex is positively oriented with its corners in sorted order, -1 if it is
/// negatively oriented, and 0 if it is flat. For a simplex of lower dimension than the space, the
/// order in which the corners were given counts as positive.
int simplex_sign(const Eigen::MatrixXd& points, std::span<const Mesh::Index> given,
                 std::span<const Mesh::Index> rising) {
  if (std::ranges::adjacent_find(rising) != rising.end()) return 0;
  if (std::ssize(given) <= points.rows()) {
    int sign = 1;
    for (std::size_t i = 0; i < given.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) sign = given[j] > given[i] ? -sign : sign;
    }
    return sign;
  }
  std::vector<double> entries;
  for (const Mesh::Index corner : rising) {
    entries.push_back(1);
    entries.insert(entries.end(), points.col(corner).begin(), points.col(corner).end());
  }
  return detail::determinant_sign(entries, static_cast<int>(rising.size()));
}

}  // namespace

Complex Complex::box(const Eigen::VectorXd& low, const Eigen::VectorXd& high) {
  if (low.size() != high.size() || !(low.array() < high.array()).all() ||
      !(low.array() >= -1e60).all() || !(high.array() <= 1e60).all()) {
    throw InputError("a box needs two corners within 1e60, the first lower along every axis");
  }
  const int dimension = static_cast<int>(low.size());
  detail::IncidenceGraph graph(dimension, dimension);
  BoxFaces(graph, low, high).face(std::vector<int>(dimension, 2));
  return Complex(State(std::move(graph), {}, 1));
}

Complex Complex::simplices(const Eigen::MatrixXd& points, std::span<const Mesh::Index> corners,
                           int dimension) {
  detail::IncidenceGraph graph(dimension, static_cast<int>(points.rows()));
  const std::size_t size = dimension + 1;
  if (dimension == 0 || corners.size() % size != 0) {
    throw InputError(
        fmt::format("{} corners make no simplices of dimension {}, which is at least 1",
                    corners.size(), dimension));
  }
  if (!(points.array().abs() <= 1e60).all()) {
    throw InputError("a point is not finite, or beyond 1e60");
  }
  SimplexFaces faces(graph, points);
  const auto count = static_cast<std::int32_t>(corners.size() / size);
  for (std::int32_t cell = 0; cell < count; ++cell) {
    const auto given = corners.subspan(cell * size, size);
    std::vector<Mesh::Index> rising(given.begin(), given.end());
    std::ranges::sort(rising);
    if (rising.front() < 0 || rising.back() >= points.cols()) {
      throw InputError(fmt::format("simplex {} has a corner that is no point", cell));
    }
    const int sign = simplex_sign(points, given, rising);
    if (sign == 0) throw InputError(fmt::format("simplex {} is flat", cell));
    const std::vector<detail::Link> boundary = faces.boundary(rising, sign < 0);
    for (const detail::Link facet : boundary) {
      const auto others = graph.cofaces(dimension - 1, facet.id());
      if (dimension == graph.space() &&
          std::ranges::contains(others, facet.negative(), &detail::Link::negative)) {
        throw InputError(fmt::format("simplex {} overlaps an earlier one", cell));
      }
    }
    graph.add(dimension, boundary, {cell});
  }
  return Complex(State(std::move(graph), {}, count));
}

}  // namespace vorotide
