#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/mesh/clusters.hpp>

namespace vorotide::detail {
namespace {

template <class Item>
bool sort_and_find_repeat(std::vector<Item>& items) {
  std::ranges::sort(items);
  return std::ranges::adjacent_find(items) != items.end();
}

/// Whether the faces are a sphere in which each edge joins two of them, or in 2D a polygon.
bool is_proper(const MergedFaces& faces, bool flat) {
  thread_local std::vector<Spot> spots;
  thread_local std::vector<std::pair<Spot, Spot>> edges;
  spots.clear();
  edges.clear();
  std::size_t count = 0;
  for (const Record::Index face : faces.order()) {
    const std::span<const Spot> ring = faces.ring(face);
    if (ring.empty()) continue;
    ++count;
    for (std::size_t k = 0; k < (flat ? 1 : ring.size()); ++k) {
      spots.push_back(ring[k]);
      edges.emplace_back(ring[k], ring[(k + 1) % ring.size()]);
    }
    const auto own = spots.end() - static_cast<std::ptrdiff_t>(flat ? 1 : ring.size());
    std::sort(own, spots.end());
    if (std::adjacent_find(own, spots.end()) != spots.end()) return false;
  }
  const bool shared = sort_and_find_repeat(spots);
  if (flat) return count >= 3 && !shared;
  const std::size_t corners = std::unique(spots.begin(), spots.end()) - spots.begin();
  return count >= 4 && !sort_and_find_repeat(edges) && 2 * (corners + count) == edges.size() + 4;
}

}  // namespace

Clusters::Clusters(const Diagram& diagram, const SharedVertices& shared)
    : diagram_(diagram), shared_(shared) {
  if (shared.short_edges.empty()) return;
  join_soundly(shared.short_edges);
  if (!diagram.table.space->flat()) find_straight_vertices();
}

void Clusters::join_soundly(std::vector<SharedVertices::ShortEdge> edges) {
  join(edges);
  std::vector<Slot> suspects(diagram_.slot_count());
  std::iota(suspects.begin(), suspects.end(), 0);
  for (int round = 0;; ++round) {
    const std::vector<std::uint32_t> culprits = collect<std::uint32_t>(
        suspects.size(), 256, [&](std::size_t k, auto& out) { find_culprits(suspects[k], out); });
    if (culprits.empty()) return;

    std::vector<double> longest(parents_.size(), -1);
    for (const std::uint32_t cluster : culprits) longest[cluster] = 0;
    const auto cluster_of = [&](const auto& edge) { return parents_[edge.from.vertex].vertex; };
    for (const auto& edge : edges) {
      double& length = longest[cluster_of(edge)];
      if (length >= 0) length = std::max(length, edge.length);
    }
    // Ever larger strides bound the number of rounds.
    const double share = std::scalbn(1, -(1 << std::min(round / 2, 11)));
    std::erase_if(edges, [&](const auto& edge) {
      const double length = longest[cluster_of(edge)];
      return length >= 0 && edge.length >= share * length;
    });
    suspects = collect<Slot>(diagram_.slot_count(), 4096, [&](std::size_t slot, auto& out) {
      const auto affected = [&](Spot spot) { return longest[parents_[spot.vertex].vertex] >= 0; };
      if (std::ranges::any_of(shared_.of(static_cast<Slot>(slot)), affected))
        out.push_back(static_cast<Slot>(slot));
    });
    join(edges);
  }
}

void Clusters::find_straight_vertices() {
  std::vector<std::uint8_t> needed(parents_.size());
  const auto need = [&](Spot spot) {
    std::atomic_ref(needed[spot.vertex]).store(1, std::memory_order_relaxed);
  };
  const std::vector<std::uint32_t> tips =
      collect<std::uint32_t>(diagram_.slot_count(), 256, [&](std::size_t number, auto& out) {
        const auto slot = static_cast<Slot>(number);
        if (!has_joined_vertex(slot)) {
          std::ranges::for_each(shared_.of(slot), need);
          return;
        }
        thread_local MergedFaces faces;
        list_faces(slot, faces);
        std::vector<Spot>& sorted = faces.merged_ = faces.spots_;
        std::ranges::sort(sorted);
        const auto is_corner = [&](Spot spot) {
          return std::ranges::equal_range(sorted, spot).size() > 2;
        };
        for (const Record::Index face : faces.order()) {
          const std::span<const Spot> ring = faces.ring(face);
          const bool can_spare = ring.size() > 3 && std::ranges::count_if(ring, is_corner) >= 3;
          for (const Spot spot : ring) {
            can_spare && !is_corner(spot) ? out.push_back(spot.vertex) : need(spot);
          }
        }
      });
  if (!tips.empty()) straight_.resize(parents_.size());
  for (const std::uint32_t vertex : tips) straight_[vertex] = needed[vertex] == 0;
}

Spot Clusters::find(std::uint32_t vertex) {
  Spot root = {vertex, 0};
  while (parents_[root.vertex].vertex != root.vertex) root = merged(root);
  for (Image left = root.image; vertex != root.vertex;) {
    const Spot parent = std::exchange(parents_[vertex], {root.vertex, left});
    left -= parent.image;
    vertex = parent.vertex;
  }
  return root;
}

void Clusters::join(std::span<const SharedVertices::ShortEdge> edges) {
  resize_large(parents_, shared_.positions.size());
  std::vector<bool> joined(parents_.size());
  for (std::uint32_t vertex = 0; vertex < parents_.size(); ++vertex) parents_[vertex] = {vertex, 0};
  // By place and not by number, so that a diagram of only the sites nearby picks the same vertex.
  const auto merit = [&](Spot spot) {
    const Point at = shared_.positions[spot.vertex] + diagram_.table.space->translation(spot.image);
    return std::tuple(shared_.walls[spot.vertex], at[0], at[1], at[2]);
  };
  for (const auto& [from, to, length] : edges) {
    Spot keeper = find(from.vertex);
    Spot other = find(to.vertex);
    if (keeper.vertex == other.vertex) continue;
    keeper.image += from.image;
    other.image += to.image;
    if (merit(other) > merit(keeper)) std::swap(keeper, other);
    parents_[other.vertex] = {keeper.vertex, keeper.image - other.image};
    joined[from.vertex] = joined[to.vertex] = true;
  }
  for (std::uint32_t vertex = 0; vertex < parents_.size(); ++vertex) find(vertex);
  touched_.resize(diagram_.slot_count());
  for_indices(touched_.size(), 4096, [&](std::size_t slot) {
    touched_[slot] = std::ranges::any_of(shared_.of(static_cast<Slot>(slot)),
                                         [&](Spot spot) { return joined[spot.vertex]; });
  });
}

void Clusters::list_faces(Slot slot, MergedFaces& faces) const {
  using Index = Record::Index;
  const Record& record = *diagram_.cells[slot].record;
  const bool flat = diagram_.table.space->flat();
  faces.vertices_.resize(record.vertex_count());
  record.unpack(faces.vertices_);
  faces.merged_.resize(record.vertex_count());
  faces.first_vertex_.resize(record.face_count());
  for (Index k = 0; k < record.vertex_count(); ++k) {
    faces.merged_[k] = merged(shared_.of(slot)[k]);
    for (const Index face : faces.vertices_[k].planes) faces.first_vertex_[face] = k;
  }
  faces.order_.clear();
  faces.spots_.clear();
  faces.rings_.assign(record.face_count(), {0, 0});
  std::vector<Spot>& spots = faces.spots_;

  const auto around = [&](Index face, auto&& visit) {
    walk_face(faces.vertices_, face, faces.first_vertex_[face], visit);
  };
  if (flat) {
    // Each edge of the upper cap is a face.
    around(record.find(Ref::wall(5)), [&](Index at, Index edge) {
      const Index face =
          faces.order_.emplace_back(faces.vertices_[at].planes[Skeleton::after(edge)]);
      const Spot from = faces.merged_[at];
      const Spot to = faces.merged_[faces.vertices_[at].next[edge]];
      if (from == to) return;
      faces.rings_[face] = {spots.size(), spots.size() + 2};
      spots.insert(spots.end(), {from, to});
    });
    return;
  }
  for (Index face = 0; face < record.face_count(); ++face) {
    const std::size_t begin = spots.size();
    around(face, [&](Index at, Index edge) {
      if (faces.merged_[at] != faces.merged_[faces.vertices_[at].next[edge]])
        spots.push_back(faces.merged_[at]);
    });
    if (spots.size() < begin + 3) spots.resize(begin);
    if (!straight_.empty()) {
      spots.erase(std::remove_if(spots.begin() + static_cast<std::ptrdiff_t>(begin), spots.end(),
                                 [&](Spot spot) { return straight_[spot.vertex]; }),
                  spots.end());
    }
    faces.rings_[face] = {begin, spots.size()};
    faces.order_.push_back(face);
  }
}

void Clusters::find_culprits(Slot slot, std::vector<std::uint32_t>& culprits) const {
  if (!has_joined_vertex(slot)) return;
  thread_local MergedFaces faces;
  list_faces(slot, faces);
  if (is_proper(faces, diagram_.table.space->flat())) return;
  // A cluster that holds a single vertex of the cell cannot be at fault.
  std::ranges::sort(faces.merged_);
  for (std::size_t k = 1; k < faces.merged_.size(); ++k) {
    if (faces.merged_[k] == faces.merged_[k - 1]) culprits.push_back(faces.merged_[k].vertex);
  }
}

}  // namespace vorotide::detail
