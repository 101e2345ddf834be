#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/polytope/halfspace_set.hpp>
#include <vorotide/lib/sign/determinant.hpp>

namespace vorotide::detail {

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
    corners_.resize(vertex + vertex / 2 + 32);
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
    // The best of a sample saves most of the walk (Muecke, Saias and Zhu 1996).
    const Eigen::Vector3f& aim = slots_[slot].unit_normal;
    float best = aim.dot(outlooks_[vertex]);
    const auto stride = static_cast<Index>(std::sqrt(skeleton_.bound())) + 4;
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

HalfspaceSet::Index HalfspaceSet::add(const Halfspace& halfspace) {
  if (vacant_.empty()) {
    if (slots_.size() >= 100'000'000) throw LimitError("a polytope takes at most 1e8 halfspaces");
    slots_.emplace_back();
    vacant_.push_back(slot_count() - 1);
  }
  const Index slot = vacant_.back();
  vacant_.pop_back();
  slots_[slot] = {.plane = SymbolicPlane(halfspace, next_rank_++),
                  .unit_normal = halfspace.normal.stableNormalized().cast<float>()};
  if (is_empty()) {
    block(slot);
    // The one known to leave nothing stays last, where remove() tries first.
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
  // A face that the cut only shortened has moved on to a new vertex.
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

bool HalfspaceSet::unclip(Index slot, std::int64_t& budget) {
  std::int64_t sides = 0;
  for_each_on_face(slot, [&](Index) { ++sides; });
  if (sides * sides > budget) return false;
  const auto fits = [&](const Skeleton::Triple& triple, std::span<const Index> ring) {
    const PlaneTriple planes = planes_of(triple);
    if (budget < 0 || determinant_sign(planes[0]->halfspace.normal, planes[1]->halfspace.normal,
                                       planes[2]->halfspace.normal) <= 0) {
      return false;
    }
    const PlaneMeet meet(planes);
    return std::none_of(ring.begin(), ring.end(), [&](Index other) {
      --budget;
      return other != triple[0] && other != triple[1] && other != triple[2] &&
             meet.against(plane(other), [&] { return planes; }).beyond;
    });
  };
  return skeleton_.unclip(slot, slots_[slot].vertex, fits, [&](Index vertex) { place(vertex); });
}

void HalfspaceSet::remove(std::span<const Index> slots) {
  for (const Index slot : slots) {
    if (role(slot) != Role::face) loosen(slot);
  }
  // Closing a face of k sides takes about k^2 tests. Past this many, starting over is cheaper.
  std::int64_t budget = 400 + 16 * (std::ssize(slots_) - std::ssize(vacant_) - std::ssize(slots));
  bool closed = true;
  for (const Index slot : slots) {
    if (role(slot) == Role::face) closed = closed && unclip(slot, budget);
    slots_[slot].role = Role::vacant;
    vacant_.push_back(slot);
  }
  if (closed) {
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
  // In random order each cut takes away a few vertices, whatever the shape.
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
