#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/polygon/polygon_split.hpp>
#include <vorotide/lib/surface/trimming.hpp>

namespace vorotide::detail {
namespace {

/// Keeps the part of a segment that is over a convex polygon, and `margin` away from its edges.
bool trim_to_polygon(Segment& segment, const Eigen::MatrixXd& polygon, const Point& up,
                     double margin) {
  for (Eigen::Index k = 0; k < polygon.cols(); ++k) {
    const Point start = polygon.col(k);
    const Point along = polygon.col((k + 1) % polygon.cols()) - start;
    if (along.norm() < margin) continue;
    const Point inward = cross(up, along).normalized();
    const auto depth = [&](int end) { return dot(inward, segment[end] - start) - margin; };
    if (!trim_segment(segment, depth(0), depth(1))) return false;
  }
  return (segment[1] - segment[0]).norm() > margin;
}

/// Divides a convex polygon into convex parts that none of the borders crosses, and adds those.
void divide_polygon(const Eigen::MatrixXd& polygon, const Point& up, std::vector<Segment> borders,
                    double reach, std::vector<Eigen::MatrixXd>& parts) {
  std::vector<Segment> inner;
  Bounds box;
  for (Segment& border : borders) {
    if (!trim_to_polygon(border, polygon, up, reach / 100)) continue;
    inner.push_back(border);
    box.stretch(Bounds::of(border[0], border[1], border[1]));
  }
  if (inner.empty()) return parts.push_back(polygon);
  // Cutting along each segment of a finely divided circle in turn would take cubic time. So if
  // there are many borders, the polygon is first cut through the middle of their box.
  int axis = 0;
  const bool halves = (box.high - box.low).maxCoeff(&axis) > reach && inner.size() > 8;
  const Point on = halves ? Point((box.low + box.high) / 2) : inner.back()[0];
  const Point normal = halves ? Point::Unit(axis) : cross(up, inner.back()[1] - on).normalized();
  if (!halves) inner.pop_back();
  const PolygonSplit split = split_polygon(polygon, {normal, dot(normal, on)});
  if (split.configuration != PolygonConfiguration::split) {
    if (halves) inner.pop_back();
    return divide_polygon(polygon, up, std::move(inner), reach, parts);
  }
  divide_polygon(split.positive, up, inner, reach, parts);
  divide_polygon(split.negative, up, std::move(inner), reach, parts);
}

/// Adds the parts of a polygon that are kept, and returns whether any part is dropped. The polygon
/// is halved as long as `is_dropped` differs between its middle and a corner, which happens where a
/// border is missing.
template <class Test>
bool sift_polygon(const Eigen::MatrixXd& polygon, double reach, const Test& is_dropped,
                  std::vector<Eigen::MatrixXd>& kept) {
  const Point middle = polygon.rowwise().mean();
  const bool drops = is_dropped(middle);
  int axis = 0;
  const double width =
      (polygon.rowwise().maxCoeff() - polygon.rowwise().minCoeff()).maxCoeff(&axis);
  for (Eigen::Index k = 0; k < polygon.cols() && width > 4 * reach; ++k) {
    const Point inward = middle - polygon.col(k);
    if (is_dropped(polygon.col(k) + std::min(0.5, 2 * reach / inward.norm()) * inward) == drops)
      continue;
    const double half = polygon.row(axis).minCoeff() + width / 2;
    const PolygonSplit split = split_polygon(polygon, {Point::Unit(axis), half});
    if (split.configuration != PolygonConfiguration::split) break;
    const bool loses = sift_polygon(split.positive, reach, is_dropped, kept);
    return sift_polygon(split.negative, reach, is_dropped, kept) || loses;
  }
  if (!drops) kept.push_back(polygon);
  return drops;
}

std::vector<Segment> borders_on(const SurfaceIndex& surface, int triangle,
                                const SegmentIndex& borders, double reach) {
  const Point& up = surface.normal(triangle);
  const Point origin = surface.corners(triangle)[0];
  const Bounds box = surface.bounds(triangle);
  std::vector<Segment> found;
  borders.tree().overlapping({box.low.array() - reach, box.high.array() + reach}, [&](int k) {
    Segment border = borders.segments()[k];
    const auto height = [&](int end) { return dot(up, border[end] - origin); };
    if (std::abs(height(1) - height(0)) < 0.5 * (border[1] - border[0]).norm() &&
        trim_segment(border, reach - height(0), reach - height(1)) &&
        trim_segment(border, reach + height(0), reach + height(1)))
      found.push_back(border);
  });
  return found;
}

}  // namespace

std::vector<Remnant> trim_triangles(const SurfaceIndex& surface, const SegmentIndex& borders,
                                    double reach, const IsDropped& is_dropped) {
  return collect<Remnant>(surface.size(), 64, [&](int triangle, auto& out) {
    const std::array<Point, 3> corners = surface.corners(triangle);
    Eigen::MatrixXd whole(3, 3);
    whole << corners[0], corners[1], corners[2];
    std::vector<Eigen::MatrixXd> parts;
    divide_polygon(whole, surface.normal(triangle), borders_on(surface, triangle, borders, reach),
                   reach, parts);
    std::vector<Eigen::MatrixXd> kept;
    bool loses = false;
    for (const Eigen::MatrixXd& part : parts)
      loses |= sift_polygon(
          part, reach, [&](const Point& at) { return is_dropped(at, triangle); }, kept);
    if (!loses) return out.push_back({corners, triangle});
    for (const Eigen::MatrixXd& part : kept) {
      for (Eigen::Index k = 2; k < part.cols(); ++k)
        out.push_back({{part.col(0), part.col(k - 1), part.col(k)}, triangle});
    }
  });
}

}  // namespace vorotide::detail
