#include <algorithm>
#include <map>
#include <numeric>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/cell/merged_faces.hpp>

namespace vorotide::detail {
namespace {

/// The faces of a cell, gathered into regions that are topological discs. A region is named by the
/// number of one of its faces.
class FaceRegions {
 public:
  using Index = Skeleton::Index;
  /// An edge of a region's outline, given by the vertex at which it starts, and the region beyond
  /// it.
  struct Border {
    Index vertex, edge, beyond;
  };

  FaceRegions(MergedFaces::Vertices vertices, std::span<const Index> first_vertex)
      : vertices_(vertices), parents_(first_vertex.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const Index face : parents_) starts_.push_back(leaving(first_vertex[face], face));
  }

  /// Counter-clockwise.
  std::vector<Border> outline(Index region) {
    std::vector<Border> borders;
    Border at = starts_[region];
    do {
      at.beyond = find_root(parents_, across(at));
      borders.push_back(at);
      const Skeleton::Vertex& from = vertices_[at.vertex];
      at = leaving(from.next[at.edge], from.planes[Skeleton::before(at.edge)]);
      if (find_root(parents_, across(at)) == region) at = leaving(at.vertex, across(at));
    } while (at.vertex != starts_[region].vertex);
    return borders;
  }

  /// Merges a region into the neighbour with the longest common border, among those whose common
  /// border is one connected stretch, so that the union is a disc. There is always such a
  /// neighbour, because the stretches of two neighbours cannot alternate around the outline.
  void dissolve(Index region, const std::function<double(Index, Index)>& length) {
    struct Contact {
      int stretches = 0;
      double length = 0;
    };
    const std::vector<Border> borders = outline(region);
    std::map<Index, Contact> contacts;
    Index previous = borders.back().beyond;
    for (const auto& [vertex, edge, beyond] : borders) {
      contacts[beyond].stretches += beyond != previous;
      contacts[beyond].length += length(vertex, vertices_[vertex].next[edge]);
      previous = beyond;
    }
    const Index heir = std::ranges::max_element(contacts, {}, [](const auto& contact) {
                         return std::pair(contact.second.stretches == 1, contact.second.length);
                       })->first;
    parents_[region] = heir;
    starts_[heir] =
        *std::ranges::find_if(borders, [&](const Border& border) { return border.beyond != heir; });
  }

 private:
  Border leaving(Index vertex, Index face) const {
    return {vertex, Skeleton::after(Skeleton::position(vertices_[vertex].planes, face)), face};
  }
  Index across(const Border& border) const {
    return vertices_[border.vertex].planes[Skeleton::after(border.edge)];
  }

  MergedFaces::Vertices vertices_;
  std::vector<Index> parents_;
  std::vector<Border> starts_;
};

}  // namespace

void MergedFaces::start(Vertices vertices) {
  find_first_vertices(vertices, first_vertex_);
  rings_.clear();
  faces_.clear();
  degrees_.resize(vertices.size());
}

void MergedFaces::count_degrees() {
  std::ranges::fill(degrees_, 0);
  for (const Rings::Index vertex : rings_.items) ++degrees_[vertex];
}

void MergedFaces::join(Vertices vertices, std::span<const Index> keepers) {
  start(vertices);
  for (Index face = 0; face < first_vertex_.size(); ++face) {
    walk_face(vertices, face, first_vertex_[face], [&](Index at, Index edge) {
      if (keepers[at] != keepers[vertices[at].next[edge]]) rings_.items.push_back(keepers[at]);
    });
    if (rings_.close()) faces_.push_back(face);
  }
  count_degrees();
}

void MergedFaces::absorb(Vertices vertices, const std::function<bool(Index)>& shows,
                         const std::function<double(Index, Index)>& length) {
  start(vertices);
  FaceRegions regions(vertices, first_vertex_);
  for (Index face = 0; face < first_vertex_.size(); ++face) {
    shows(face) ? faces_.push_back(face) : regions.dissolve(face, length);
  }
  for (const Index face : faces_) {
    for (const auto& border : regions.outline(face)) rings_.items.push_back(border.vertex);
    rings_.close();
  }
  count_degrees();
}

bool MergedFaces::is_sound() const {
  // Euler's formula detects a surface that touches itself in a point.
  const auto corners = std::ssize(degrees_) - std::ranges::count(degrees_, 0U);
  return 2 * (corners + rings_.size()) == std::ssize(rings_.items) + 4 && is_proper_surface(rings_);
}

void MergedFaces::find_tips(std::vector<std::uint8_t>& is_tip) const {
  is_tip.resize(degrees_.size());
  std::ranges::transform(degrees_, is_tip.begin(), [](Index degree) { return degree == 2; });
  const auto is_corner = [&](Rings::Index vertex) { return degrees_[vertex] > 2; };
  for (Rings::Index ring = 0; ring < rings_.size(); ++ring) {
    if (std::ranges::count_if(rings_[ring], is_corner) >= 3) continue;
    for (const Rings::Index vertex : rings_[ring]) is_tip[vertex] = 0;
  }
}

void MergedFaces::drop_tips(std::span<const std::uint8_t> goes) {
  Rings::Index kept = 0;
  for (Rings::Index ring = 0, item = 0; ring < rings_.size(); ++ring) {
    for (; item < rings_.offsets[ring + 1]; ++item) {
      if (goes[rings_.items[item]] == 0) rings_.items[kept++] = rings_.items[item];
    }
    rings_.offsets[ring + 1] = kept;
  }
  rings_.items.resize(kept);
  count_degrees();
}

}  // namespace vorotide::detail
