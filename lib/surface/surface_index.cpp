#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/surface/surface_index.hpp>

namespace vorotide::detail {
namespace {

/// The box of a long thin triangle that lies across the axes is nearly empty, and overlaps those of
/// hundreds of others. CAD systems write many such triangles, so each gets a row of small boxes.
double wanted_pieces(const std::array<Point, 3>& corners, double scale) {
  const auto [a, b, c] = corners;
  const Bounds box = Bounds::of(a, b, c);
  const Point edges = box.high - box.low;
  const double width = cross(b - a, c - a).norm() / edges.norm();
  const double middle_edge = edges.sum() - edges.minCoeff() - edges.maxCoeff();
  return std::max(1.0, middle_edge / std::max(4 * width, 0.3 * scale));
}

/// Cuts a triangle into `count` pieces at right angles to its longest edge, and adds their boxes.
void add_pieces(std::array<Point, 3> corners, int count, std::vector<Bounds>& boxes) {
  if (count == 1) return boxes.push_back(Bounds::of(corners[0], corners[1], corners[2]));
  longest_edge_first(corners);
  const auto [a, b, c] = corners;
  const double apex = dot(c - a, b - a) / (b - a).squaredNorm();
  for (int k = 0; k < count; ++k) {
    const double first = static_cast<double>(k) / count;
    const double last = static_cast<double>(k + 1) / count;
    Bounds& box = boxes.emplace_back();
    for (const double at : {first, last, std::clamp(apex, first, last)}) {
      box.stretch(Point(a + at * (b - a)));
      box.stretch(at == apex  ? c
                  : at < apex ? Point(a + at / apex * (c - a))
                              : Point(b + (1 - at) / (1 - apex) * (c - b)));
    }
  }
}

}  // namespace

void longest_edge_first(std::array<Point, 3>& corners) {
  const auto square = [&](int k) { return (corners[(k + 1) % 3] - corners[k]).squaredNorm(); };
  for (int turn = 0; turn < 2 && square(0) < std::max(square(1), square(2)); ++turn)
    std::ranges::rotate(corners, corners.begin() + 1);
}

Point nearest_on_segment(const Segment& segment, const Point& point) {
  const Point along = segment[1] - segment[0];
  const double reach = dot(along, point - segment[0]);
  if (reach <= 0) return segment[0];
  const double square = along.squaredNorm();
  return reach >= square ? segment[1] : Point(segment[0] + reach / square * along);
}

bool trim_segment(Segment& segment, double first, double second) {
  if (first < 0 && second < 0) return false;
  if (first < 0 || second < 0)
    segment[first < 0 ? 0 : 1] = segment[0] + first / (first - second) * (segment[1] - segment[0]);
  return true;
}

std::optional<Segment> level_segment(const std::array<Point, 3>& corners,
                                     const std::array<double, 3>& heights) {
  Segment ends;
  int count = 0;
  for (int k = 0; k < 3; ++k) {
    int below = k;
    int above = (k + 1) % 3;
    if (heights[below] > 0) std::swap(below, above);
    if (heights[below] > 0 || heights[above] <= 0) continue;
    const double share = heights[below] / (heights[below] - heights[above]);
    ends[count++] = corners[below] + share * (corners[above] - corners[below]);
  }
  return count == 2 ? std::optional(ends) : std::nullopt;
}

SurfaceIndex::SurfaceIndex(vorotide::Surface surface, double scale) : surface_(std::move(surface)) {
  normals_.reserve(size());
  for (int triangle = 0; triangle < size(); ++triangle) {
    const auto [a, b, c] = corners(triangle);
    const Point area = cross(b - a, c - a);
    if (!(area.norm() > 1e-13 * (b - a).norm() * (c - a).norm())) continue;
    surface_.triangles[normals_.size()] = surface_.triangles[triangle];
    surface_.patches[normals_.size()] = surface_.patches[triangle];
    normals_.push_back(area.normalized());
  }
  surface_.triangles.resize(normals_.size());
  surface_.patches.resize(normals_.size());

  constexpr double most_added_pieces = 1e6;
  std::vector<double> counts(size());
  double added = 0;
  for_indices(counts.size(), 8192,
              [&](int triangle) { counts[triangle] = wanted_pieces(corners(triangle), scale); });
  for (const double count : counts) added += count - 1;
  std::vector<Bounds> boxes;
  boxes.reserve(size());
  for (int triangle = 0; triangle < size(); ++triangle) {
    const double count =
        1 + (counts[triangle] - 1) * most_added_pieces / std::max(added, most_added_pieces);
    add_pieces(corners(triangle), static_cast<int>(count), boxes);
    triangle_of_.resize(boxes.size(), triangle);
  }
  tree_ = BoxTree(boxes);
}

std::vector<int> SurfaceIndex::triangles_near(const Bounds& box) const {
  std::vector<int> triangles;
  tree_.overlapping(box, [&](int piece) { triangles.push_back(triangle_of_[piece]); });
  sort_without_repeats(triangles);
  return triangles;
}

std::vector<int> SurfaceIndex::crossed_along(const Point& from, int axis, bool upwards) const {
  Bounds ray = {from, from};
  (upwards ? ray.high : ray.low)[axis] = upwards ? HUGE_VAL : -HUGE_VAL;
  std::vector<int> triangles = triangles_near(ray);
  std::erase_if(triangles, [&](int triangle) {
    const std::array<Point, 3> at = corners(triangle);
    const double slope = normals_[triangle][axis];
    for (int k = 0; k < 3; ++k) {
      if (!(cross(at[k] - from, at[(k + 1) % 3] - from)[axis] * slope > 0)) return true;
    }
    return (dot(normals_[triangle], at[0] - from) * slope > 0) != upwards;
  });
  return triangles;
}

Point SurfaceIndex::nearest_on(int triangle, const Point& point) const {
  const std::array<Point, 3> at = corners(triangle);
  const Point& up = normals_[triangle];
  Point best = point - dot(up, point - at[0]) * up;
  double least = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const Point& next = at[k == 2 ? 0 : k + 1];
    if (dot(cross(next - at[k], point - at[k]), up) >= 0) continue;
    const Point there = nearest_on_segment({at[k], next}, point);
    const double square = (there - point).squaredNorm();
    if (square >= least) continue;
    least = square;
    best = there;
  }
  return best;
}

std::optional<SurfaceIndex::Hit> SurfaceIndex::nearest(const Point& point, double limit) const {
  return nearest(point, limit, [](const Hit&) { return true; });
}

double SurfaceIndex::clearance(const Point& point, double limit) const {
  tree_.nearest(point, limit * limit, [&](int piece) {
    const int triangle = triangle_of_[piece];
    if (std::abs(dot(normals_[triangle], point - first_corner(triangle))) < limit) {
      const double distance = (nearest_on(triangle, point) - point).norm();
      if (distance < limit) limit = 0.9 * distance;
    }
    return limit * limit;
  });
  return limit;
}

double SurfaceIndex::rough_distance(const Point& point, double limit, double slack) const {
  tree_.nearest(point, limit * limit, [&](int piece) {
    limit = std::min(limit, (nearest_on(triangle_of_[piece], point) - point).norm());
    const double worth = 0.85 * (limit - slack);
    return worth < 0 ? -1 : worth * worth;
  });
  return limit;
}

bool SurfaceIndex::is_within(const Point& point, double distance) const {
  double square = distance * distance;
  tree_.nearest(point, square, [&](int piece) {
    const int triangle = triangle_of_[piece];
    if (std::abs(dot(normals_[triangle], point - first_corner(triangle))) < distance &&
        (nearest_on(triangle, point) - point).squaredNorm() < square)
      square = -1;
    return square;
  });
  return square < 0;
}

std::optional<SurfaceIndex::Hit> SurfaceIndex::first_crossing(const Point& from,
                                                              const Point& to) const {
  const Point way = to - from;
  const double length = way.norm();
  // Triangles and boxes are taken to be this much larger, which covers rounding.
  const double margin = 1e-7 * length;
  std::optional<Hit> best;
  double limit = 1;
  tree_.along(from, to, margin, [&](int piece) {
    const int triangle = triangle_of_[piece];
    const Point& up = normals_[triangle];
    const double share = dot(up, first_corner(triangle) - from) / dot(up, way);
    if (!(share >= 0 && share <= limit)) return limit;
    const Point there = from + share * way;
    if ((nearest_on(triangle, there) - there).squaredNorm() > margin * margin) return limit;
    best = {there, share * length, triangle};
    return limit = share;
  });
  return best;
}

}  // namespace vorotide::detail
