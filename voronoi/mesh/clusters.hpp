#pragma once

#include <vector>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/cell/merged_faces.hpp>
#include <vorotide/voronoi/mesh/shared_vertices.hpp>

namespace vorotide::detail {

/// Merges the ends of short edges into clusters, for the whole mesh at once and in parallel.
///
/// A chain of short edges can pinch a face or a cell that it does not run through, or give two
/// faces the same vertices. The longest edges of such a cluster are then left unmerged, round by
/// round, until all cells are sound and all faces distinct. Last, a tip (see
/// MergedFaces::find_tips) is removed if it is a tip in all its cells and removing it does no such
/// harm.
class Clusters {
 public:
  /// The buffers of one thread.
  struct Scratch {
    std::vector<Skeleton::Vertex> vertices;
    std::vector<Record::Index> keepers;
    FaceRings rings;
    /// By vertex of the cell: the spot that it is merged into.
    std::vector<Spot> spots;
    std::vector<std::pair<std::uint64_t, Record::Index>> sorted;
    std::vector<std::uint8_t> is_tip;
    MergedFaces faces;
  };

  /// Replaces each spot in `shared` with the representative of its cluster, which is a vertex that
  /// lies on the most walls.
  Clusters(const Diagram& diagram, SharedVertices& shared);

  /// Whether the cell has three dimensions and keeps all its faces and vertices.
  bool is_plain(Slot slot) const {
    return !in_2d_ && (effects_.empty() || effects_[slot] == Effect::none);
  }

  /// Calls `visit(face, ring)` for the faces that merging leaves of a cell, where `ring(add)` calls
  /// `add` for each of the face's spots. In 2D the faces come counter-clockwise.
  template <class Visit>
  void for_each_face(Slot slot, Scratch& scratch, Visit&& visit) const;

 private:
  using Index = Record::Index;
  using ShortEdge = SharedVertices::ShortEdge;
  /// What merging does to a cell.
  enum class Effect : std::uint8_t { none, joins, leaves_tips };
  /// The flags in marks_.
  static constexpr std::uint8_t joined = 1, blamed = 2, dropped = 4, beside_dropped = 8;
  /// A hash of the vertices of a cell's ring.
  struct Signature {
    std::uint64_t hash;
    Slot slot;
    Index ring;

    friend auto operator<=>(const Signature&, const Signature&) = default;
  };

  Spot merged(Spot spot) const {
    return {parents_[spot.vertex].vertex, parents_[spot.vertex].image + spot.image};
  }
  Spot find(std::uint32_t vertex);
  void sort_into_groups();
  std::span<ShortEdge> group(std::size_t number) const;
  /// Clusters the ends of a group's edges afresh, leaving out the edges that back_off() has given
  /// up.
  void join(std::span<const ShortEdge> edges);
  void join_soundly();
  /// In each of the clusters `culprits`, gives up merging the edges that are at least `share` times
  /// as long as its longest. Returns the cells that touch those clusters.
  std::vector<Slot> back_off(std::span<const std::uint32_t> culprits, double share);
  /// Sets scratch.faces in 3D, and the cell's entry in effects_. Returns whether the merged cell is
  /// sound.
  bool examine(Slot slot, Scratch& scratch);
  /// Returns the vertices that are to blame for a cell that fails `is_sound`, or for two faces with
  /// the same vertices. `is_sound` must set scratch.faces. Only cells and faces that have a vertex
  /// with the flag `mark` are examined.
  std::vector<std::uint32_t> find_culprits(std::span<const Slot> cells, std::uint8_t mark,
                                           const std::function<bool(Slot, Scratch&)>& is_sound);
  void sign_faces(Slot slot, const Scratch& scratch, std::uint8_t mark,
                  std::vector<Signature>& signatures) const;
  void mark_tips();
  void drop_tips();

  /// Sets scratch.spots and scratch.keepers. Returns whether any two vertices of the cell are
  /// merged.
  bool find_keepers(Slot slot, Scratch& scratch) const;
  /// Sets scratch.faces. Call find_keepers() first.
  void merge_faces(Slot slot, Scratch& scratch) const;

  const Diagram& diagram_;
  SharedVertices& shared_;
  bool in_2d_;
  /// For each vertex, its parent in the union-find forest, with the image at which the two
  /// coincide. parents_ and marks_ are empty if nothing is merged.
  std::vector<Spot> parents_;
  std::vector<std::uint8_t> marks_;
  /// A connected set of short edges is a group, which one thread merges. first_edges_ and
  /// group_roots_ give each group's first edge and lowest vertex. roots_ is a union-find forest
  /// over all vertices, whose roots are those lowest vertices.
  std::vector<std::size_t> first_edges_;
  std::vector<std::uint32_t> group_roots_, roots_;
  /// By slot.
  std::vector<Effect> effects_;
};

template <class Visit>
void Clusters::for_each_face(Slot slot, Scratch& scratch, Visit&& visit) const {
  const Record& record = *diagram_.cells[slot].record;
  const Spot* const spots = shared_.of(slot).data();
  if (!in_2d_ && !is_plain(slot)) {
    find_keepers(slot, scratch);
    merge_faces(slot, scratch);
    const Rings& rings = scratch.faces.rings();
    for (Rings::Index ring = 0; ring < rings.size(); ++ring) {
      visit(scratch.faces.face(ring), [&](auto&& add) {
        for (const Rings::Index vertex : rings[ring]) add(spots[vertex]);
      });
    }
    return;
  }
  const std::span<const Skeleton::Vertex> vertices = record.unpacked();
  if (in_2d_) {
    // Each edge of the upper cap is a face.
    walk_cap(vertices, record.find(Ref::wall(5)), [&](Index at, Index edge) {
      const Spot to = spots[vertices[at].next[edge]];
      if (spots[at] == to) return;
      visit(vertices[at].planes[Skeleton::after(edge)], [&](auto&& add) {
        add(spots[at]);
        add(to);
      });
    });
    return;
  }
  scratch.rings.list(vertices);
  for (Index face = 0; face < record.face_count(); ++face) {
    visit(face, [&](auto&& add) {
      for (const Index at : scratch.rings[face]) add(spots[at]);
    });
  }
}

}  // namespace vorotide::detail
