#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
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
    const AffineHull base(graph, k - 1, facet.id());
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

Bounds bounds_of(const IncidenceGraph& graph, int k, NodeId id) {
  Bounds box;
  if (k == 2) {
    for (const Link edge : graph.facets(2, id)) box.stretch(position3(graph, graph.head(edge)));
  } else if (k == 3) {
    for (const Link facet : graph.facets(3, id)) box.stretch(bounds_of(graph, 2, facet.id()));
  } else {
    for (const NodeId vertex : incident(graph, k, id, 0)) box.stretch(position3(graph, vertex));
  }
  return box;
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

AffineHull::AffineHull(const IncidenceGraph& graph, int k, NodeId id)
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

SpaceVector AffineHull::reject(SpaceVector direction) const {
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
    normals.push_back(AffineHull(graph, k - 1, facet.id()).normal_from(centre));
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

bool polygon_corners(const IncidenceGraph& graph, Link polygon, std::vector<Point>& corners) {
  thread_local std::vector<Link> edges;
  const bool is_loop = polygon_loop(graph, polygon, edges);
  corners.clear();
  for (const Link edge : edges) corners.push_back(position3(graph, graph.head(edge)));
  return is_loop;
}

FaceShape polygon_shape(const IncidenceGraph& graph, Link polygon) {
  thread_local std::vector<Point> corners;
  polygon_corners(graph, polygon, corners);
  return face_shape(corners);
}

bool is_convex(const IncidenceGraph& graph, int k, NodeId id) {
  if (k < 2 || graph.space() > 3) return true;
  std::vector<Point> points;
  for (const NodeId vertex : incident(graph, k, id, 0)) points.push_back(position3(graph, vertex));
  const Bounds box = bounds_of(graph, k, id);
  const double size = (box.high - box.low).norm();
  const double slack = dent_slack(points);
  const Point up = k == 2 ? polygon_shape(graph, {id, false}).area.normalized() : Point::Zero();
  return std::ranges::all_of(graph.facets(k, id), [&](Link facet) {
    FaceShape side;
    if (k == 3) {
      side = polygon_shape(graph, facet);
    } else {
      side.mean = position3(graph, graph.tail(facet));
      side.area = size * cross(position3(graph, graph.head(facet)) - side.mean, up);
    }
    // Each normal is weighted by the size of its facet relative to the face, because the normal of
    // a tiny facet is unreliable.
    return std::ranges::all_of(points, [&](const Point& point) {
      return dot(side.area, point - side.mean) <= slack * size * size;
    });
  });
}

double winding_number(const IncidenceGraph& graph, NodeId cell, const Point& point) {
  const int k = graph.dimension();
  const auto towards = [&](NodeId vertex) {
    return (position3(graph, vertex) - point).normalized();
  };
  double sum = 0;
  for (const Link facet : graph.facets(k, cell)) {
    const Link forward(facet.id(), false);
    // The plane angle of an edge, or half the solid angles of the triangles of a fan.
    const Point c =
        k == 2 ? Point::UnitZ() : (polygon_shape(graph, forward).mean - point).normalized();
    double angle = 0;
    for (const Link edge : k == 2 ? std::span(&forward, 1) : graph.facets(2, facet.id())) {
      const Point a = towards(graph.tail(edge));
      const Point b = towards(graph.head(edge));
      const double across = k == 2 ? 0 : 1 + dot(b, c) + dot(c, a);
      angle += std::atan2(dot(cross(a, b), c), across + dot(a, b));
    }
    sum += facet.negative() ? -angle : angle;
  }
  return sum / (2 * std::numbers::pi);
}

double face_measure(const IncidenceGraph& graph, int k, NodeId id) {
  if (k == 3 && graph.space() == 3) {
    const auto faces = graph.facets(3, id);
    SolidMeasure sum(position3(graph, graph.head(graph.facets(2, faces[0].id())[0])));
    thread_local std::vector<Point> corners;
    for (const Link face : faces) {
      polygon_corners(graph, face, corners);
      sum.add(corners);
    }
    return sum.volume();
  }
  if (k == 2 && graph.space() <= 3) return polygon_shape(graph, {id, false}).area.norm();
  KnownMeasures known(k + 1);
  return pyramid_measure(graph, k, id, known);
}

}  // namespace vorotide::detail
