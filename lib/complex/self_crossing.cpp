#include <algorithm>
#include <numeric>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/self_crossing.hpp>
#include <vorotide/lib/polygon/triangulation.hpp>
#include <vorotide/lib/solid/triangle_contact.hpp>

namespace vorotide::detail {
namespace {

struct PolygonTriangle {
  Corners corners;
  Bounds bounds;
  NodeId polygon;
};

/// Appends the fan of a polygon, or if that folds over, a triangulation between its corners.
void add_polygon_triangles(std::span<const Point> corners, NodeId polygon,
                           std::vector<PolygonTriangle>& out) {
  const auto add = [&](const Point& a, const Point& b, const Point& c) {
    if (!cross(b - a, c - a).isZero(0)) out.push_back({{a, b, c}, Bounds::of(a, b, c), polygon});
  };
  if (count_folds(corners) == 0) {
    const Point mean = face_shape(corners).mean;
    for (std::size_t k = 0; k < corners.size(); ++k)
      add(corners[k], corners[(k + 1) % corners.size()], mean);
    return;
  }
  std::vector<int> numbers(corners.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<std::array<int, 3>> triangles;
  triangulate(corners, numbers, triangles);
  for (const auto& [a, b, c] : triangles) add(corners[a], corners[b], corners[c]);
}

}  // namespace

bool crosses_itself(const IncidenceGraph& graph, NodeId cell, std::span<const NodeId> polygons) {
  std::vector<Point> corners;
  std::vector<PolygonTriangle> triangles;
  Bounds near;
  // The given polygons come first, and then those others that reach into their box.
  for (const bool is_given : {true, false}) {
    for (const Link face : graph.facets(3, cell)) {
      if (std::ranges::contains(polygons, face.id()) != is_given) continue;
      polygon_corners(graph, face, corners);
      Bounds bounds;
      for (const Point& corner : corners) bounds.stretch(corner);
      if (is_given) near.stretch(bounds);
      if (bounds.meets(near)) add_polygon_triangles(corners, face.id(), triangles);
    }
  }
  for (auto own = triangles.begin();
       own != triangles.end() && std::ranges::contains(polygons, own->polygon); ++own) {
    const auto collides = [&](const PolygonTriangle& other) {
      return other.polygon != own->polygon && other.bounds.meets(own->bounds) &&
             triangles_collide(own->corners, other.corners);
    };
    if (std::any_of(own + 1, triangles.end(), collides)) return true;
  }
  return false;
}

}  // namespace vorotide::detail
