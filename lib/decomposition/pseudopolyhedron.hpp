#pragma once

#include <array>
#include <compare>
#include <span>
#include <vector>
#include <vorotide/lib/predicates/exact_point.hpp>

namespace vorotide::detail {

/// A bounded solid with plane faces that need not be a manifold: any even number of faces may
/// share an edge, and any number of sheets a vertex. No vertex lies within an edge, and an edge
/// that lies on a face is among that face's edges, in both directions.
struct Pseudopolyhedron {
  struct Edge {
    int from, to;

    Edge reversed() const { return {to, from}; }
    Edge ascending() const { return from < to ? *this : reversed(); }
    auto operator<=>(const Edge&) const = default;
  };

  /// A connected region, which may have holes. As seen from outside it lies to the left of its
  /// edges, which are in no particular order.
  struct Face {
    ExactPlane plane;
    std::vector<Edge> edges;

    Face reversed() const;
  };

  /// Sorted, so that indices compare as the points do.
  std::vector<ExactPoint> vertices;
  std::vector<Face> faces;

  /// Makes the shape from outward-facing triangles of positive area, which meet only in whole edges
  /// and corners. The points must be distinct. Coplanar triangles are merged.
  static Pseudopolyhedron of_triangles(std::span<const Point> points,
                                       std::span<const std::array<int, 3>> triangles);

  /// Makes the shape from faces over sorted vertices. Drops the vertices that are unused or lie
  /// within a straight edge.
  static Pseudopolyhedron of_faces(std::span<const ExactPoint> vertices, std::vector<Face> faces);

  /// For each vertex, the other ends of its edges, sorted.
  std::vector<std::vector<int>> adjacency() const;

  /// A vertex of the face that is strictly to the left of one of its edges.
  int wing(const Face& face, Edge edge) const;

  /// One face at one of its edges.
  struct Incidence {
    Edge ends;
    Edge edge;
    int face;
  };
  /// All incidences, sorted by `ends`, which is the edge with its lower vertex first.
  std::vector<Incidence> incidences() const;

  /// Calls `visit` with the incidences of each edge, as a span.
  template <class Visit>
  void for_each_edge(Visit&& visit) const {
    const std::vector<Incidence> all = incidences();
    for (std::size_t first = 0, last = 0; first < all.size(); first = last) {
      while (last < all.size() && all[last].ends == all[first].ends) ++last;
      visit(std::span(all).subspan(first, last - first));
    }
  }
};

/// Sorts the points, and returns the new index of each.
std::vector<int> sort_vertices(std::vector<ExactPoint>& vertices);

}  // namespace vorotide::detail
