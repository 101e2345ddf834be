#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/polytope/halfspace_set.hpp>
#include <vorotide/lib/predicates/determinant.hpp>

namespace vorotide::detail {
namespace {

/// Grows the capacity in large steps. Reserved memory that is never touched costs next to nothing,
/// whereas each reallocation copies the items to fresh pages.
template <class Item>
void make_room_in_strides(std::vector<Item>& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(count * (count < 100'000 ? 4 : 2));
}

}  // namespace

HalfspaceSet::HalfspaceSet() : slots_(far_planes) {
  for (Index slot = 0; slot < far_planes; ++slot) {
    const Point normal = Point::Unit(slot / 2) * (slot % 2 == 0 ? -1 : 1);
    slots_[slot].plane = SymbolicPlane({normal, 0}, next_rank_++, true);
    slots_[slot].unit_normal = normal.cast<float>();
  }
  start_from_box();
}

void HalfspaceSet::start_from_box() {
  skeleton_.reset_to_box();
  for (Index slot = 0; slot < far_planes; ++slot) slots_[slot].role = Role::face;
  for (Index vertex = 0; vertex < 8; ++vertex) place(vertex);
}

bool HalfspaceSet::is_bounded() const {
  return is_empty() || std::none_of(slots_.begin(), slots_.begin() + far_planes,
                                    [](const Slot& slot) { return slot.role == Role::face; });
}

void HalfspaceSet::place(Index vertex) {
  if (vertex >= corners_.size()) {
    make_room_in_strides(corners_, vertex + 32);
    make_room_in_strides(outlooks_, vertex + 32);
    corners_.resize(vertex + 32);
    outlooks_.resize(corners_.size(), Eigen::Vector3f::Zero());
  }
  const Skeleton::Triple& planes = skeleton_[vertex].planes;
  corners_[vertex] = {PlaneMeet(planes_of(planes)), planes};
  outlooks_[vertex].setZero();
  for (const Index slot : planes) {
    slots_[slot].vertex = vertex;
    outlooks_[vertex] += slots_[slot].unit_normal;
  }
  last_placed_ = vertex;
}

HalfspaceSet::Index HalfspaceSet::summit(Index slot, bool near) const {
  Index vertex = last_placed_;
  if (!near) {
    // Starting at the best vertex of a sample saves most of the walk (Muecke, Saias and Zhu 1996).
    const Eigen::Vector3f& aim = slots_[slot].unit_normal;
    float best = aim.dot(outlooks_[vertex]);
    const auto stride = static_cast<Index>(std::pow(skeleton_.bound(), 2.0 / 3) / 4) + 4;
    for (Index other = slot % stride; other < skeleton_.bound(); other += stride) {
      if (const float score = aim.dot(outlooks_[other]); score > best && skeleton_.alive(other)) {
        best = score;
        vertex = other;
      }
    }
  }
  const auto normal = [&](Index index) -> const Point& { return plane(index).halfspace.normal; };
  for (Index from = none;;) {
    const Skeleton::Vertex& at = skeleton_[vertex];
    const auto rises = [&](Index k) {
      return at.next[k] != from &&
             determinant_sign(normal(slot), normal(at.planes[Skeleton::after(k)]),
                              normal(at.planes[Skeleton::before(k)])) < 0;
    };
    Index k = 0;
    while (k < 3 && !rises(k)) ++k;
    if (k == 3) return vertex;
    from = std::exchange(vertex, at.next[k]);
  }
}

HalfspaceSet::Index HalfspaceSet::occupy(const SymbolicPlane& plane) {
  if (vacant_.empty()) {
    if (slots_.size() >= 100'000'000) throw LimitError("a polytope takes at most 1e8 halfspaces");
    make_room_in_strides(slots_, slots_.size() + 1);
    slots_.emplace_back();
    vacant_.push_back(slot_count() - 1);
  }
  const Index slot = vacant_.back();
  vacant_.pop_back();
  slots_[slot] = {.plane = plane,
                  .unit_normal = plane.halfspace.normal.stableNormalized().cast<float>()};
  return slot;
}

HalfspaceSet::Index HalfspaceSet::add(const Halfspace& halfspace) {
  const Index slot = occupy(SymbolicPlane(halfspace, next_rank_));
  ++next_rank_;
  if (is_empty()) {
    block(slot);
    // The halfspace that is known to make the set empty stays last in blocked_, because remove()
    // tries the last one first.
    std::swap(slots_[slot].vertex, slots_[blocked_.end()[-2]].vertex);
    std::swap(blocked_.back(), blocked_.end()[-2]);
  } else {
    insert(slot, false);
  }
  return slot;
}

void HalfspaceSet::insert(Index slot, bool near) {
  const Halfspace& given = plane(slot).halfspace;
  if (given.normal == Point::Zero()) {
    slots_[slot].role = Role::always_true;
    if (given.offset < 0) block(slot);
    return;
  }
  const Index top = summit(slot, near);
  if (verdict(top, slot).beyond) {
    clip(slot, top);
  } else {
    hide(slot, top);
  }
}

void HalfspaceSet::clip(Index slot, Index start) {
  corners_[start].asked = ++clips_;
  corners_[start].beyond = true;
  const auto beyond = [&](Index vertex) {
    Corner& corner = corners_[vertex];
    if (std::exchange(corner.asked, clips_) != clips_) corner.beyond = verdict(vertex, slot).beyond;
    return corner.beyond;
  };
  const auto outcome =
      skeleton_.clip(slot, start, beyond, [&](Index vertex, Index, Index) { place(vertex); });
  if (outcome == Skeleton::Outcome::broken) throw InvariantError("a cut broke a polytope");
  if (outcome == Skeleton::Outcome::emptied) return block(slot);
  slots_[slot].role = Role::face;
  // place() has given a new vertex to each face that the cut only made smaller. A slot that still
  // refers to a removed vertex has therefore lost its whole face.
  for (const Index gone : skeleton_.removed()) {
    for (const Index other : corners_[gone].planes) {
      if (slots_[other].vertex == gone) hide(other, summit(other, true));
    }
  }
}

void HalfspaceSet::hide(Index slot, Index vertex) {
  Slot& hidden = slots_[slot];
  hidden.role = Role::hidden;
  hidden.vertex = none;
  hidden.witnesses = skeleton_[vertex].planes;
  for (Index k = 0; k < 3; ++k) {
    const Index next = std::exchange(slots_[hidden.witnesses[k]].first_hidden, 3 * slot + k);
    hidden.previous[k] = none;
    hidden.next[k] = next;
    if (next != none) slots_[next / 3].previous[next % 3] = 3 * slot + k;
  }
}

void HalfspaceSet::block(Index slot) {
  slots_[slot].role = Role::blocked;
  slots_[slot].vertex = static_cast<Index>(blocked_.size());
  blocked_.push_back(slot);
}

void HalfspaceSet::loosen(Index slot) {
  Slot& freed = slots_[slot];
  if (freed.role == Role::blocked) {
    slots_[blocked_.back()].vertex = freed.vertex;
    blocked_[freed.vertex] = blocked_.back();
    blocked_.pop_back();
  } else if (freed.role == Role::hidden) {
    for (Index k = 0; k < 3; ++k) {
      const Index previous = freed.previous[k];
      const Index next = freed.next[k];
      (previous == none ? slots_[freed.witnesses[k]].first_hidden
                        : slots_[previous / 3].next[previous % 3]) = next;
      if (next != none) slots_[next / 3].previous[next % 3] = previous;
    }
  }
  freed.role = Role::loose;
  freed.vertex = none;
}

bool HalfspaceSet::unclip(Index slot) {
  const auto fits = [&](const Skeleton::Triple& triple, std::span<const Index> ring) {
    const PlaneTriple planes = planes_of(triple);
    if (determinant_sign(planes[0]->halfspace.normal, planes[1]->halfspace.normal,
                         planes[2]->halfspace.normal) <= 0) {
      return false;
    }
    const PlaneMeet meet(planes);
    return std::none_of(ring.begin(), ring.end(), [&](Index other) {
      return other != triple[0] && other != triple[1] && other != triple[2] &&
             meet.against(plane(other), [&] { return planes; }).beyond;
    });
  };
  bool far = false;
  const bool closed = skeleton_.unclip(slot, slots_[slot].vertex, fits, [&](Index vertex) {
    place(vertex);
    far |= corners_[vertex].meet.is_far();
  });
  // If a new vertex is at infinity, the hidden sides of the far box are inserted again at once.
  // Other hidden planes can wait, but the next graft_cap() needs the skeleton to lie within that
  // box.
  for (Index side = 0; far && side < far_planes; ++side) {
    if (role(side) != Role::hidden) continue;
    loosen(side);
    insert(side, false);
  }
  return closed;
}

/// Removes a face by building the polytope beyond it from the planes around it, and gluing that on.
/// Unlike unclip() this takes about linear time, and brings back sides of the far box where the set
/// becomes unbounded.
void HalfspaceSet::graft_cap(Index slot) {
  std::vector<Index> ring;
  for_each_on_face(slot, [&](Index vertex) {
    const Skeleton::Triple& planes = skeleton_[vertex].planes;
    ring.push_back(planes[Skeleton::after(Skeleton::position(planes, slot))]);
  });
  workshop_.resize(1);
  HalfspaceSet& cap = workshop_[0];
  cap.slots_.resize(far_planes);
  cap.rebuild();
  std::vector<Index> origins = {0, 1, 2, 3, 4, 5, slot};
  cap.insert(cap.occupy(plane(slot).opposite()), true);
  // The planes of the ring are inserted with ever smaller strides, so that each cut is small and
  // close to the one before.
  for (std::size_t stride = std::bit_floor(ring.size()); stride > 0; stride /= 2) {
    for (std::size_t k = stride - 1; k < ring.size(); k += 2 * stride) {
      if (ring[k] < far_planes) continue;
      origins.push_back(ring[k]);
      cap.insert(cap.occupy(plane(ring[k])), true);
    }
  }
  for (Index side = 0; side < far_planes; ++side) {
    if (cap.role(side) != Role::face || role(side) == Role::face) continue;
    loosen(side);
    slots_[side].role = Role::face;
  }
  for (const Index vertex :
       skeleton_.graft(slot, slots_[slot].vertex, cap.skeleton_, far_planes, origins)) {
    place(vertex);
  }
}

void HalfspaceSet::prefetch_face(Index slot) const {
  for_each_on_face(slot, [&](Index vertex) {
    const Skeleton::Vertex& at = skeleton_[vertex];
    const Index k = Skeleton::position(at.planes, slot);
    const Slot& neighbor = slots_[at.planes[Skeleton::after(k)]];
    // Without this GCC finds that the loop has no effect, and drops it.
    asm volatile("");
    prefetch_line(&skeleton_[at.next[k]]);
    prefetch_line(&outlooks_[vertex]);
    prefetch_line(&neighbor.plane.scaled);
    prefetch_line(&neighbor.plane.halfspace.offset);
    prefetch_line(&neighbor.unit_normal);
    for (const Index end : {vertex, at.next[k]}) {
      prefetch_line(&corners_[end].meet);
      prefetch_line(&corners_[end].planes);
    }
  });
}

void HalfspaceSet::remove(std::span<const Index> slots) {
  // The budget counts the sides of the removed faces. Once it is spent, a rebuild is cheaper.
  std::int64_t budget = 100 + 4 * (std::ssize(slots_) - std::ssize(vacant_) - std::ssize(slots));
  for (const Index slot : slots) {
    if (role(slot) != Role::face) {
      loosen(slot);
    } else if (budget >= 0) {
      int sides = 0;
      for_each_on_face(slot, [&](Index) { ++sides; });
      budget -= sides;
      // unclip() clips ears, which takes at least quadratic time in the number of sides.
      if (budget >= 0 && (sides > 24 || !unclip(slot))) graft_cap(slot);
    }
    slots_[slot].role = Role::vacant;
    vacant_.push_back(slot);
  }
  if (budget >= 0) {
    for (const Index slot : slots) {
      while (slots_[slot].first_hidden != none) {
        loose_.push_back(slots_[slot].first_hidden / 3);
        loosen(loose_.back());
      }
    }
    insert_loose();
  } else {
    rebuild();
  }
  while (is_empty()) {
    const Index slot = blocked_.back();
    loosen(slot);
    insert(slot, false);
    if (role(slot) == Role::blocked) break;
  }
}

void HalfspaceSet::rebuild() {
  loose_.clear();
  for (Index slot = 0; slot < slot_count(); ++slot) {
    slots_[slot].first_hidden = none;
    if (slot < far_planes || role(slot) == Role::vacant || role(slot) == Role::blocked) continue;
    slots_[slot].role = Role::loose;
    loose_.push_back(slot);
  }
  start_from_box();
  insert_loose();
}

void HalfspaceSet::insert_loose() {
  // In random order, each cut is expected to remove only a few vertices, whatever the shape.
  const bool few = loose_.size() <= 32;
  std::uint64_t random = 1;
  while (!loose_.empty()) {
    random = random * 6364136223846793005U + 1442695040888963407U;
    std::swap(loose_.back(), loose_[(random >> 32) % loose_.size()]);
    const Index slot = loose_.back();
    loose_.pop_back();
    insert(slot, few);
  }
}

}  // namespace vorotide::detail
