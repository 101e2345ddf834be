#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <queue>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/contraction.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::detail {
namespace {

/// Shapes are judged to this relative accuracy, well above rounding.
constexpr double shape_slack = 1e-9;

bool pins_its_vertices(const IncidenceGraph& graph, NodeId facet, bool tags_pin) {
  const int k = graph.dimension() - 1;
  return (tags_pin && graph.label(k, facet).tag >= 0) ||
         (graph.cofaces(k, facet).size() == 1 && images_of(graph, k, facet).empty());
}

/// The flats that a vertex must stay in, at any of its periodic images.
std::vector<Flat> pins_of(const IncidenceGraph& graph, NodeId vertex, bool tags_pin) {
  std::vector<NodeId> copies = {vertex};
  for (const FaceImage& image : images_of(graph, 0, vertex)) copies.push_back(image.id);
  const int k = graph.dimension();
  std::vector<Flat> pins;
  for (const NodeId facet : incident(graph, 0, copies, k - 1)) {
    if (pins_its_vertices(graph, facet, tags_pin)) pins.emplace_back(graph, k - 1, facet);
  }
  if (k < graph.space()) {
    for (const NodeId cell : incident(graph, 0, copies, k)) pins.emplace_back(graph, k, cell);
  }
  return pins;
}

}  // namespace

double warp_sine(std::span<const Point> corners, double slack) {
  const FaceShape shape = face_shape(corners);
  const Point normal = shape.area.normalized();
  double worst = 0;
  for (const Point& corner : corners) {
    const Point arm = corner - shape.mean;
    const double height = std::abs(dot(normal, arm));
    if (height > slack) worst = std::max(worst, height / arm.norm());
  }
  return std::min(worst, 1.0);
}

Collapser::Collapser(IncidenceGraph& graph, const CollapseRules& rules)
    : graph_(graph), rules_(rules), warp_sine_(std::sin(rules.max_warp * std::numbers::pi / 180)) {
  if (!(rules.min_length >= 0) || !std::isfinite(rules.min_length)) {
    throw InputError(fmt::format("the least edge length is {}: it must be finite and not negative",
                                 rules.min_length));
  }
  if (!(rules.max_warp >= 0 && rules.max_warp <= 90)) {
    throw InputError(fmt::format("the warp is {}, not from 0 to 90 degrees", rules.max_warp));
  }
}

std::size_t Collapser::collapse_short_edges() {
  using Entry = std::pair<double, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto offer = [&](NodeId edge) {
    if (!graph_.alive(1, edge)) return;
    const double length = edge_length(graph_, edge);
    if (length < rules_.min_length) queue.emplace(length, edge);
  };
  std::size_t count = 0;
  std::vector<NodeId> refused = graph_.nodes(1);
  // A refused edge may pass once its surroundings have changed, or together with short edges next
  // to it, where the shapes half way are worse than those at the end.
  for (const std::size_t largest_cluster : {2, 4, 8, 8}) {
    for (const NodeId edge : incident(graph_, 1, refused, 1)) offer(edge);
    refused.clear();
    for (Entry last = {-1, 0}; !queue.empty();) {
      const auto [length, edge] = queue.top();
      queue.pop();
      if (std::exchange(last, {length, edge}) == Entry(length, edge)) continue;
      if (!graph_.alive(1, edge) || edge_length(graph_, edge) != length) continue;
      if (!collapse_edge(edge, largest_cluster)) {
        refused.push_back(edge);
        continue;
      }
      ++count;
      for (const NodeId next : incident(graph_, 0, survivors_, 1)) offer(next);
    }
  }
  return count;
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

bool Collapser::collapse_edge(NodeId edge, std::size_t largest_cluster) {
  std::vector<NodeId> cluster = incident(graph_, 1, edge, 0);
  while (!collapse_cluster(cluster)) {
    if (cluster.size() == largest_cluster) return false;
    double shortest = rules_.min_length;
    NodeId nearest = no_node;
    for (const NodeId vertex : cluster) {
      for (const Link link : graph_.cofaces(0, vertex)) {
        const NodeId other = graph_.tail(link);
        const double length = edge_length(graph_, link.id());
        if (length < shortest && std::ranges::find(cluster, other) == cluster.end()) {
          shortest = length;
          nearest = other;
        }
      }
    }
    if (nearest == no_node) return false;
    cluster.push_back(nearest);
  }
  return true;
}

bool Collapser::collapse_cluster(std::span<const NodeId> cluster) {
  if (!form_groups(cluster)) return false;
  const std::vector<SpaceVector> places = targets(cluster);
  if (places.empty()) return false;
  std::vector<SpaceVector> starts;
  for (const NodeId vertex : cluster) starts.emplace_back(position(graph_, vertex));
  normals_.clear();
  if (graph_.dimension() == 2 && graph_.space() <= 3) {
    for (const Group& group : groups_) {
      for (const NodeId polygon : incident(graph_, 0, group.vertices, 2)) {
        polygon_corners(graph_, {polygon, false}, corners_);
        normals_.emplace_back(polygon, face_shape(corners_).area);
      }
    }
  }
  graph_.begin_trial();
  if (!merge_groups() || !move_survivors(places)) {
    graph_.undo();
    return false;
  }
  graph_.commit();

  double moved = 0;
  for (std::size_t i = 0; i < cluster.size(); ++i) {
    const double step = (position(graph_, cluster[0]) - starts[i]).norm();
    moved = std::max(moved, displacement(cluster[i]) + step);
    if (groups_.size() > 1) graph_.images.join(cluster[0], cluster[i], {0, 0, 0});
  }
  displacements_.resize(graph_.bound(0));
  for (const NodeId vertex : survivors_) displacements_[vertex] = moved;
  return true;
}

bool Collapser::form_groups(std::span<const NodeId> cluster) {
  groups_.assign(1, {{0, 0, 0}, {cluster.begin(), cluster.end()}});
  for (const NodeId vertex : cluster) {
    for (const FaceImage& image : images_of(graph_, 0, vertex)) {
      if (std::ranges::find(cluster, image.id) != cluster.end()) return false;
      const auto found = std::ranges::find(groups_, image.shift, &Group::shift);
      (found == groups_.end() ? groups_.emplace_back(Group{image.shift}) : *found)
          .vertices.push_back(image.id);
    }
  }
  return true;
}

/// The vertices to which all others may move, after their mean.
std::vector<SpaceVector> Collapser::targets(std::span<const NodeId> cluster) const {
  std::vector<SpaceVector> places;
  for (const NodeId vertex : cluster) places.emplace_back(position(graph_, vertex));
  for (const NodeId vertex : cluster) {
    const double rounding = rounding_near(graph_, vertex);
    for (const Flat& pin : pins_of(graph_, vertex, rules_.keep_cells)) {
      std::erase_if(places, [&](const SpaceVector& place) {
        const SpaceVector step = place - position(graph_, vertex);
        const double tilt = shape_slack + rounding / pin.thickness();
        return pin.reject(step).norm() > rounding + tilt * step.norm();
      });
    }
  }
  if (places.size() > 1) {
    SpaceVector sum = SpaceVector::Zero(graph_.space());
    for (const SpaceVector& place : places) sum += place - places[0];
    const SpaceVector mean = places[0] + sum / static_cast<double>(places.size());
    places.insert(places.begin(), mean);
  }
  return places;
}

bool Collapser::merge_groups() {
  survivors_.clear();
  for (const Group& group : groups_) {
    const NodeId kept = survivors_.emplace_back(group.vertices[0]);
    for (const NodeId gone : std::span(group.vertices).subspan(1)) {
      if (!graph_.alive(0, kept) || !graph_.alive(0, gone)) return false;
      if (!merge_vertices(graph_, kept, gone, rules_.keep_cells)) return false;
    }
  }
  return std::ranges::all_of(survivors_, [&](NodeId vertex) {
    return graph_.alive(0, vertex) && is_sound_around(graph_, vertex);
  });
}

bool Collapser::move_survivors(std::span<const SpaceVector> targets) {
  const int space = graph_.space();
  std::vector<NodeId> polygons;
  std::vector<NodeId> polyhedra;
  if (graph_.dimension() >= 2 && space <= 3) polygons = incident(graph_, 0, survivors_, 2);
  if (graph_.dimension() == 3) polyhedra = incident(graph_, 2, polygons, 3);
  std::vector<SpaceVector> before;
  before.reserve(survivors_.size());
  for (const NodeId vertex : survivors_) before.emplace_back(position(graph_, vertex));
  for (const SpaceVector& target : targets) {
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      double* const values = graph_.values(survivors_[g]);
      std::copy_n(target.data(), space, values);
      const Point step = translation(graph_.periods, groups_[g].shift);
      for (int i = 0; i < std::min(space, 3); ++i) values[i] += step[i];
    }
    if (shapes_are_good(polygons, polyhedra)) return true;
  }
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    std::copy_n(before[g].data(), space, graph_.values(survivors_[g]));
  }
  return false;
}

bool Collapser::shapes_are_good(std::span<const NodeId> polygons,
                                std::span<const NodeId> polyhedra) {
  return std::ranges::all_of(polygons, [&](NodeId id) { return polygon_is_good(id); }) &&
         std::ranges::all_of(polyhedra, [&](NodeId id) { return polyhedron_is_good(id); });
}

/// It has an area, is flat enough, and all of its outline is seen from the mean of its corners.
bool Collapser::polygon_is_good(NodeId polygon) {
  polygon_corners(graph_, {polygon, false}, corners_);
  const FaceShape shape = face_shape(corners_);
  const double squared_area = shape.area.squaredNorm();
  double squared_radius = 0;
  Point previous = corners_.back() - shape.mean;
  for (const Point& corner : corners_) {
    const Point arm = corner - shape.mean;
    if (dot(cross(previous, arm), shape.area) < -shape_slack * squared_area) return false;
    squared_radius = std::max(squared_radius, arm.squaredNorm());
    previous = arm;
  }
  for (const auto& [id, normal] : normals_) {
    if (id == polygon && dot(normal, shape.area) <= 0) return false;
  }
  return std::sqrt(squared_area) > shape_slack * squared_radius &&
         warp_sine(corners_, shape_slack * std::sqrt(squared_radius)) <= warp_sine_;
}

/// It has a volume, and every face turns its back on the centroid.
bool Collapser::polyhedron_is_good(NodeId cell) {
  const auto faces = graph_.facets(3, cell);
  SolidMeasure sum(position3(graph_, graph_.head(graph_.facets(2, faces[0].id())[0])));
  std::vector<FaceShape> shapes;
  shapes.reserve(faces.size());
  for (const Link face : faces) {
    polygon_corners(graph_, face, corners_);
    sum.add(corners_);
    shapes.push_back(face_shape(corners_));
  }
  const Point centroid = sum.centroid();
  return sum.volume() > shape_slack * sum.surface() * std::sqrt(sum.surface()) &&
         std::ranges::all_of(shapes, [&](const FaceShape& shape) {
           return dot(shape.area, shape.mean - centroid) > -shape_slack * sum.volume();
         });
}

void Collapser::collapse_thin_cells() {
  const int top = graph_.dimension();
  // Each round takes the thinness one dimension down, until it shows as a short edge.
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
    // A cell vanishes only if its two sides come to consist of the same faces.
    std::vector<NodeId> thin = graph_.nodes(top);
    std::erase_if(thin, [&](NodeId cell) { return !is_thin(top, cell); });
    if (top > 2) divide_straight_corners(graph_, incident(graph_, top, thin, 2));
    collapse_short_edges();
  }
}

/// Whether all vertices lie nearer than the length to the hull of one facet.
bool Collapser::is_thin(int k, NodeId id) const {
  const std::vector<NodeId> vertices = incident(graph_, k, id, 0);
  return std::ranges::any_of(graph_.facets(k, id), [&](Link facet) {
    const Flat base(graph_, k - 1, facet.id());
    return std::ranges::all_of(vertices, [&](NodeId vertex) {
      return base.reject(position(graph_, vertex) - base.origin()).norm() < rules_.min_length;
    });
  });
}

/// A thin face without short edges has two facets at a wide angle: halve that.
bool Collapser::split_if_thin(int k, NodeId id) {
  const auto is_short = [&](NodeId edge) { return edge_length(graph_, edge) < rules_.min_length; };
  if (!is_thin(k, id) || std::ranges::any_of(incident(graph_, k, id, 1), is_short)) return false;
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
