#include <algorithm>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/convex/rational_hull.hpp>
#include <vorotide/lib/decomposition/enclosure.hpp>
#include <vorotide/lib/decomposition/plane_region.hpp>

namespace vorotide::detail {
namespace {

std::vector<Pseudopolyhedron::Edge> ring_edges(std::span<const int> ring) {
  std::vector<Pseudopolyhedron::Edge> edges;
  edges.reserve(ring.size());
  for (std::size_t k = 0; k < ring.size(); ++k)
    edges.push_back({ring[k], ring[(k + 1) % ring.size()]});
  return edges;
}

}  // namespace

Enclosure::Enclosure(const Pseudopolyhedron& shape)
    : shape_(shape), facets_at_(shape.vertices.size()) {
  find_facets();
  for (const auto& facets : facets_at_) {
    kinds_.push_back(facets.empty() ? VertexKind::internal : VertexKind::weak);
  }
  for (int f = 0; f < std::ssize(shape.faces); ++f) {
    face_facets_.push_back(facet_of(shape.faces[f]));
    if (face_facets_.back() >= 0) continue;
    internal_faces_.push_back(f);
    for (const auto& edge : shape.faces[f].edges) {
      if (kinds_[edge.from] == VertexKind::weak) kinds_[edge.from] = VertexKind::strong;
    }
  }
}

bool Enclosure::is_nonconvergent() const {
  return !std::ranges::contains(kinds_, VertexKind::weak);
}

Pseudopolyhedron Enclosure::deficiency() const {
  using Edge = Pseudopolyhedron::Edge;
  std::vector<Pseudopolyhedron::Face> faces;
  std::vector<std::vector<Edge>> lids;
  lids.reserve(facets_.size());
  for (const Facet& facet : facets_) lids.push_back(ring_edges(facet.ring));
  std::vector<std::vector<Edge>> touching(facets_.size());
  for (std::size_t f = 0; f < shape_.faces.size(); ++f) {
    Pseudopolyhedron::Face face = shape_.faces[f].reversed();
    if (const int facet = face_facets_[f]; facet >= 0) {
      lids[facet].insert(lids[facet].end(), face.edges.begin(), face.edges.end());
      continue;
    }
    for (const Edge& edge : face.edges) {
      for (const int facet : facets_at_[edge.from]) {
        if (std::ranges::binary_search(facets_at_[edge.to], facet)) touching[facet].push_back(edge);
      }
    }
    faces.push_back(std::move(face));
  }
  for (std::size_t k = 0; k < facets_.size(); ++k) {
    add_plane_region(shape_.vertices, facets_[k].plane, std::move(lids[k]), touching[k], faces);
  }
  return Pseudopolyhedron::of_faces(shape_.vertices, std::move(faces));
}

void Enclosure::find_facets() {
  const auto& vertices = shape_.vertices;
  const std::vector<Point> points = rounded_points(vertices);
  std::vector<Bounds> dots(points.size());
  for (int v = 0; v < std::ssize(dots); ++v) dots[v].stretch(points[v]);
  const BoxTree tree(dots);
  for (const std::vector<int>& corners : rational_hull_faces(vertices)) {
    const ExactPlane plane(vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]);
    Bounds bounds{points[corners[0]], points[corners[0]]};
    for (const int v : corners) bounds = Bounds::of(bounds.low, bounds.high, points[v]);
    // Rounding is monotonic, so the box of the rounded corners misses no vertex of the facet.
    std::vector<int> on;
    tree.overlapping(bounds, [&](int v) {
      if (plane.side(vertices[v]) == 0) on.push_back(v);
    });
    std::ranges::sort(on);
    add(facet_in(plane, std::move(on)));
  }
}

// Andrew's monotone chain, but vertices that lie within an edge stay in the ring.
Enclosure::Facet Enclosure::facet_in(const ExactPlane& plane, std::vector<int> vertices) const {
  const auto& points = shape_.vertices;
  std::vector<int> ring;
  for (int pass = 0; pass < 2; ++pass) {
    const std::size_t base = ring.size();
    for (const int v : vertices) {
      while (ring.size() >= base + 2 &&
             plane.turn(points[ring[ring.size() - 2]], points[ring.back()], points[v]) < 0) {
        ring.pop_back();
      }
      ring.push_back(v);
    }
    ring.pop_back();
    std::ranges::reverse(vertices);
  }
  return {plane, std::move(vertices), std::move(ring)};
}

void Enclosure::add(Facet facet) {
  for (const int v : facet.vertices) facets_at_[v].push_back(static_cast<int>(facets_.size()));
  facets_.push_back(std::move(facet));
}

int Enclosure::facet_of(const Pseudopolyhedron::Face& face) const {
  const std::vector<int>& first = facets_at_[face.edges[0].from];
  const std::vector<int>& second = facets_at_[face.edges[0].to];
  for (const int facet : first.size() < second.size() ? first : second) {
    if (facets_[facet].plane.coincides(face.plane)) return facet;
  }
  return -1;
}

}  // namespace vorotide::detail
