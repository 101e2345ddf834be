#include <algorithm>
#include <iterator>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/decomposition/plane_region.hpp>

// The order of the vertices serves as a sweep direction in which no two of them tie.
namespace vorotide::detail {
namespace {

class RegionTracer {
 public:
  using Edge = Pseudopolyhedron::Edge;

  RegionTracer(std::span<const ExactPoint> vertices, const ExactPlane& plane,
               std::vector<Edge> edges)
      : vertices_(vertices), plane_(plane) {
    std::vector<Edge> opposite = edges;
    for (Edge& edge : opposite) edge = edge.reversed();
    std::ranges::sort(edges);
    std::ranges::sort(opposite);
    std::ranges::set_difference(edges, opposite, std::back_inserter(edges_));
  }

  void add_slits(std::span<const Edge> touching) {
    if (edges_.empty()) return;
    std::vector<Edge> slits;
    for (const Edge& edge : touching) {
      if (!std::ranges::binary_search(edges_, edge) &&
          !std::ranges::binary_search(edges_, edge.reversed()) &&
          encloses(edges_, midpoint(vertices_[edge.from], vertices_[edge.to]))) {
        slits.insert(slits.end(), {edge, edge.reversed()});
      }
    }
    if (slits.empty()) return;
    edges_.insert(edges_.end(), slits.begin(), slits.end());
    sort_without_repeats(edges_);
  }

  void add_faces(std::vector<Pseudopolyhedron::Face>& faces) const {
    std::vector<std::vector<Edge>> outlines;
    std::vector<std::vector<Edge>> holes;
    std::vector<bool> traced(edges_.size());
    for (std::size_t first = 0; first < edges_.size(); ++first) {
      std::vector<Edge> loop;
      for (std::size_t k = first; !traced[k]; k = successor(edges_[k])) {
        traced[k] = true;
        loop.push_back(edges_[k]);
      }
      if (loop.empty()) continue;
      const bool is_hole = !outlines.empty() && turns_back(loop);
      (is_hole ? holes : outlines).push_back(std::move(loop));
    }
    const std::size_t base = faces.size();
    for (const auto& outline : outlines) faces.push_back({plane_, outline});
    for (const auto& hole : holes) {
      std::vector<Edge>& edges = faces[base + innermost(outlines, hole[0].from)].edges;
      edges.insert(edges.end(), hole.begin(), hole.end());
    }
  }

 private:
  int turn(int a, int b, int c) const {
    return a == c ? 0 : plane_.turn(vertices_[a], vertices_[b], vertices_[c]);
  }

  /// Whether the edges enclose the point, which must lie on none of them.
  bool encloses(std::span<const Edge> edges, const ExactPoint& point) const {
    bool inside = false;
    for (const Edge& edge : edges) {
      const ExactPoint& low = vertices_[edge.ascending().from];
      const ExactPoint& high = vertices_[edge.ascending().to];
      inside ^= low < point && point < high && plane_.turn(low, high, point) > 0;
    }
    return inside;
  }

  /// The index of the edge that leaves the end of `edge` with the sharpest left turn.
  std::size_t successor(Edge edge) const {
    const auto choices = std::ranges::equal_range(edges_, edge.to, {}, &Edge::from);
    if (choices.empty()) throw InvariantError("the boundary of a face is not closed");
    const auto rank = [&](int to) { return to == edge.from ? 2 : -turn(edge.from, edge.to, to); };
    const auto sooner = [&](Edge a, Edge b) {
      const int order = rank(a.to) - rank(b.to);
      return order != 0 ? order < 0 : turn(edge.to, a.to, b.to) < 0;
    };
    return std::min_element(choices.begin(), choices.end(), sooner) - edges_.begin();
  }

  /// Whether the loop is a hole. Each loop starts at its least vertex, and a hole has a reflex
  /// corner there.
  bool turns_back(const std::vector<Edge>& loop) const {
    int previous = loop.back().from;
    for (const Edge& edge : loop) {
      if (edge.from == loop[0].from && turn(previous, edge.from, edge.to) <= 0) return true;
      previous = edge.from;
    }
    return false;
  }

  /// The index of the innermost outline around a hole, given the hole's least vertex. Outlines are
  /// in the order of their least vertices, so the inner of two comes later. An outline that starts
  /// at that very vertex is an island in the hole, and is skipped.
  std::size_t innermost(const std::vector<std::vector<Edge>>& outlines, int vertex) const {
    std::size_t k = outlines.size() - 1;
    while (k > 0 && (outlines[k][0].from >= vertex || !encloses(outlines[k], vertices_[vertex])))
      --k;
    return k;
  }

  std::span<const ExactPoint> vertices_;
  const ExactPlane& plane_;
  /// Sorted.
  std::vector<Edge> edges_;
};

}  // namespace

void add_plane_region(std::span<const ExactPoint> vertices, const ExactPlane& plane,
                      std::vector<Pseudopolyhedron::Edge> edges,
                      std::span<const Pseudopolyhedron::Edge> touching,
                      std::vector<Pseudopolyhedron::Face>& faces) {
  RegionTracer tracer(vertices, plane, std::move(edges));
  tracer.add_slits(touching);
  tracer.add_faces(faces);
}

}  // namespace vorotide::detail
