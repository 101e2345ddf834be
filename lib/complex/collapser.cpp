#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <queue>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/edits.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/self_crossing.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/polygon/triangulation.hpp>

namespace vorotide::detail {
namespace {

/// Shapes are judged to this relative accuracy, well above rounding.
constexpr double shape_slack = 1e-9;

constexpr std::string_view displacement_array = "collapse_distance";

bool is_simple_polygon(std::span<const Point> corners) {
  std::vector<int> numbers(corners.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<std::array<int, 3>> triangles;
  const Point area = face_shape(corners).area;
  return triangulate(corners, numbers, triangles) &&
         std::ranges::all_of(triangles, [&](const auto& three) {
           const auto [a, b, c] = three;
           return dot(cross(corners[b] - corners[a], corners[c] - corners[a]), area) >=
                  -shape_slack * area.squaredNorm();
         });
}

}  // namespace

Collapser::Collapser(IncidenceGraph& graph, const CollapseRules& rules)
    : graph_(graph),
      rules_(rules),
      warp_sine_(std::sin(rules.max_warp * std::numbers::pi / 180)),
      has_shapes_(graph.dimension() >= 2 && graph.space() <= 3) {
  if (!(rules.min_length >= 0) || !std::isfinite(rules.min_length)) {
    throw InputError(fmt::format("the least edge length is {}: it must be finite and not negative",
                                 rules.min_length));
  }
  if (!(rules.max_warp >= 0 && rules.max_warp <= 90)) {
    throw InputError(fmt::format("the warp is {}, not from 0 to 90 degrees", rules.max_warp));
  }
  if (!(rules.min_share >= 0 && rules.min_share <= 1)) {
    throw InputError(
        fmt::format("the relative edge length is {}, not from 0 to 1", rules.min_share));
  }
  take_stock();
}

void Collapser::take_stock() {
  longest_short_ = rules_.min_length;
  if (!has_shapes_) return;
  const int k = graph_.dimension();
  polygons_.resize(graph_.bound(2));
  cells_.resize(graph_.bound(k));
  for_indices(polygons_.size(), 2048, [&](NodeId id) {
    thread_local std::vector<Point> corners;
    if (polygon_corners(graph_, {id, false}, corners))
      polygons_[id] = {face_shape(corners).area, count_folds(corners)};
  });
  for_indices(cells_.size(), 256, [&](NodeId id) {
    if (!graph_.alive(k, id)) return;
    cells_[id] = k == 3 ? state_of_polyhedron(id) : CellState{polygons_[id].area.norm()};
    cells_[id].euler = euler_excess(graph_, k, id);
    cells_[id].size = size_of_cell(cells_[id].volume, k);
  });
  if (!rules_.largest_pieces.empty()) {
    std::vector<double> sizes(rules_.largest_pieces.size());
    for (const NodeId id : graph_.nodes(k)) sizes[graph_.label(k, id).origin] = cells_[id].size;
    for (const NodeId id : graph_.nodes(k))
      cells_[id].size = sizes[rules_.largest_pieces[graph_.label(k, id).origin]];
  }
  for (const CellState& cell : cells_) {
    longest_short_ = std::max(longest_short_, rules_.min_share * cell.size);
  }
}

bool Collapser::is_short(NodeId edge, double length) const {
  if (length < rules_.min_length || length >= longest_short_) return length < longest_short_;
  const int k = graph_.dimension();
  return std::ranges::all_of(
      incident(graph_, 1, with_images(graph_, 1, edge), k),
      [&](NodeId cell) { return length < rules_.min_share * cells_[cell].size; });
}

void Collapser::collapse_short_edges() {
  using Entry = std::pair<double, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto offer = [&](NodeId edge) {
    if (!graph_.alive(1, edge)) return;
    const double length = edge_length(graph_, edge);
    if (is_short(edge, length)) queue.emplace(length, edge);
  };
  std::vector<NodeId> refused = graph_.nodes(1);
  // A refused edge is tried again in the next round. Its surroundings may have changed by then, and
  // it may be collapsed together with a larger cluster of adjacent short edges. That helps where
  // collapsing them one at a time would pass through worse shapes than the final one.
  for (const std::size_t largest_cluster : {2, 4, 8, 8}) {
    for (const NodeId edge : incident(graph_, 1, refused, 1)) offer(edge);
    refused.clear();
    for (Entry last = {-1, 0}; !queue.empty();) {
      const auto [length, edge] = queue.top();
      queue.pop();
      if (std::exchange(last, {length, edge}) == Entry(length, edge)) continue;
      if (!graph_.alive(1, edge) || edge_length(graph_, edge) != length) continue;
      const NodeId vertex = collapse_edge(edge, largest_cluster);
      if (vertex == no_node) {
        refused.push_back(edge);
        continue;
      }
      for (const NodeId next : incident(graph_, 0, with_images(graph_, 0, vertex), 1)) offer(next);
    }
  }
}

void Collapser::record_displacements(std::vector<DataArray>& arrays, Mesh::Index rows) const {
  std::vector<double> values(rows);
  const int k = graph_.dimension();
  for (NodeId vertex = 0; vertex < displacements_.size(); ++vertex) {
    if (displacements_[vertex] == 0) continue;
    for (const NodeId cell : incident(graph_, 0, vertex, k)) {
      double& value = values[graph_.label(k, cell).origin];
      value = std::max(value, displacements_[vertex]);
    }
  }
  if (const DataArray* old = find_array(arrays, displacement_array)) {
    const auto* before = std::get_if<std::vector<double>>(&old->values);
    for (Mesh::Index row = 0; before != nullptr && row < rows; ++row) values[row] += (*before)[row];
  }
  set_array(arrays, {std::string(displacement_array), std::move(values)});
}

NodeId Collapser::collapse_edge(NodeId edge, std::size_t largest_cluster) {
  std::vector<NodeId> cluster = incident(graph_, 1, edge, 0);
  while (collapse_cluster(cluster) == no_node) {
    if (cluster.size() == largest_cluster) return no_node;
    double shortest = longest_short_;
    NodeId nearest = no_node;
    for (const NodeId vertex : cluster) {
      for (const Link link : graph_.cofaces(0, vertex)) {
        const NodeId other = graph_.tail(link);
        const double length = edge_length(graph_, link.id());
        if (length < shortest && is_short(link.id(), length) &&
            !std::ranges::contains(cluster, other)) {
          shortest = length;
          nearest = other;
        }
      }
    }
    if (nearest == no_node) return no_node;
    cluster.push_back(nearest);
  }
  return cluster[0];
}

NodeId Collapser::collapse_cluster(std::span<const NodeId> cluster) {
  const std::vector<SpaceVector> places = targets(cluster);
  if (places.empty()) return no_node;
  std::vector<SpaceVector> starts;
  for (const NodeId vertex : cluster) starts.emplace_back(position(graph_, vertex));
  const IncidenceGraph::Mark start = graph_.mark();
  const bool is_done = merge_cluster(cluster) && try_places(cluster[0], places, start);
  if (!is_done) graph_.undo(start);
  graph_.forget();
  if (!is_done) return no_node;

  double moved = 0;
  for (std::size_t i = 0; i < cluster.size(); ++i) {
    const double step = (position(graph_, cluster[0]) - starts[i]).norm();
    moved = std::max(moved, displacement(cluster[i]) + step);
  }
  displacements_.resize(graph_.bound(0));
  for (const NodeId vertex : with_images(graph_, 0, cluster[0])) displacements_[vertex] = moved;
  return cluster[0];
}

bool Collapser::merge_cluster(std::span<const NodeId> cluster) {
  if (rules_.largest_pieces.empty()) return merge_vertices(graph_, cluster, rules_.keep_cells);
  const int k = graph_.dimension();
  std::vector<NodeId> vertices;
  for (const NodeId vertex : cluster)
    std::ranges::copy(with_images(graph_, 0, vertex), std::back_inserter(vertices));
  std::vector<NodeId> staying = incident(graph_, 0, vertices, k);
  std::erase_if(staying, [&](NodeId cell) {
    const Mesh::Index origin = graph_.label(k, cell).origin;
    return rules_.largest_pieces[origin] != origin;
  });
  return merge_vertices(graph_, cluster, false) &&
         std::ranges::all_of(staying, [&](NodeId cell) { return graph_.alive(k, cell); });
}

/// The places to which the cluster may collapse: the positions of those of its vertices to which
/// the Pins of all others let them move. If there are several, their mean is put first.
std::vector<SpaceVector> Collapser::targets(std::span<const NodeId> cluster) const {
  std::vector<SpaceVector> places;
  for (const NodeId vertex : cluster) places.emplace_back(position(graph_, vertex));
  for (const NodeId vertex : cluster) {
    const Pins pins(graph_, vertex, rules_.keep_cells);
    std::erase_if(places, [&](const SpaceVector& place) {
      return pins.departure(place - position(graph_, vertex)) > 0;
    });
  }
  if (places.size() > 1) {
    SpaceVector sum = SpaceVector::Zero(graph_.space());
    for (const SpaceVector& place : places) sum += place - places[0];
    const SpaceVector mean = places[0] + sum / static_cast<double>(places.size());
    places.insert(places.begin(), mean);
  }
  return places;
}

/// Checks the topology of the faces changed since `start`, and then moves the vertex to the first
/// of the places at which their shapes are good. Returns false if either step fails.
bool Collapser::try_places(NodeId vertex, std::span<const SpaceVector> places,
                           IncidenceGraph::Mark start) {
  move_vertex(graph_, vertex, places[0]);
  std::vector<std::vector<NodeId>> touched = graph_.touched_since(start);
  for (int k = 1; k <= graph_.dimension(); ++k) {
    std::erase_if(touched[k], [&](NodeId id) { return !graph_.alive(k, id); });
    for (const NodeId id : touched[k]) {
      const std::optional<int> euler = euler_excess(graph_, k, id);
      if (!euler || euler != (has_shapes_ && k == 3 ? cells_[id].euler : 0)) return false;
    }
  }
  if (!has_shapes_) return true;
  touched.resize(4);
  return std::ranges::any_of(places, [&](const SpaceVector& place) {
    move_vertex(graph_, vertex, place);
    return std::ranges::all_of(touched[2], [&](NodeId id) { return polygon_is_good(id); }) &&
           std::ranges::all_of(touched[3],
                               [&](NodeId id) { return polyhedron_is_good(id, touched[2]); });
  });
}

/// Whether the polygon has an area and is planar enough. It must also be star-shaped from the mean
/// of its corners, or else be a simple planar polygon with no more folds than it had before.
bool Collapser::polygon_is_good(NodeId polygon) {
  polygon_corners(graph_, {polygon, false}, corners_);
  const FaceShape shape = face_shape(corners_);
  double squared_radius = 0;
  for (const Point& corner : corners_) {
    squared_radius = std::max(squared_radius, (corner - shape.mean).squaredNorm());
  }
  const double warp = warp_sine(corners_, shape_slack * std::sqrt(squared_radius));
  const int folds = count_folds(corners_);
  if (!(shape.area.norm() > shape_slack * squared_radius) || warp > warp_sine_ ||
      folds > polygons_[polygon].folds ||
      (folds > 0 && (warp > 0 || !is_simple_polygon(corners_)))) {
    return false;
  }
  // A polygon whose normal has flipped is refused, unless polyhedron_is_good() can judge it. That
  // test is reliable only for cells that had no hidden faces.
  const auto is_convex_cell = [&](Link cell) { return cells_[cell.id()].hidden == 0; };
  return dot(shape.area, polygons_[polygon].area) > 0 ||
         (graph_.dimension() == 3 &&
          std::ranges::all_of(graph_.cofaces(2, polygon), is_convex_cell));
}

bool Collapser::polyhedron_is_good(NodeId cell, std::span<const NodeId> changed) const {
  const CellState now = state_of_polyhedron(cell);
  return now.volume > shape_slack * now.surface * std::sqrt(now.surface) &&
         now.hidden <= cells_[cell].hidden &&
         (cells_[cell].hidden == 0 || !crosses_itself(graph_, cell, changed));
}

Collapser::CellState Collapser::state_of_polyhedron(NodeId cell) const {
  thread_local std::vector<Point> corners;
  thread_local std::vector<FaceShape> shapes;
  shapes.clear();
  const auto faces = graph_.facets(3, cell);
  SolidMeasure sum(position3(graph_, graph_.head(graph_.facets(2, faces[0].id())[0])));
  for (const Link face : faces) {
    polygon_corners(graph_, face, corners);
    sum.add(corners);
    shapes.push_back(face_shape(corners));
  }
  const Point centroid = sum.centroid();
  const auto hidden = std::ranges::count_if(shapes, [&](const FaceShape& shape) {
    return !(dot(shape.area, shape.mean - centroid) > -shape_slack * sum.volume());
  });
  return {sum.volume(), sum.surface(), static_cast<int>(hidden)};
}

void Collapser::collapse_thin_cells() {
  const int top = graph_.dimension();
  // Each round splits the thin faces of the lowest dimension. Their pieces have thin faces of a
  // still lower dimension, until at last there are short edges.
  for (int round = 0; round < 3 * top; ++round) {
    bool divided = false;
    for (const NodeId cell : graph_.nodes(top)) {
      if (!is_thin(top, cell)) continue;
      bool here = false;
      for (int k = 2; k <= top && !here; ++k) {
        for (const NodeId face : incident(graph_, top, cell, k)) here |= split_if_thin(k, face);
      }
      divided |= here;
    }
    if (!divided) return;
    // A thin cell vanishes only if its two sides collapse onto the same faces, so its polygons are
    // first divided at their straight corners.
    std::vector<NodeId> thin = graph_.nodes(top);
    std::erase_if(thin, [&](NodeId cell) { return !is_thin(top, cell); });
    if (top > 2) divide_straight_corners(graph_, incident(graph_, top, thin, 2));
    take_stock();
    collapse_short_edges();
  }
}

/// Whether all vertices of the face lie within `min_length` of the affine hull of one of its
/// facets.
bool Collapser::is_thin(int k, NodeId id) const {
  const std::vector<NodeId> vertices = incident(graph_, k, id, 0);
  return std::ranges::any_of(graph_.facets(k, id), [&](Link facet) {
    const AffineHull base(graph_, k - 1, facet.id());
    return std::ranges::all_of(vertices, [&](NodeId vertex) {
      return base.reject(position(graph_, vertex) - base.origin()).norm() < rules_.min_length;
    });
  });
}

/// A thin face without short edges has two facets that meet at a wide angle. Splits the face by the
/// hyperplane that bisects this angle, and returns whether it did.
bool Collapser::split_if_thin(int k, NodeId id) {
  const auto goes = [&](NodeId edge) { return is_short(edge, edge_length(graph_, edge)); };
  if (!is_thin(k, id) || std::ranges::any_of(incident(graph_, k, id, 1), goes)) return false;
  const Hinge hinge = flattest_hinge(graph_, k, id);
  const SpaceVector across = hinge.first - hinge.second;
  if (across.norm() < shape_slack || hinge.first.dot(hinge.second) <= 0) return false;
  const UnitPlane plane =
      UnitPlane::through(face_centre(graph_, k - 2, hinge.ridge), across.normalized());
  const Splitter splitter(graph_, k, {&id, 1},
                          heights_over(graph_, plane, 1e-3 * rules_.min_length));
  return !splitter.divisions().empty();
}

}  // namespace vorotide::detail
