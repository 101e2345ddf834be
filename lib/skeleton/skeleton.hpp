#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace vorotide::detail {

/// The topology of a simple 3-polytope, and the two ways to change it: clip and unclip.
///
/// A vertex is the three planes that meet in it and the three vertices next to it. There are no
/// coordinates here: callers answer the geometric questions, and break ties symbolically so that no
/// four planes meet. The time of both operations depends only on the part that they change, and
/// once the buffers have grown they allocate nothing.
class Skeleton {
 public:
  using Index = std::uint32_t;
  using Triple = std::array<Index, 3>;
  static constexpr Index none = ~Index{0};

  struct Vertex {
    /// Counter-clockwise from outside, so the outward normals have a positive determinant.
    Triple planes;
    /// next[k] is the other end of the edge that leads away from planes[k], along the other two
    /// planes.
    Triple next;
  };

  enum class Outcome : std::uint8_t {
    cut,
    /// Every vertex is beyond the plane. The skeleton is unchanged.
    emptied,
    /// The vertices beyond the plane form no disc, so the caller's answers fit no convex body.
    broken
  };

  static constexpr Index after(Index k) { return (0b001001U >> (2 * k)) & 3; }
  static constexpr Index before(Index k) { return (0b010010U >> (2 * k)) & 3; }
  static Index position(const Triple& triple, Index value) {
    return Index{triple[1] == value} + 2 * Index{triple[2] == value};
  }

  /// Starts over with vertices 0 to count - 1, which the caller fills in.
  std::span<Vertex> reset(Index count);

  /// Starts over with a box whose planes 2k and 2k + 1 are the low and high sides of axis k, in a
  /// right-handed frame. Bit k of a vertex's number says on which of the two it lies.
  void reset_to_box();

  /// Vertex numbers are below this. Those of removed vertices are used again.
  Index bound() const { return bound_; }
  Index size() const { return bound_ - free_count_; }
  bool alive(Index vertex) const { return vertices_[vertex].planes[0] != none; }
  const Vertex& operator[](Index vertex) const { return vertices_[vertex]; }

  /// The vertex after `vertex`, counter-clockwise from outside, on the face of `plane`.
  Index along(Index vertex, Index plane) const {
    const Vertex& at = vertices_[vertex];
    return at.next[after(position(at.planes, plane))];
  }

  /// Cuts off `start` and every other vertex for which `beyond(vertex)` holds. `beyond` may be
  /// asked more than once about a vertex. Then calls `made(vertex, kept, removed)` for each new
  /// vertex, where `kept` and `removed` are the ends of the edge that it lies on. The numbers of
  /// new vertices are below twice the old bound() plus 2, and are never those of vertices that this
  /// call removes.
  template <class Beyond, class Made>
  Outcome clip(Index plane, Index start, Beyond&& beyond, Made&& made);

  /// Takes away the face of `plane`, on which `start` lies, by extending the edges that end on it.
  /// `fits(triple, ring)` says whether three planes, in that order, meet in a vertex that no other
  /// plane of `ring` (the faces around the removed one) cuts off. Calls `made(vertex)` for each new
  /// vertex, all numbered below twice the old bound().
  ///
  /// Returns false, with nothing changed, if the ring does not close over the face. Planes that
  /// were redundant may cut the new vertices: clipping by those is up to the caller.
  template <class Fits, class Made>
  bool unclip(Index plane, Index start, Fits&& fits, Made&& made);

  /// Takes away the face of `plane`, on which `start` lies, by gluing on the polytope `cap`. That
  /// lies on the other side of the face, and has the same face on its plane `base`. `planes` gives
  /// this skeleton's number for each of the cap's planes. Returns the new vertices, which are valid
  /// until the next change.
  std::span<const Index> graft(Index plane, Index start, const Skeleton& cap, Index base,
                               std::span<const Index> planes);

  /// Flips an edge, so that it runs between the two faces that were at its ends. Neither of the
  /// faces along it may be a triangle. Its two vertices keep their numbers.
  void flip(Index vertex, Index edge);

  /// Gives each plane the number numbers[plane]. The skeleton must be compact.
  void renumber_planes(const Index* numbers) {
    for (Vertex& vertex : std::span(vertices_.data(), bound_)) {
      vertex.planes = {numbers[vertex.planes[0]], numbers[vertex.planes[1]],
                       numbers[vertex.planes[2]]};
    }
  }

  /// Renumbers the highest vertices until bound() is size(), calling `moved(from, to)` for each.
  template <class Moved>
  void compact(Moved&& moved);

  /// The vertices that the last change took away.
  std::span<const Index> removed() const { return {removed_.data(), removed_count_}; }

 private:
  /// A face next to the one that is being taken away, as an entry of a cyclic list. `outer` is the
  /// far end of the edge that this face shares with the following one.
  struct RingFace {
    Index outer, previous, following;
  };

  void make_room(Index plane) {
    if (2 * bound_ + 8 > vertex_room_ || plane >= plane_room_) grow(plane, bound_);
  }
  /// Makes room for that plane and for twice `count` vertices.
  void grow(Index plane, Index count);
  Index allocate() {
    const bool reuse = free_count_ > 0;
    const Index vertex = reuse ? free_[free_count_] : bound_;
    free_count_ -= reuse;
    bound_ += !reuse;
    return vertex;
  }
  void relink(Index vertex, Index from, Index to) {
    vertices_[vertex].next[position(vertices_[vertex].next, from)] = to;
  }
  void release_removed() {
    Index* top = &free_[free_count_];
    free_count_ += removed_count_;
    for (const Index vertex : removed()) {
      vertices_[vertex].planes[0] = none;
      gone_[vertex] = 0;
      *++top = vertex;
    }
  }
  void collect_ring(Index plane, Index start);
  /// Connects the edge between a ring face and the following one to `vertex`, and returns the outer
  /// end of that edge.
  Index attach(Index face, Index vertex);
  /// Makes a vertex for each triple of ring faces in ears_, which closes the hole, and lists the
  /// new vertices in rim_.
  void close_ring();

  std::vector<Vertex> vertices_;
  std::vector<Index> gone_;
  std::vector<Index>
      free_;  // A stack that starts at element 1, so that reading it needs no branch.
  std::vector<Index> removed_;
  std::vector<Index> rim_;
  std::vector<Index> rim_start_;  // For each plane, the new vertex whose edge on it comes next.
  std::vector<Index> ring_planes_;
  std::vector<RingFace> ring_;
  std::vector<Triple> ears_;
  Index bound_ = 0;
  Index free_count_ = 0;
  Index removed_count_ = 0;
  Index vertex_room_ = 0;
  Index plane_room_ = 0;
  /// Set while clip() marks vertices in gone_. If `beyond` throws it stays set, and reset() then
  /// clears the marks.
  bool is_marking_ = false;
};

template <class Beyond, class Made>
Skeleton::Outcome Skeleton::clip(Index plane, Index start, Beyond&& beyond, Made&& made) {
  make_room(plane);
  Vertex* const vertices = vertices_.data();
  Index* const removed = removed_.data();
  Index* const rim = rim_.data();
  Index* const gone = gone_.data();

  // Which side a vertex is on cannot be predicted, so the lists grow without branching on it.
  Index count = 1;
  Index rim_count = 0;
  removed[0] = start;
  gone[start] = 1;
  is_marking_ = true;
  for (Index i = 0; i < count; ++i) {
    const Index vertex = removed[i];
    const Triple next = vertices[vertex].next;
#pragma GCC unroll 3
    for (Index k = 0; k < 3; ++k) {
      const Index out = beyond(next[k]);
      const Index seen = gone[next[k]];
      removed[count] = next[k];
      count += out & ~seen;
      gone[next[k]] = out | seen;
      rim[rim_count] = 4 * vertex + k;
      rim_count += 1 - (out | seen);
    }
  }
  is_marking_ = false;
  removed_count_ = count;
  if (rim_count == 0) {
    for (Index i = 0; i < count; ++i) gone[removed[i]] = 0;
    return Outcome::emptied;
  }

  Index* const rim_start = rim_start_.data();
  const Index* const reusable = free_.data();
  const Index reused = std::min(free_count_, rim_count);
  const Index top = free_count_;
  const Index first_fresh = bound_ - reused;
  free_count_ -= reused;
  bound_ += rim_count - reused;
  for (Index i = 0; i < rim_count; ++i) {
    const Index old = rim[i] / 4;
    const Index k = rim[i] % 4;
    const Index kept = vertices[old].next[k];
    const Index first = vertices[old].planes[after(k)];
    const Index reuse = -Index{i < reused};
    const Index vertex = (reusable[(top - i) & reuse] & reuse) | ((first_fresh + i) & ~reuse);
    vertices[vertex].planes[0] = plane;
    vertices[vertex].planes[1] = first;
    vertices[vertex].planes[2] = vertices[old].planes[before(k)];
    vertices[vertex].next[0] = kept;
    // The kept end lists the edge's two planes in the opposite order. Its link is found by its
    // planes rather than by its links, because this loop writes links and a read of those could
    // stall.
    vertices[kept].next[after(position(vertices[kept].planes, first))] = vertex;
    rim_start[first] = vertex;
    rim[i] = vertex;
    made(vertex, kept, old);
  }
  for (Index i = 0; i < rim_count; ++i) {
    const Index following = rim_start[vertices[rim[i]].planes[2]];
    vertices[rim[i]].next[1] = following;
    vertices[following].next[2] = rim[i];
  }
  release_removed();
  // With this count the removed vertices form a tree, so the new vertices form a single cycle.
  // Otherwise that has to be checked.
  if (rim_count == count + 2) return Outcome::cut;
  Index length = 1;
  for (Index at = vertices[rim[0]].next[1]; at != rim[0] && length <= rim_count; ++length)
    at = vertices[at].next[1];
  return length == rim_count ? Outcome::cut : Outcome::broken;
}

template <class Moved>
void Skeleton::compact(Moved&& moved) {
  const Index count = size();
  Index from = bound_;
  for (const Index to : std::span(&free_[1], free_count_)) {
    if (to >= count) continue;
    do --from;
    while (!alive(from));
    const Vertex& vertex = vertices_[to] = vertices_[from];
    for (const Index next : vertex.next) relink(next, from, to);
    moved(from, to);
  }
  bound_ = count;
  free_count_ = 0;
}

template <class Fits, class Made>
bool Skeleton::unclip(Index plane, Index start, Fits&& fits, Made&& made) {
  make_room(plane);
  collect_ring(plane, start);
  ears_.clear();
  Index at = 0;
  Index misses = 0;
  for (auto left = static_cast<Index>(ring_.size()); left >= 3;) {
    const Index previous = ring_[at].previous;
    const Index following = ring_[at].following;
    if (fits(Triple{ring_planes_[previous], ring_planes_[at], ring_planes_[following]},
             std::span<const Index>(ring_planes_))) {
      ears_.push_back({previous, at, following});
      ring_[previous].following = following;
      ring_[following].previous = previous;
      misses = 0;
      --left;
    } else if (++misses == left) {
      return false;
    }
    at = following;
  }
  close_ring();
  for (std::size_t i = 0; i < ears_.size(); ++i) made(rim_[i]);
  return true;
}

}  // namespace vorotide::detail
