#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mesh_quality/criteria.hpp>
#include <vorotide/lib/surface/edge_table.hpp>
#include <vorotide/lib/surface/features.hpp>

namespace vorotide::detail {
namespace {

/// Adds the edges that are sharp, are open, lie between two patches or have more than two
/// triangles. The open ones go to `rims` too. Returns Features::shells.
std::vector<int> find_marked_edges(const SurfaceIndex& index, double angle, double wide,
                                   std::vector<Segment>& edges, std::vector<Segment>& rims) {
  const vorotide::Surface& surface = index.surface();
  const double sharp = cosine_of_degrees(angle);
  const double blunt = cosine_of_degrees(angle / 2);
  const auto is_wide = [&](const TriangleSide& side) {
    const std::array<Point, 3> at = index.corners(side.triangle);
    return cross(at[1] - at[0], at[2] - at[0]).norm() >=
           wide * (at[(side.corner + 1) % 3] - at[side.corner]).norm();
  };
  std::vector<int> shells(index.size());
  std::iota(shells.begin(), shells.end(), 0);
  for_each_edge(surface.triangles, [&](std::span<const TriangleSide> sides) {
    if (sides.size() == 2) {
      const int a = sides[0].triangle;
      const int b = sides[1].triangle;
      const int root = find_root(shells, a);
      shells[find_root(shells, b)] = root;
      const bool agree =
          surface.triangles[a][sides[0].corner] != surface.triangles[b][sides[1].corner];
      const double cosine = (agree ? 1 : -1) * dot(index.normal(a), index.normal(b));
      const bool is_sharp =
          cosine < sharp || (cosine < blunt && std::ranges::all_of(sides, is_wide));
      if (!is_sharp && index.patch(a) == index.patch(b)) return;
    }
    edges.push_back({surface.points[sides[0].ends[0]], surface.points[sides[0].ends[1]]});
    if (sides.size() == 1) rims.push_back(edges.back());
  });
  for (int t = 0; t < index.size(); ++t) shells[t] = find_root(shells, t);
  return shells;
}

std::optional<Segment> common_segment(const SurfaceIndex& index, int a, int b) {
  const Point& up = index.normal(b);
  const auto& triangles = index.surface().triangles;
  if (std::ranges::find_first_of(triangles[a], triangles[b]) != triangles[a].end()) return {};
  if (std::abs(dot(up, index.normal(a))) > 0.9999) return {};
  const std::array<Point, 3> cut = index.corners(a);
  const std::array<Point, 3> blade = index.corners(b);
  const auto height = [&](int k) { return dot(up, cut[k] - blade[0]); };
  std::optional<Segment> segment = level_segment(cut, {height(0), height(1), height(2)});
  for (int k = 0; k < 3 && segment; ++k) {
    const Point inward = cross(up, blade[(k + 1) % 3] - blade[k]);
    const auto depth = [&](int end) { return dot(inward, (*segment)[end] - blade[k]); };
    if (!trim_segment(*segment, depth(0), depth(1))) return {};
  }
  return segment;
}

std::vector<Segment> shell_crossings(const SurfaceIndex& index, const std::vector<int>& shells) {
  // `shell` is that of all triangles in the box, or -1 if they differ. A triangle's search skips
  // the boxes that hold only its own shell.
  struct ShellBox : Bounds {
    int shell = -1;
    void stretch(const ShellBox& other) {
      Bounds::stretch(other);
      if (shell != other.shell) shell = -1;
    }
  };
  if (std::ranges::adjacent_find(shells, std::not_equal_to()) == shells.end()) return {};
  std::vector<ShellBox> boxes(index.size());
  for_indices(boxes.size(), 4096, [&](int t) { boxes[t] = {index.bounds(t), shells[t]}; });
  const BasicBoxTree<ShellBox> tree(boxes);
  return collect<Segment>(boxes.size(), 1024, [&](int t, auto& out) {
    tree.search([&](const ShellBox& box) { return box.shell < shells[t] && box.meets(boxes[t]); },
                [&](int other) {
                  if (const auto segment = common_segment(index, t, other)) out.push_back(*segment);
                });
  });
}

void add_box_crossings(const SurfaceIndex& index, const Bounds& box, int dimension, double rounding,
                       std::vector<Segment>& edges) {
  for (int side = 0; side < 2 * dimension; ++side) {
    const int axis = side / 2;
    const double level = (side % 2 == 0 ? box.low : box.high)[axis];
    Bounds slab = box;
    slab.low[axis] = level - rounding;
    slab.high[axis] = level + rounding;
    for (const int triangle : index.triangles_near(slab)) {
      const std::array<Point, 3> at = index.corners(triangle);
      const auto depth = [&](int k) {
        const double inside = side % 2 == 0 ? at[k][axis] - level : level - at[k][axis];
        return std::abs(inside) <= rounding ? 0 : inside;
      };
      if (const auto segment = level_segment(at, {depth(0), depth(1), depth(2)}))
        edges.push_back(*segment);
    }
  }
}

void keep_in_box(std::vector<Segment>& segments, const Bounds& box, int dimension,
                 double rounding) {
  std::vector<Segment> kept;
  for (Segment segment : segments) {
    bool is_left = true;
    for (int axis = 0; axis < dimension && is_left; ++axis) {
      const double low = box.low[axis] - rounding;
      const double high = box.high[axis] + rounding;
      is_left = trim_segment(segment, segment[0][axis] - low, segment[1][axis] - low) &&
                trim_segment(segment, high - segment[0][axis], high - segment[1][axis]);
    }
    if (is_left) kept.push_back(segment);
  }
  segments = std::move(kept);
}

/// Replaces the segments by the points in which they cross the plane z = 0.
void keep_in_plane(std::vector<Segment>& segments) {
  std::erase_if(segments, [](const Segment& ends) { return ends[0][2] * ends[1][2] >= 0; });
  for (Segment& ends : segments) ends[0] = ends[1] = Point(ends[0][0], ends[0][1], 0);
}

/// Segments joined at ends that agree within rounding, and divided where another one ends on them.
class CurveNetwork {
 public:
  CurveNetwork(const SegmentIndex& index, double rounding) {
    const std::span<const Segment> segments = index.segments();
    const auto end_at = [&](int end) -> const Point& { return segments[end / 2][end % 2]; };
    // `nodes` gets, for each end, the lowest end that coincides with it. `stops` gets a pair of a
    // segment and an end wherever the end lies in the middle of that segment.
    std::vector<int> nodes(2 * segments.size());
    auto stops = collect<std::array<int, 2>>(nodes.size(), 512, [&](int end, auto& out) {
      nodes[end] = end;
      index.tree().overlapping(bounds_around(end_at(end), rounding), [&](int other) {
        const auto is_near = [&](const Point& to) { return (to - end_at(end)).norm() <= rounding; };
        if (is_near(segments[other][0])) {
          nodes[end] = std::min(nodes[end], 2 * other);
        } else if (is_near(segments[other][1])) {
          nodes[end] = std::min(nodes[end], 2 * other + 1);
        } else if (is_near(nearest_on_segment(segments[other], end_at(end)))) {
          out.push_back({other, end});
        }
      });
    });
    for (int end = 0; end < std::ssize(nodes); ++end) {
      nodes[end] = nodes[nodes[end]];
      points_.push_back(end_at(end));
      stops.push_back({end / 2, end});
    }
    std::ranges::sort(stops, {}, [&](const std::array<int, 2>& stop) {
      return std::tuple(stop[0], (end_at(stop[1]) - segments[stop[0]][0]).squaredNorm(), stop[1]);
    });
    neighbors_.resize(nodes.size());
    for (std::size_t k = 1; k < stops.size(); ++k) {
      const int a = nodes[stops[k - 1][1]];
      const int b = nodes[stops[k][1]];
      if (stops[k - 1][0] != stops[k][0] || a == b || std::ranges::contains(neighbors_[a], b))
        continue;
      neighbors_[a].push_back(b);
      neighbors_[b].push_back(a);
    }
  }

  /// Returns the curves, and removes their segments from the network.
  std::vector<Features::Curve> trace(double least_cosine) {
    std::vector<bool> is_stop(points_.size());
    for (std::size_t node = 0; node < points_.size(); ++node) {
      const std::vector<int>& next = neighbors_[node];
      const auto way = [&](int k) { return (points_[next[k]] - points_[node]).normalized(); };
      is_stop[node] = next.size() != 2 || -dot(way(0), way(1)) < least_cosine;
    }
    std::vector<Features::Curve> curves;
    for (const bool loops : {false, true}) {
      for (int start = 0; start < std::ssize(points_); ++start) {
        while (is_stop[start] != loops && !neighbors_[start].empty()) {
          curves.push_back({{points_[start]}, loops});
          int node = start;
          do {
            const int next = neighbors_[node].back();
            neighbors_[node].pop_back();
            std::erase(neighbors_[next], node);
            curves.back().points.push_back(points_[node = next]);
          } while (!is_stop[node] && node != start);
        }
      }
    }
    return curves;
  }

 private:
  std::vector<Point> points_;
  std::vector<std::vector<int>> neighbors_;
};

}  // namespace

SegmentIndex::SegmentIndex(std::vector<Segment> segments) : segments_(std::move(segments)) {
  std::vector<Bounds> boxes;
  boxes.reserve(segments_.size());
  for (const auto& [a, b] : segments_) boxes.push_back(Bounds::of(a, b, b));
  tree_ = BoxTree(boxes);
}

std::optional<SegmentIndex::Hit> SegmentIndex::nearest(const Point& point, double limit) const {
  std::optional<Hit> best;
  double square = limit * limit;
  tree_.nearest(point, square, [&](int segment) {
    const Point there = nearest_on_segment(segments_[segment], point);
    if ((there - point).squaredNorm() >= square) return square;
    best = {there, segment};
    return square = (there - point).squaredNorm();
  });
  return best;
}

SegmentIndex Features::segments(double least_length) const {
  std::vector<Segment> all;
  for (const auto& [points, is_loop] : curves) {
    const std::size_t first = all.size();
    double length = 0;
    for (std::size_t k = 1; k < points.size(); ++k) {
      all.push_back({points[k - 1], points[k]});
      length += (points[k] - points[k - 1]).norm();
    }
    if (length < least_length) all.resize(first);
  }
  return SegmentIndex(std::move(all));
}

Features::Features(const SurfaceIndex& surface, double angle, double wide,
                   const std::optional<Bounds>& box, int dimension) {
  if (surface.size() == 0) return;
  const Bounds& all = surface.bounds();
  const double rounding = 1e-6 * (all.high - all.low).norm();

  std::vector<Segment> marked, open;
  shells = find_marked_edges(surface, angle, wide, marked, open);
  const std::vector<Segment> crossings = shell_crossings(surface, shells);
  marked.insert(marked.end(), crossings.begin(), crossings.end());
  if (box) {
    add_box_crossings(surface, *box, dimension, rounding, marked);
    keep_in_box(marked, *box, dimension, rounding / 2);
  }
  if (dimension == 2) {
    keep_in_plane(marked);
    keep_in_plane(open);
    for (const Segment& point : marked) curves.push_back({{point[0]}});
  }
  rims = SegmentIndex(std::move(open));
  if (dimension == 3)
    curves =
        CurveNetwork(SegmentIndex(std::move(marked)), rounding).trace(cosine_of_degrees(angle));
}

}  // namespace vorotide::detail
