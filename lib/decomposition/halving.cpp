#include <algorithm>
#include <map>
#include <vorotide/lib/decomposition/halving.hpp>
#include <vorotide/lib/decomposition/plane_region.hpp>

namespace vorotide::detail {
namespace {

class Halver {
 public:
  using Edge = Pseudopolyhedron::Edge;
  using Face = Pseudopolyhedron::Face;

  /// Puts a vertex into each edge that crosses the plane.
  Halver(const Pseudopolyhedron& shape, const ExactPlane& plane) : shape_(shape), plane_(plane) {
    std::vector<ExactPoint>& vertices = shape_.vertices;
    std::vector<int> sides;
    for (const ExactPoint& vertex : shape.vertices) {
      sides.push_back(plane.side(vertex));
      if (sides.back() == 0) old_on_plane_.push_back(static_cast<int>(sides.size()) - 1);
    }
    std::map<Edge, int> crossings;
    for (Face& face : shape_.faces) {
      for (std::size_t k = 0, count = face.edges.size(); k < count; ++k) {
        const Edge edge = face.edges[k];
        if (sides[edge.from] * sides[edge.to] >= 0) continue;
        const auto [entry, is_new] = crossings.emplace(edge.ascending(), vertices.size());
        if (is_new) vertices.push_back(plane.crossing(vertices[edge.from], vertices[edge.to]));
        face.edges[k].to = entry->second;
        face.edges.push_back({entry->second, edge.to});
      }
    }
    const std::vector<int> numbers = sort_vertices(vertices);
    sides_.resize(numbers.size());
    for (std::size_t v = 0; v < sides.size(); ++v) sides_[numbers[v]] = sides[v];
    for (int& v : old_on_plane_) v = numbers[v];
    for (Face& face : shape_.faces) {
      for (Edge& edge : face.edges) edge = {numbers[edge.from], numbers[edge.to]};
    }
  }

  Pseudopolyhedron half(int side) const {
    std::vector<Face> faces;
    for (const Face& face : shape_.faces) {
      const auto reaches = [&](int where) {
        return std::ranges::any_of(face.edges, [&](Edge edge) { return sides_[edge.to] == where; });
      };
      if (!reaches(side)) continue;
      if (reaches(-side)) {
        add_plane_region(shape_.vertices, face.plane, clipped(face, side), touching(face, side),
                         faces);
      } else {
        faces.push_back(face);
      }
    }
    std::vector<Edge> rim;
    for (const Face& face : faces) {
      for (const Edge& edge : face.edges) {
        if (sides_[edge.from] == 0 && sides_[edge.to] == 0) rim.push_back(edge.reversed());
      }
    }
    add_plane_region(shape_.vertices, side < 0 ? plane_ : -plane_, rim, rim, faces);
    return Pseudopolyhedron::of_faces(shape_.vertices, std::move(faces));
  }

 private:
  /// The edges of the face that have an end strictly on that side. They include the face's slits
  /// there, which are the edges that it has in both directions.
  std::vector<Edge> touching(const Face& face, int side) const {
    std::vector<Edge> edges;
    for (const Edge& edge : face.edges) {
      if (sides_[edge.from] == side || sides_[edge.to] == side) edges.push_back(edge);
    }
    return edges;
  }

  /// The boundary of the part of the face on that side: the edges from touching(), and new edges
  /// along the cut. Going along the cut, a new edge is needed wherever the numbers of edges that
  /// have arrived and left so far differ.
  std::vector<Edge> clipped(const Face& face, int side) const {
    std::vector<Edge> edges = touching(face, side);
    std::map<int, int> arrivals;
    for (const Edge& edge : edges) {
      if (sides_[edge.to] == 0) ++arrivals[edge.to];
      if (sides_[edge.from] == 0) --arrivals[edge.from];
    }
    // A vertex of the shape may lie on the cut without being on this face's boundary. The new edges
    // must end there too, because no vertex may lie within an edge.
    const auto first = std::ranges::upper_bound(old_on_plane_, arrivals.begin()->first);
    for (auto v = first; v != old_on_plane_.end() && *v < arrivals.rbegin()->first; ++v) {
      if (face.plane.side(shape_.vertices[*v]) == 0) arrivals.emplace(*v, 0);
    }
    int surplus = 0;
    int previous = 0;
    for (const auto& [vertex, count] : arrivals) {
      if (surplus > 0) edges.push_back({previous, vertex});
      if (surplus < 0) edges.push_back({vertex, previous});
      surplus += count;
      previous = vertex;
    }
    return edges;
  }

  Pseudopolyhedron shape_;
  const ExactPlane& plane_;
  std::vector<int> sides_;
  std::vector<int> old_on_plane_;
};

}  // namespace

std::array<Pseudopolyhedron, 2> halve(const Pseudopolyhedron& shape, const ExactPlane& plane) {
  const Halver halver(shape, plane);
  return {halver.half(-1), halver.half(1)};
}

}  // namespace vorotide::detail
