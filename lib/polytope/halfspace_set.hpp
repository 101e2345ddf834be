#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/lib/predicates/plane_meet.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>

namespace vorotide::detail {

/// Halfspaces in numbered slots, and the skeleton of their intersection with the far box, which is
/// infinitely large (see SymbolicPlane).
///
/// A redundant halfspace is called *hidden*. It records three witnesses, which together imply it:
/// the planes of the vertex that was nearest to its plane. It is tested again only when one of them
/// is removed. A halfspace that would make the set empty is called *blocked*, and is left out of
/// the skeleton.
class HalfspaceSet {
 public:
  using Index = Skeleton::Index;
  static constexpr Index none = Skeleton::none;
  /// The sides of the far box take this many of the first slots, and of the first ranks.
  static constexpr Index far_planes = 6;

  enum class Role : std::uint8_t { vacant, face, hidden, blocked, loose, always_true };

  HalfspaceSet();

  /// Adds a halfspace and returns its slot. It gets the highest rank so far and is thus pushed out
  /// the most, so it is hidden if it only touches the set.
  Index add(const Halfspace& halfspace);
  /// Removes halfspaces. Their planes can still be read until the next add().
  void remove(std::span<const Index> slots);
  /// Starts loading what a removal will read, which in a large polytope is not in the cache.
  void prefetch_face(Index slot) const;
  /// Makes the skeleton anew from all halfspaces but the blocked ones.
  void rebuild();

  Index slot_count() const { return static_cast<Index>(slots_.size()); }
  Role role(Index slot) const { return slots_[slot].role; }
  const SymbolicPlane& plane(Index slot) const { return slots_[slot].plane; }
  std::uint64_t id(Index slot) const { return plane(slot).rank - far_planes; }
  bool is_empty() const { return !blocked_.empty(); }
  bool is_bounded() const;

  const Skeleton& skeleton() const { return skeleton_; }
  PlaneTriple planes_at(Index vertex) const { return planes_of(corners_[vertex].planes); }
  PlaneTriple planes_of(const Skeleton::Triple& slots) const {
    return {&plane(slots[0]), &plane(slots[1]), &plane(slots[2])};
  }
  Point position(Index vertex) const { return corners_[vertex].meet.position(planes_at(vertex)); }
  Verdict verdict(Index vertex, Index slot) const {
    return corners_[vertex].meet.against(plane(slot), [&] { return planes_at(vertex); });
  }
  /// The plane that ends edge k of a vertex.
  Index plane_ahead(Index vertex, Index k) const {
    const Skeleton::Vertex& end = skeleton_[skeleton_[vertex].next[k]];
    return end.planes[Skeleton::position(end.next, vertex)];
  }

  /// Calls `visit` with each vertex on the slot's face, if it has one, counter-clockwise.
  template <class Visit>
  void for_each_on_face(Index slot, Visit&& visit) const {
    if (role(slot) != Role::face) return;
    Index vertex = slots_[slot].vertex;
    do {
      visit(vertex);
      vertex = skeleton_.along(vertex, slot);
    } while (vertex != slots_[slot].vertex);
  }

  /// A vertex that lies farthest along the slot's normal. With `near`, the search starts at the
  /// vertex made last, which suits a result that is probably close to it.
  Index summit(Index slot, bool near) const;

 private:
  struct Slot {
    SymbolicPlane plane;
    Role role = Role::vacant;
    /// For a slot with a face, a vertex of that face. For a blocked slot, its position in blocked_.
    Index vertex = none;
    /// The head of the linked list of the halfspaces for which this one is a witness. An entry is
    /// 3 * slot + k, where this one is witness k of that slot.
    Index first_hidden = none;
    Skeleton::Triple witnesses{}, previous{}, next{};
    Eigen::Vector3f unit_normal = Eigen::Vector3f::Zero();
  };

  struct Corner {
    PlaneMeet meet;
    /// A copy of the vertex's planes, because the skeleton overwrites them when it removes the
    /// vertex.
    Skeleton::Triple planes{};
    /// Caches whether the vertex is beyond the plane of the clip whose number is `asked`.
    bool beyond = false;
    std::uint64_t asked = 0;
  };

  Index occupy(const SymbolicPlane& plane);
  void start_from_box();
  void place(Index vertex);
  void insert(Index slot, bool near);
  void clip(Index slot, Index start);
  bool unclip(Index slot);
  void graft_cap(Index slot);
  void hide(Index slot, Index vertex);
  void block(Index slot);
  /// Takes a hidden or blocked slot off its lists and makes it loose, that is, not yet inserted.
  void loosen(Index slot);
  void insert_loose();

  std::vector<Slot> slots_;
  std::vector<Index> vacant_, blocked_, loose_;
  Skeleton skeleton_;
  std::vector<Corner> corners_;
  /// For each vertex, the sum of the unit normals of its planes. summit() picks its start by these.
  std::vector<Eigen::Vector3f> outlooks_;
  /// Holds at most one set, in which graft_cap() builds the cap. It is kept to reuse its buffers.
  std::vector<HalfspaceSet> workshop_;
  Index last_placed_ = 0;
  std::uint64_t next_rank_ = 0;
  std::uint64_t clips_ = 0;
};

}  // namespace vorotide::detail
