#include <tbb/parallel_sort.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/voronoi/mesh/clusters.hpp>

namespace vorotide::detail {
namespace {

/// The value of ShortEdge::length that marks an edge which is no longer to be merged.
constexpr double given_up = -1;

/// find_root() for many threads at once. An item's parent only ever changes to a lower item of the
/// same set, so a value that is out of date still leads to the root.
std::uint32_t shared_root(std::vector<std::uint32_t>& parents, std::uint32_t item) {
  for (;;) {
    std::uint32_t parent = std::atomic_ref(parents[item]).load(std::memory_order_relaxed);
    const std::uint32_t above = std::atomic_ref(parents[parent]).load(std::memory_order_relaxed);
    if (above == parent) return parent;
    std::atomic_ref(parents[item]).compare_exchange_strong(parent, above);
    item = above;
  }
}

/// Unites two sets. The root is always the lowest item, so it does not depend on the order of the
/// threads.
void shared_unite(std::vector<std::uint32_t>& parents, std::uint32_t a, std::uint32_t b) {
  while ((a = shared_root(parents, a)) != (b = shared_root(parents, b))) {
    std::uint32_t higher = std::max(a, b);
    if (std::atomic_ref(parents[higher]).compare_exchange_strong(higher, std::min(a, b))) return;
  }
}

template <class Item>
void sort_many_without_repeats(std::vector<Item>& items) {
  tbb::parallel_sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Whether a 2D cell is still a polygon after merging. The cell is stored as a prism, and the
/// polygon is its upper cap.
bool is_sound_polygon(const Record& record, std::span<const Record::Index> keepers) {
  std::vector<Record::Index> ring;
  const std::span<const Skeleton::Vertex> vertices = record.unpacked();
  walk_cap(vertices, record.find(Ref::wall(5)), [&](Record::Index at, Record::Index edge) {
    if (keepers[at] != keepers[vertices[at].next[edge]]) ring.push_back(keepers[at]);
  });
  std::ranges::sort(ring);
  return ring.size() >= 3 && std::ranges::adjacent_find(ring) == ring.end();
}

Clusters::Scratch& cluster_scratch() {
  thread_local Clusters::Scratch scratch;
  return scratch;
}

}  // namespace

Clusters::Clusters(const Diagram& diagram, SharedVertices& shared)
    : diagram_(diagram), shared_(shared), in_2d_(diagram.table.space->is_2d()) {
  if (shared.short_edges.empty()) return;
  sort_into_groups();
  join_soundly();
  for_indices(shared.spots.size(), 65536, [&](std::size_t k) {
    Spot& spot = shared.spots[k];
    if (marks_[spot.vertex] != 0) spot = merged(spot);
  });
  if (std::ranges::contains(effects_, Effect::leaves_tips)) drop_tips();
}

void Clusters::sort_into_groups() {
  std::vector<ShortEdge>& edges = shared_.short_edges;
  resize_large(roots_, shared_.positions.size());
  resize_large(parents_, roots_.size());
  marks_.resize(roots_.size());
  for_indices(roots_.size(), 65536, [&](std::size_t vertex) {
    parents_[vertex].vertex = roots_[vertex] = static_cast<std::uint32_t>(vertex);
  });
  for_indices(edges.size(), 4096, [&](std::size_t k) {
    shared_unite(roots_, edges[k].from.vertex, edges[k].to.vertex);
  });
  std::vector<std::pair<std::uint32_t, std::size_t>> order(edges.size());
  for_indices(edges.size(), 4096,
              [&](std::size_t k) { order[k] = {shared_root(roots_, edges[k].from.vertex), k}; });
  tbb::parallel_sort(order.begin(), order.end());
  std::vector<ShortEdge> sorted(edges.size());
  for_indices(edges.size(), 4096, [&](std::size_t k) { sorted[k] = edges[order[k].second]; });
  edges = std::move(sorted);
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (k > 0 && order[k].first == order[k - 1].first) continue;
    first_edges_.push_back(k);
    group_roots_.push_back(order[k].first);
  }
  first_edges_.push_back(edges.size());
}

std::span<Clusters::ShortEdge> Clusters::group(std::size_t number) const {
  ShortEdge* const edges = shared_.short_edges.data();
  return {edges + first_edges_[number], edges + first_edges_[number + 1]};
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

void Clusters::join(std::span<const ShortEdge> edges) {
  for (const ShortEdge& edge : edges) {
    for (const Spot end : {edge.from, edge.to}) {
      parents_[end.vertex] = {end.vertex, 0};
      marks_[end.vertex] = joined;
    }
  }
  // The vertex on the most walls is kept. Ties are broken by position and not by number, so that a
  // diagram of only the nearby sites picks the same vertex.
  const auto merit = [&](Spot spot) {
    Point at = shared_.positions[spot.vertex];
    if (spot.image != 0) at += diagram_.table.space->translation(spot.image);
    return std::tuple(shared_.walls[spot.vertex], at[0], at[1], at[2]);
  };
  for (const ShortEdge& edge : edges) {
    Spot keeper = find(edge.from.vertex);
    Spot other = find(edge.to.vertex);
    if (keeper.vertex == other.vertex || edge.length == given_up) continue;
    keeper.image += edge.from.image;
    other.image += edge.to.image;
    if (merit(other) > merit(keeper)) std::swap(keeper, other);
    parents_[other.vertex] = {keeper.vertex, keeper.image - other.image};
  }
  for (const ShortEdge& edge : edges) {
    find(edge.from.vertex);
    find(edge.to.vertex);
  }
}

void Clusters::join_soundly() {
  for_indices(group_roots_.size(), 1024, [&](std::size_t number) { join(group(number)); });
  effects_.resize(diagram_.slot_count());
  std::vector<Slot> suspects(diagram_.slot_count());
  std::iota(suspects.begin(), suspects.end(), 0);
  for (int round = 0;; ++round) {
    const std::vector<std::uint32_t> culprits = find_culprits(
        suspects, joined, [&](Slot slot, Scratch& scratch) { return examine(slot, scratch); });
    if (culprits.empty()) return;
    // The share falls ever faster, so later rounds give up more edges. That bounds the number of
    // rounds.
    suspects = back_off(culprits, std::scalbn(1, -(1 << std::min(round / 2, 11))));
  }
}

std::vector<Slot> Clusters::back_off(std::span<const std::uint32_t> culprits, double share) {
  std::vector<std::size_t> groups;
  for (const std::uint32_t cluster : culprits) {
    if (marks_[cluster] != joined) continue;
    marks_[cluster] |= blamed;
    groups.push_back(std::ranges::lower_bound(group_roots_, shared_root(roots_, cluster)) -
                     group_roots_.begin());
  }
  sort_many_without_repeats(groups);
  std::vector<Slot> cells = collect<Slot>(groups.size(), 64, [&](std::size_t k, auto& out) {
    const std::span<ShortEdge> edges = group(groups[k]);
    const auto cluster_of = [&](const ShortEdge& edge) { return merged(edge.from).vertex; };
    const auto is_blamed = [&](const ShortEdge& edge) {
      return edge.length != given_up && (marks_[cluster_of(edge)] & blamed) != 0;
    };
    std::map<std::uint32_t, double> longest;
    for (const ShortEdge& edge : edges) {
      if (!is_blamed(edge)) continue;
      double& length = longest[cluster_of(edge)];
      length = std::max(length, edge.length);
    }
    for (ShortEdge& edge : edges) {
      if (!is_blamed(edge)) continue;
      if (edge.length >= share * longest[cluster_of(edge)]) edge.length = given_up;
      std::ranges::copy_if(edge.cells, std::back_inserter(out),
                           [](Slot slot) { return slot < Ref::first_wall; });
    }
    join(edges);
  });
  sort_many_without_repeats(cells);
  return cells;
}

bool Clusters::find_keepers(Slot slot, Scratch& scratch) const {
  const std::span<const Spot> spots = shared_.of(slot);
  scratch.keepers.resize(spots.size());
  scratch.spots.assign(spots.begin(), spots.end());
  scratch.sorted.clear();
  for (Index k = 0; k < spots.size(); ++k) {
    scratch.keepers[k] = k;
    if (marks_[spots[k].vertex] == 0) continue;
    scratch.spots[k] = merged(spots[k]);
    scratch.sorted.emplace_back(std::bit_cast<std::uint64_t>(scratch.spots[k]), k);
  }
  std::ranges::sort(scratch.sorted);
  bool any = false;
  for (std::size_t k = 1; k < scratch.sorted.size(); ++k) {
    if (scratch.sorted[k].first != scratch.sorted[k - 1].first) continue;
    scratch.keepers[scratch.sorted[k].second] = scratch.keepers[scratch.sorted[k - 1].second];
    any = true;
  }
  return any;
}

void Clusters::merge_faces(Slot slot, Scratch& scratch) const {
  scratch.vertices.resize(scratch.spots.size());
  diagram_.cells[slot].record->unpack(scratch.vertices);
  scratch.faces.join(scratch.vertices, scratch.keepers);
  if (effects_[slot] != Effect::leaves_tips) return;
  scratch.is_tip.clear();
  for (const Spot spot : scratch.spots) scratch.is_tip.push_back(marks_[spot.vertex] & dropped);
  scratch.faces.drop_tips(scratch.is_tip);
}

bool Clusters::examine(Slot slot, Scratch& scratch) {
  const bool joins = find_keepers(slot, scratch);
  effects_[slot] = joins ? Effect::joins : Effect::none;
  if (in_2d_) return !joins || is_sound_polygon(*diagram_.cells[slot].record, scratch.keepers);
  merge_faces(slot, scratch);
  for (const Index keeper : scratch.keepers) {
    if (scratch.faces.degree(keeper) < 3) effects_[slot] = Effect::leaves_tips;
  }
  return !joins || scratch.faces.is_sound();
}

void Clusters::sign_faces(Slot slot, const Scratch& scratch, std::uint8_t mark,
                          std::vector<Signature>& signatures) const {
  const Rings& rings = scratch.faces.rings();
  for (Index ring = 0; ring < rings.size(); ++ring) {
    if (diagram_.cells[slot].record->face(scratch.faces.face(ring)) < Ref{slot}) continue;
    // Images are taken relative to the lowest, so that the hash is the same from either cell.
    Image lowest = std::numeric_limits<Image>::max();
    std::uint8_t marks = 0;
    for (const Rings::Index vertex : rings[ring]) {
      lowest = std::min(lowest, scratch.spots[vertex].image);
      marks |= marks_[scratch.spots[vertex].vertex];
    }
    if ((marks & mark) == 0) continue;
    std::uint64_t hash = 0;
    for (const Rings::Index vertex : rings[ring]) {
      const Spot spot = scratch.spots[vertex];
      hash += scrambled(std::bit_cast<std::uint64_t>(Spot{spot.vertex, spot.image - lowest}));
    }
    signatures.push_back({hash, slot, ring});
  }
}

std::vector<std::uint32_t> Clusters::find_culprits(
    std::span<const Slot> cells, std::uint8_t mark,
    const std::function<bool(Slot, Scratch&)>& is_sound) {
  constexpr std::size_t block = 256;
  std::vector<std::vector<std::uint32_t>> faults(cells.size() / block + 1);
  std::vector<Signature> signatures =
      collect<Signature>(cells.size(), block, [&](std::size_t number, auto& out) {
        const Slot slot = cells[number];
        const auto is_marked = [&](Spot spot) { return (marks_[spot.vertex] & mark) != 0; };
        if (std::ranges::none_of(shared_.of(slot), is_marked)) return;
        Scratch& scratch = cluster_scratch();
        const bool passes = is_sound(slot, scratch);
        if (!in_2d_) sign_faces(slot, scratch, mark, out);
        if (passes) return;
        // A cluster that holds only one vertex of the cell cannot be at fault, unless it is dropped
        // as a tip.
        for (Index k = 0; k < scratch.keepers.size(); ++k) {
          const std::uint32_t vertex = scratch.spots[k].vertex;
          if (scratch.keepers[k] != k || (marks_[vertex] & dropped) != 0)
            faults[number / block].push_back(vertex);
        }
      });
  std::vector<std::uint32_t> culprits;
  for (const auto& part : faults) culprits.insert(culprits.end(), part.begin(), part.end());

  tbb::parallel_sort(signatures.begin(), signatures.end());
  Scratch scratch;
  for (std::size_t k = 1; k < signatures.size(); ++k) {
    if (signatures[k].hash != signatures[k - 1].hash) continue;
    for (const auto& [hash, slot, ring] : std::span(signatures).subspan(k - 1, 2)) {
      find_keepers(slot, scratch);
      merge_faces(slot, scratch);
      walk_face(scratch.vertices, scratch.faces.face(ring),
                scratch.faces.first_vertex(scratch.faces.face(ring)),
                [&](Index at, Index) { culprits.push_back(scratch.spots[at].vertex); });
    }
  }
  return culprits;
}

void Clusters::mark_tips() {
  std::vector<std::uint8_t> needed(marks_.size());
  const auto need = [&](Spot spot) {
    std::atomic_ref(needed[spot.vertex]).store(1, std::memory_order_relaxed);
  };
  const std::vector<std::pair<std::uint32_t, Slot>> tips = collect<std::pair<std::uint32_t, Slot>>(
      diagram_.slot_count(), 256, [&](std::size_t number, auto& out) {
        const auto slot = static_cast<Slot>(number);
        const std::span<const Spot> spots = shared_.of(slot);
        if (effects_[slot] != Effect::leaves_tips) {
          std::ranges::for_each(spots, need);
          return;
        }
        Scratch& scratch = cluster_scratch();
        find_keepers(slot, scratch);
        merge_faces(slot, scratch);
        scratch.faces.find_tips(scratch.is_tip);
        for (Index k = 0; k < spots.size(); ++k) {
          if (scratch.faces.degree(k) == 0) continue;
          scratch.is_tip[k] != 0 ? out.push_back({spots[k].vertex, slot}) : need(spots[k]);
        }
      });
  for (const auto& [vertex, slot] : tips) {
    if (needed[vertex] != 0) continue;
    marks_[vertex] |= dropped;
    for (const Spot spot : shared_.of(slot)) marks_[spot.vertex] |= beside_dropped;
  }
}

// Where dropping tips would break a cell or make two faces alike, the tips are kept. For all other
// cells, keeping a tip only puts a point back on an edge, which can do neither. So one check is
// enough.
void Clusters::drop_tips() {
  mark_tips();
  std::vector<Slot> cells(diagram_.slot_count());
  std::iota(cells.begin(), cells.end(), 0);
  const auto is_sound = [&](Slot slot, Scratch& scratch) {
    find_keepers(slot, scratch);
    merge_faces(slot, scratch);
    return effects_[slot] != Effect::leaves_tips || scratch.faces.is_sound();
  };
  for (const std::uint32_t vertex : find_culprits(cells, beside_dropped, is_sound))
    marks_[vertex] &= ~dropped;
}

}  // namespace vorotide::detail
