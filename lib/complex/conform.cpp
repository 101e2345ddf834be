#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {
namespace {

// Bajaj and Pascucci recognise the parts of a divided facet by a tag. Comparing normals instead
// also works for a weak complex that has been written to a file and read back.
bool is_straight(const Hinge& hinge) { return (hinge.first - hinge.second).norm() < 1e-7; }

/// Divides the polygon by the chord from a straight corner to the vertex farthest from that
/// corner's line, so that both ends of the chord become true corners. Returns false for a polygon
/// without width.
bool divide_at_straight_corner(IncidenceGraph& graph, NodeId polygon, NodeId corner) {
  std::vector<Link> edges;
  polygon_loop(graph, {polygon, false}, edges);
  std::ranges::rotate(edges,
                      std::ranges::find(edges, corner, [&](Link e) { return graph.tail(e); }));
  const bool first_is_longer =
      edge_length(graph, edges.front().id()) > edge_length(graph, edges.back().id());
  const AffineHull line(graph, 1, (first_is_longer ? edges.front() : edges.back()).id());
  const auto farthest = std::ranges::max_element(edges, {}, [&](Link edge) {
    return line.reject(position(graph, graph.tail(edge)) - line.origin()).squaredNorm();
  });
  if (farthest - edges.begin() < 2 || edges.end() - farthest < 2) return false;
  divide_with_images(graph, 2, polygon, {edges.begin(), farthest});
  return true;
}

/// Builds pyramids over the faces in the boundary of one face. Their common apex is a new vertex at
/// the mean of its vertices.
class Cone {
 public:
  Cone(IncidenceGraph& graph, int k, NodeId id) : graph_(graph), pyramids_(k) {
    const std::vector<NodeId> vertices = incident(graph, k, id, 0);
    apex_ = graph.add(0, {}, {graph.label(0, vertices[0]).origin});
    for (int i = 0; i < graph.width(); ++i) {
      const double first = graph.values(vertices[0])[i];
      double sum = 0;
      for (const NodeId vertex : vertices) sum += graph.values(vertex)[i] - first;
      graph.values(apex_)[i] = first + sum / static_cast<double>(vertices.size());
    }
  }

  NodeId apex() const { return apex_; }

  /// The pyramid over a face of dimension k, which is made on first use. Its oriented boundary is
  /// the base minus the pyramids over the base's facets.
  NodeId over(int k, Link base, IncidenceGraph::Label label = {}) {
    if (const auto found = pyramids_[k].find(base.id()); found != pyramids_[k].end()) {
      return found->second;
    }
    std::vector<Link> boundary = {base};
    if (k == 0) boundary.emplace_back(apex_, true);
    for (std::size_t i = 0; i < graph_.facets(k, base.id()).size(); ++i) {
      const Link facet = graph_.facets(k, base.id())[i];
      boundary.emplace_back(over(k - 1, {facet.id(), false}), facet.negative() == base.negative());
    }
    return pyramids_[k][base.id()] = graph_.add(k + 1, boundary, label);
  }

 private:
  IncidenceGraph& graph_;
  NodeId apex_;
  std::vector<std::unordered_map<NodeId, NodeId>> pyramids_;
};

/// Returns the new vertex.
NodeId replace_by_pyramids(IncidenceGraph& graph, int k, NodeId id) {
  Cone cone(graph, k, id);
  const std::vector<Link> facets(graph.facets(k, id).begin(), graph.facets(k, id).end());
  const std::vector<Link> cofaces(graph.cofaces(k, id).begin(), graph.cofaces(k, id).end());
  for (const Link facet : facets) {
    const NodeId piece = cone.over(k - 1, facet, graph.label(k, id));
    for (const Link coface : cofaces) graph.link(k + 1, coface.id(), {piece, coface.negative()});
  }
  graph.remove(k, id);
  return cone.apex();
}

/// Whether the face is star-shaped from the mean of its vertices. The space must have at most three
/// dimensions.
bool is_star_shaped(const IncidenceGraph& graph, int k, Link face) {
  std::vector<Point> corners;
  if (k == 2) return polygon_corners(graph, face, corners) && count_folds(corners) == 0;
  const Point centre = face_centre(graph, 3, face.id());
  const double least = -1e-9 * face_measure(graph, 3, face.id());
  return std::ranges::all_of(graph.facets(3, face.id()), [&](Link polygon) {
    const FaceShape shape = polygon_shape(graph, polygon);
    return is_star_shaped(graph, 2, polygon) && dot(shape.area, shape.mean - centre) >= least;
  });
}

}  // namespace

bool has_divided_facets(const IncidenceGraph& graph) {
  for (int k = 2; k <= graph.dimension(); ++k) {
    for (const NodeId id : graph.nodes(k)) {
      if (std::ssize(graph.facets(k, id)) > k + 1 && is_straight(flattest_hinge(graph, k, id))) {
        return true;
      }
    }
  }
  return false;
}

void divide_straight_corners(IncidenceGraph& graph, std::vector<NodeId> polygons) {
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    while (graph.facets(2, polygons[i]).size() > 3) {
      const Hinge hinge = flattest_hinge(graph, 2, polygons[i]);
      const NodeId piece = graph.bound(2);
      if (!is_straight(hinge) || !divide_at_straight_corner(graph, polygons[i], hinge.ridge)) break;
      polygons.push_back(piece);
    }
  }
}

NodeId fan_polygon(IncidenceGraph& graph, NodeId polygon) {
  const std::vector<FaceImage> images = images_of(graph, 2, polygon);
  const NodeId apex = replace_by_pyramids(graph, 2, polygon);
  for (const FaceImage& image : images) {
    graph.join_images(apex, replace_by_pyramids(graph, 2, image.id), image.shift);
  }
  return apex;
}

void make_true_complex(IncidenceGraph& graph) {
  const int top = graph.dimension();
  if (top < 2) return;
  for (const NodeId cell : graph.nodes(top)) {
    if (is_convex(graph, top, cell) || is_star_shaped(graph, top, {cell, false})) continue;
    throw InputError(fmt::format("a piece of cell {} is too concave to be divided into pyramids",
                                 graph.label(top, cell).origin));
  }
  divide_straight_corners(graph, graph.nodes(2));
  for (int k = 3; k <= graph.dimension(); ++k) {
    for (const NodeId id : graph.nodes(k)) {
      if (is_straight(flattest_hinge(graph, k, id))) replace_by_pyramids(graph, k, id);
    }
  }
}

}  // namespace vorotide::detail
