#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_map>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {
namespace {

using KnownMeasures = std::vector<std::unordered_map<NodeId, double>>;

/// Sums the pyramids from one vertex over the facets.
double pyramid_measure(const IncidenceGraph& graph, int k, NodeId id, KnownMeasures& known) {
  if (k == 0) return 1;
  if (k == 1) return edge_length(graph, id);
  if (const auto found = known[k].find(id); found != known[k].end()) return found->second;
  const SpaceVector apex = position(graph, incident(graph, k, id, 0)[0]);
  double sum = 0;
  for (const Link facet : graph.facets(k, id)) {
    const Flat base(graph, k - 1, facet.id());
    const double height = base.reject(apex - base.origin()).norm();
    if (height > 0) sum += height * pyramid_measure(graph, k - 1, facet.id(), known);
  }
  return known[k][id] = sum / k;
}

}  // namespace

double edge_length(const IncidenceGraph& graph, NodeId edge) {
  const auto ends = graph.facets(1, edge);
  return (position(graph, ends[0].id()) - position(graph, ends[1].id())).norm();
}

SpaceVector face_centre(const IncidenceGraph& graph, int k, NodeId id) {
  const std::vector<NodeId> vertices = incident(graph, k, id, 0);
  const auto first = position(graph, vertices[0]);
  SpaceVector sum = SpaceVector::Zero(graph.space());
  for (const NodeId vertex : vertices) sum += position(graph, vertex) - first;
  return first + sum / static_cast<double>(vertices.size());
}

void enclose(const IncidenceGraph& graph, int k, NodeId id, double* box) {
  const int space = graph.space();
  if (k == 0) {
    for (int i = 0; i < space; ++i) {
      box[i] = std::min(box[i], graph.values(id)[i]);
      box[space + i] = std::max(box[space + i], graph.values(id)[i]);
    }
  } else if (k == 2) {
    for (const Link edge : graph.facets(2, id)) enclose(graph, 0, graph.head(edge), box);
  } else if (k <= 3) {
    for (const Link facet : graph.facets(k, id)) enclose(graph, k - 1, facet.id(), box);
  } else {
    for (const NodeId vertex : incident(graph, k, id, 0)) enclose(graph, 0, vertex, box);
  }
}

double rounding_near(const IncidenceGraph& graph, NodeId vertex) {
  return 8 * std::numeric_limits<double>::epsilon() * position(graph, vertex).lpNorm<1>();
}

double typical_size(const IncidenceGraph& graph) {
  const int k = graph.dimension();
  const std::vector<NodeId> cells = graph.nodes(k);
  double sum = 0;
  int count = 0;
  for (std::size_t i = 0; i < cells.size(); i += 1 + cells.size() / 256) {
    const SpaceVector centre = face_centre(graph, k, cells[i]);
    double radius = 0;
    for (const NodeId vertex : incident(graph, k, cells[i], 0)) {
      radius = std::max(radius, (position(graph, vertex) - centre).norm());
    }
    if (radius == 0) continue;
    sum += std::log(radius);
    ++count;
  }
  return count == 0 ? 0 : std::exp(sum / count);
}

Flat::Flat(const IncidenceGraph& graph, int k, NodeId id)
    : thickness_(std::numeric_limits<double>::infinity()) {
  const std::vector<NodeId> vertices = incident(graph, k, id, 0);
  origin_ = position(graph, vertices[0]);
  while (count_ < k) {
    SpaceVector farthest = SpaceVector::Zero(graph.space());
    for (const NodeId vertex : std::span(vertices).subspan(1)) {
      const SpaceVector rest = reject(position(graph, vertex) - origin_);
      if (rest.squaredNorm() > farthest.squaredNorm()) farthest = rest;
    }
    thickness_ = farthest.norm();
    // Rejecting a second time restores the orthogonality that cancellation has cost.
    axes_[count_] = reject(farthest).normalized();
    ++count_;
  }
}

SpaceVector Flat::reject(SpaceVector direction) const {
  for (int i = 0; i < count_; ++i) direction -= axes_[i].dot(direction) * axes_[i];
  return direction;
}

Hinge flattest_hinge(const IncidenceGraph& graph, int k, NodeId id) {
  const SpaceVector centre = face_centre(graph, k, id);
  std::vector<SpaceVector> normals;
  std::vector<std::pair<NodeId, std::size_t>> ridges;
  for (const Link facet : graph.facets(k, id)) {
    for (const Link ridge : graph.facets(k - 1, facet.id())) {
      ridges.emplace_back(ridge.id(), normals.size());
    }
    normals.push_back(Flat(graph, k - 1, facet.id()).normal_from(centre));
  }
  std::ranges::sort(ridges);
  const auto bend = [&](std::size_t i) {
    return (normals[ridges[i].second] - normals[ridges[i + 1].second]).squaredNorm();
  };
  std::size_t best = 0;
  for (std::size_t i = 2; i + 1 < ridges.size(); i += 2) {
    if (bend(i) < bend(best)) best = i;
  }
  return {ridges[best].first, normals[ridges[best].second], normals[ridges[best + 1].second]};
}

void polygon_corners(const IncidenceGraph& graph, Link polygon, std::vector<Point>& corners) {
  thread_local std::vector<Link> edges;
  polygon_loop(graph, polygon, edges);
  corners.clear();
  for (const Link edge : edges) corners.push_back(position3(graph, graph.tail(edge)));
}

double face_measure(const IncidenceGraph& graph, int k, NodeId id) {
  if (k == 3 && graph.space() == 3) {
    const auto faces = graph.facets(3, id);
    SolidMeasure sum(position3(graph, graph.head(graph.facets(2, faces[0].id())[0])));
    std::vector<Point> corners;
    for (const Link face : faces) {
      polygon_corners(graph, face, corners);
      sum.add(corners);
    }
    return sum.volume();
  }
  if (k == 2 && graph.space() <= 3) {
    std::vector<Point> corners;
    polygon_corners(graph, {id, false}, corners);
    return face_shape(corners).area.norm();
  }
  KnownMeasures known(k + 1);
  return pyramid_measure(graph, k, id, known);
}

}  // namespace vorotide::detail
