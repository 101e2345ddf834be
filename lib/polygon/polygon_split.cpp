#include <algorithm>
#include <cmath>
#include <string>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/polygon/polygon_split.hpp>
#include <vorotide/lib/predicates/determinant.hpp>

// After D. Eberly, "Clip a Convex Polygon by a Hyperplane" (2019).
namespace vorotide {
namespace {

using Columns = Eigen::Ref<const Eigen::MatrixXd>;

std::vector<double> vertex_heights(const Columns& polygon, const Hyperplane& plane) {
  if (polygon.cols() < 3 || polygon.rows() < 2) {
    throw InputError("a polygon needs 3 or more columns of 2 or more coordinates");
  }
  if (plane.normal.size() != polygon.rows()) {
    throw InputError("the polygon has " + std::to_string(polygon.rows()) +
                     " coordinates and the hyperplane " + std::to_string(plane.normal.size()));
  }
  if (!polygon.allFinite() || !plane.normal.allFinite() || !std::isfinite(plane.offset)) {
    throw InputError("the polygon or the hyperplane has a number that is not finite");
  }
  if ((plane.normal.array() == 0).all()) throw InputError("the hyperplane's normal is zero");
  const auto size = static_cast<std::size_t>(polygon.rows());
  std::vector<double> heights(polygon.cols());
  for (Eigen::Index k = 0; k < polygon.cols(); ++k) {
    heights[k] = detail::plane_height({plane.normal.data(), size}, plane.offset,
                                      {polygon.col(k).data(), size});
  }
  return heights;
}

PolygonConfiguration configuration_of(const std::vector<double>& heights) {
  using enum PolygonConfiguration;
  const auto [lowest, highest] = std::minmax_element(heights.begin(), heights.end());
  const auto zeros = std::count(heights.begin(), heights.end(), 0.0);
  if (*highest > 0 && *lowest < 0) return split;
  if (*highest > 0)
    return zeros == 0 ? positive_strict : zeros == 1 ? positive_vertex : positive_edge;
  if (*lowest < 0)
    return zeros == 0 ? negative_strict : zeros == 1 ? negative_vertex : negative_edge;
  return contained;
}

/// The first and the last vertex in the hyperplane, going round from one that is not.
Eigen::MatrixXd touching_ends(const Columns& polygon, const std::vector<double>& heights) {
  const auto count = polygon.cols();
  const auto start = std::find_if(heights.begin(), heights.end(), [](double h) { return h != 0; }) -
                     heights.begin();
  Eigen::MatrixXd ends(polygon.rows(), 2);
  int found = 0;
  for (auto k = start; k < start + count; ++k) {
    if (heights[k % count] == 0) ends.col(std::min(found++, 1)) = polygon.col(k % count);
  }
  return ends.leftCols(std::min(found, 2));
}

/// Interpolates from the end nearer the hyperplane, so that the two polygons along an edge get the
/// same point whichever way they run.
Eigen::VectorXd crossing(const Columns& polygon, const std::vector<double>& heights, int a, int b) {
  if (std::abs(heights[a]) > std::abs(heights[b])) std::swap(a, b);
  const double ratio = std::abs(heights[a] / heights[b]);
  if (ratio == 1) return polygon.col(a) / 2 + polygon.col(b) / 2;
  return polygon.col(a) + ratio / (1 + ratio) * (polygon.col(b) - polygon.col(a));
}

void split_in_two(const Columns& polygon, const std::vector<double>& heights,
                  PolygonSplit& result) {
  const int count = static_cast<int>(polygon.cols());
  const auto wrap = [&](int k) { return (k + 2 * count) % count; };
  const auto farthest = std::max_element(
      heights.begin(), heights.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  const double sign = *farthest > 0 ? 1 : -1;
  int first = static_cast<int>(farthest - heights.begin());
  int last = first;
  while (sign * heights[wrap(first - 1)] >= 0) --first;
  while (sign * heights[wrap(last + 1)] >= 0) ++last;

  result.intersection.resize(polygon.rows(), 2);
  result.intersection.col(0) = crossing(polygon, heights, wrap(first), wrap(first - 1));
  result.intersection.col(1) = crossing(polygon, heights, wrap(last), wrap(last + 1));
  const auto part = [&](int entry, int from, int to) {
    Eigen::MatrixXd columns(polygon.rows(), to - from + 3);
    columns.col(0) = result.intersection.col(entry);
    for (int k = from; k <= to; ++k) columns.col(k - from + 1) = polygon.col(wrap(k));
    columns.col(to - from + 2) = result.intersection.col(1 - entry);
    return columns;
  };
  // If the first or last vertex of the run lies in the hyperplane, it is the crossing point itself,
  // and must not be listed twice.
  result.positive = part(0, first + (heights[wrap(first)] == 0 ? 1 : 0),
                         last - (heights[wrap(last)] == 0 ? 1 : 0));
  result.negative = part(1, last + 1, first - 1 + count);
  if (sign < 0) result.positive.swap(result.negative);
}

}  // namespace

PolygonConfiguration classify_polygon(const Columns& polygon, const Hyperplane& plane) {
  return configuration_of(vertex_heights(polygon, plane));
}

PolygonSplit split_polygon(const Columns& polygon, const Hyperplane& plane) {
  const std::vector<double> heights = vertex_heights(polygon, plane);
  const Eigen::MatrixXd nothing(polygon.rows(), 0);
  PolygonSplit result{configuration_of(heights), nothing, nothing, nothing};
  if (result.configuration == PolygonConfiguration::contained) {
    result.intersection = polygon;
  } else if (result.configuration == PolygonConfiguration::split) {
    split_in_two(polygon, heights, result);
  } else {
    result.intersection = touching_ends(polygon, heights);
    (result.configuration < PolygonConfiguration::split ? result.positive : result.negative) =
        polygon;
  }
  return result;
}

}  // namespace vorotide
