#include <algorithm>
#include <cmath>
#include <map>
#include <vorotide/lib/polygon/triangulation.hpp>
#include <vorotide/lib/solid_cut/fanned_cell.hpp>

namespace vorotide::detail {

void FannedCell::load(const Polyhedron& cell, const InsetSurface& surface) {
  cell_ = &cell;
  bounds_ = {cell.points[0], cell.points[0]};
  for (const Point& point : cell.points) bounds_.stretch(point);
  make_slabs(0x1p-44 * (bounds_.high - bounds_.low).sum() + surface.reach());
  find_candidates(surface);
  if (!candidates_.empty()) make_fans();
}

bool FannedCell::order_alike(Index face, std::vector<int>& order) const {
  order.assign(cell_->faces[face].begin(), cell_->faces[face].end());
  std::ranges::rotate(order, std::ranges::min_element(order));
  const bool reversed = order[1] > order.back();
  if (reversed) std::reverse(order.begin() + 1, order.end());
  return reversed;
}

Point FannedCell::area_of(Index face) const {
  std::vector<int> order;
  const bool reversed = order_alike(face, order);
  const std::vector<Point>& points = cell_->points;
  Point twice = Point::Zero();
  for (std::size_t k = 2; k < order.size(); ++k) {
    twice += cross(points[order[k - 1]] - points[order[0]], points[order[k]] - points[order[0]]);
  }
  return (reversed ? -0.5 : 0.5) * twice;
}

void FannedCell::make_slabs(double slack) {
  // An outer bound costs a pass over all points, so in a cell with many faces only some get one.
  const Index stride = 1 + cell_->faces.size() / 64;
  const std::vector<Point>& points = cell_->points;
  slabs_.clear();
  for (Index face = 0; face < cell_->faces.size(); ++face) {
    const std::span<const Index> ring = cell_->faces[face];
    Point normal = Point::Zero();
    for (std::size_t k = 2; k < ring.size(); ++k) {
      normal += cross(points[ring[k - 1]] - points[ring[0]], points[ring[k]] - points[ring[0]]);
    }
    const double size = normal.lpNorm<1>();
    if (size > 0) normal /= size;
    const auto height = [&](const Point& point) { return dot(normal, point - points[0]); };
    Slab slab = {normal, HUGE_VAL, face % stride == 0 ? 0 : HUGE_VAL};
    for (const Index point : ring) slab.inner = std::min(slab.inner, height(points[point]));
    for (std::size_t k = 0; face % stride == 0 && k < points.size(); ++k) {
      slab.outer = std::max(slab.outer, height(points[k]));
    }
    slabs_.push_back({normal, slab.inner - slack, slab.outer + slack});
  }
}

void FannedCell::find_candidates(const InsetSurface& surface) {
  const Point& origin = cell_->points[0];
  const Bounds wide = surface.widened(bounds_);
  const std::size_t stride = 1 + slabs_.size() / 64;
  const auto beyond_a_slab = [&](auto&& lowest) {
    for (std::size_t k = 0; k < slabs_.size(); k += stride) {
      if (lowest(slabs_[k].normal) > slabs_[k].outer) return true;
    }
    return false;
  };
  const auto may_meet = [&](const Bounds& box) {
    if (!box.meets(wide)) return false;
    const Point low = box.low.cwiseMax(wide.low) - origin;
    const Point high = box.high.cwiseMin(wide.high) - origin;
    // The slabs seldom rule out a box that covers much of the cell's bounding box, so skip that
    // test.
    if (8 * (high - low).prod() > (wide.high - wide.low).prod()) return true;
    return !beyond_a_slab([&](const Point& normal) {
      return normal.cwiseProduct(low).cwiseMin(normal.cwiseProduct(high)).sum();
    });
  };
  candidates_.clear();
  TriangleTree::of(surface.solid()).search(may_meet, [&](int triangle) {
    const Solid::Triangle& corners = surface.solid().triangles()[triangle];
    const Point a = surface.points()[corners[0]] - origin;
    const Point b = surface.points()[corners[1]] - origin;
    const Point c = surface.points()[corners[2]] - origin;
    const auto lowest = [&](const Point& normal) {
      return std::min({dot(normal, a), dot(normal, b), dot(normal, c)});
    };
    if (!beyond_a_slab(lowest)) candidates_.push_back(triangle);
  });
}

FannedCell::Index FannedCell::edge_between(Index a, Index b) {
  if (a > b) std::swap(a, b);
  for (Index edge = first_edges_[a]; edge >= 0;) {
    if (edges_[edge].ends[1] == b) return edge;
    edge = edges_[edge].next[edges_[edge].ends[0] == a ? 0 : 1];
  }
  edges_.push_back({{a, b}, {first_edges_[a], first_edges_[b]}});
  return first_edges_[a] = first_edges_[b] = std::ssize(edges_) - 1;
}

void FannedCell::make_fans() {
  edges_.clear();
  triangles_.clear();
  item_edges_.clear();
  first_edges_.assign(cell_->points.size(), -1);
  for (Index face = 0; face < cell_->faces.size(); ++face) {
    const std::span<const Index> ring = cell_->faces[face];
    const auto after = [&](std::size_t k) { return k + 1 < ring.size() ? k + 1 : 0; };
    for (std::size_t k = 0; k < ring.size(); ++k) {
      item_edges_.push_back(edge_between(ring[k], ring[after(k)]));
    }
    if (!cell_->is_convex && ring.size() > 3 && triangulate_if_folded(face)) continue;
    const std::span<const Index> rim = std::span(item_edges_).last(ring.size());
    const std::size_t apex = std::ranges::min_element(ring) - ring.begin();
    Index spoke = rim[apex];
    for (std::size_t k = after(apex); after(k) != apex; k = after(k)) {
      Index closing = rim[after(k)];
      if (after(after(k)) != apex) {
        closing = std::ssize(edges_);
        edges_.push_back({.ends = {ring[apex], ring[after(k)]}, .is_diagonal = true});
      }
      triangles_.push_back({{ring[apex], ring[k], ring[after(k)]}, {spoke, rim[k], closing}, face});
      spoke = closing;
    }
  }
}

// Both cells of the face compute the same numbers here, and so make the same triangles.
bool FannedCell::triangulate_if_folded(Index face) {
  const std::vector<Point>& points = cell_->points;
  std::vector<int> order;
  const bool reversed = order_alike(face, order);
  const Point area = (reversed ? -1 : 1) * area_of(face);
  bool folds = false;
  for (std::size_t k = 2; k < order.size(); ++k) {
    const Point part =
        cross(points[order[k - 1]] - points[order[0]], points[order[k]] - points[order[0]]);
    folds |= dot(part, area) < 0;
  }
  if (!folds) return false;
  std::vector<std::array<int, 3>> made;
  triangulate(points, order, made);
  std::map<std::pair<Index, Index>, Index> numbers;
  for (const Index edge : std::span(item_edges_).last(order.size())) {
    numbers[{edges_[edge].ends[0], edges_[edge].ends[1]}] = edge;
  }
  for (std::array<int, 3>& corners : made) {
    if (reversed) std::ranges::reverse(corners);
    std::ranges::rotate(corners, std::ranges::min_element(corners));
    Triangle& triangle =
        triangles_.emplace_back(Triangle{{corners[0], corners[1], corners[2]}, {}, face});
    for (int k = 0; k < 3; ++k) {
      const auto [low, high] = std::minmax(corners[k], corners[(k + 1) % 3]);
      const auto [found, is_new] = numbers.try_emplace({low, high}, std::ssize(edges_));
      if (is_new) edges_.push_back({.ends = {low, high}, .is_diagonal = true});
      triangle.edges[k] = found->second;
    }
  }
  return true;
}

bool FannedCell::contains(const Point& point) const {
  const std::vector<Point>& points = cell_->points;
  bool is_deep = true;
  for (const Slab& slab : slabs_) {
    const double height = dot(slab.normal, point - points[0]);
    if (height > slab.outer) return false;
    is_deep &= height < slab.inner;
  }
  if (is_deep) return true;
  if (!bounds_.meets({point, point})) return false;
  const Point end = bounds_.high + (bounds_.high - bounds_.low).cwiseProduct(Point(0.7, 1.1, 1.9));
  bool inside = false;
  for (const Triangle& triangle : triangles_) {
    const auto [a, b, c] = triangle.corners;
    inside ^= pierces_fixed({point, end}, points[a], points[b], points[c]);
  }
  return inside;
}

}  // namespace vorotide::detail
