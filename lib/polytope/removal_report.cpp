#include <algorithm>
#include <map>
#include <utility>
#include <vorotide/lib/polytope/removal_report.hpp>
#include <vorotide/lib/predicates/exact_vector.hpp>

namespace vorotide::detail {
namespace {

/// The number of far planes at a vertex: none if it is finite, and one if it is ideal. A vertex
/// with more belongs only to the far box, and is not reported.
int far_plane_count(const HalfspaceSet& set, Skeleton::Index vertex) {
  const Skeleton::Triple& planes = set.skeleton()[vertex].planes;
  return static_cast<int>(std::count_if(planes.begin(), planes.end(), [](Skeleton::Index slot) {
    return slot < HalfspaceSet::far_planes;
  }));
}

}  // namespace

std::uint64_t RemovalReporter::new_mark(const HalfspaceSet& set) {
  if (visited_.size() < set.skeleton().bound()) {
    visited_.resize(2 * std::size_t{set.skeleton().bound()});
    noted_.resize(visited_.size());
  }
  return ++mark_;
}

void RemovalReporter::note(const HalfspaceSet& set, Index vertex, Fate fate) {
  const int far = far_plane_count(set, vertex);
  if (far > 1) return;
  const Point at = set.position(vertex);
  const double place = at.dot(Point(0.4142135623, 0.3183098861, 0.2718281828));
  const double slack = 4 * PlaneMeet::position_error * at.cwiseAbs().maxCoeff();
  const bool finite = std::isfinite(slack);
  sightings_.push_back({{at, far == 1},
                        set.skeleton()[vertex].planes,
                        fate,
                        finite ? place - slack : -HUGE_VAL,
                        finite ? place + slack : HUGE_VAL});
}

void RemovalReporter::note_faces(const HalfspaceSet& set, std::span<const Index> slots) {
  const std::uint64_t mark = new_mark(set);
  for (const Index slot : slots) {
    set.for_each_on_face(slot, [&](Index vertex) {
      if (std::exchange(visited_[vertex], mark) != mark) note(set, vertex, Fate::gone);
    });
  }
  // If an edge of zero length leads from a removed face to a vertex that stays, their common point
  // remains a vertex.
  for (const Index slot : slots) {
    set.for_each_on_face(slot, [&](Index vertex) {
      const Skeleton::Vertex& at = set.skeleton()[vertex];
      const Index outer = at.next[Skeleton::position(at.planes, slot)];
      if (visited_[outer] != mark && set.verdict(outer, slot).level == Verdict::Level::tie) {
        note(set, outer, Fate::kept);
      }
    });
  }
}

/// Notes the skeleton's new vertices, which are those beyond the removed plane. Two kinds were
/// vertices of the set before: one that is beyond the plane only by the tie-break, and an ideal one
/// whose direction is parallel to the plane.
void RemovalReporter::note_cap(const HalfspaceSet& set, Index slot, bool near) {
  if (set.plane(slot).halfspace.normal == Point::Zero()) return;
  const std::uint64_t mark = new_mark(set);
  queue_ = {set.summit(slot, near)};
  visited_[queue_[0]] = mark;
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    const Index vertex = queue_[i];
    const Verdict verdict = set.verdict(vertex, slot);
    if (!verdict.beyond) continue;
    const bool far = far_plane_count(set, vertex) > 0;
    if (verdict.level == (far ? Verdict::Level::far : Verdict::Level::finite)) {
      if (std::exchange(noted_[vertex], removal_mark_) != removal_mark_) {
        note(set, vertex, Fate::made);
      }
    } else if (!far) {
      note(set, vertex, Fate::kept);
    }
    for (const Index other : set.skeleton()[vertex].next) {
      if (std::exchange(visited_[other], mark) != mark) queue_.push_back(other);
    }
  }
}

Polytope::Removal RemovalReporter::remove(HalfspaceSet& set, std::span<const Index> slots) {
  sightings_.clear();
  if (slots.size() == 1) set.prefetch_face(slots[0]);
  const bool was_empty = set.is_empty();
  if (!was_empty) note_faces(set, slots);
  const bool lost_ideal = std::any_of(sightings_.begin(), sightings_.end(),
                                      [](const Sighting& seen) { return seen.vertex.ideal; });
  const bool changes = was_empty || std::any_of(slots.begin(), slots.end(), [&](Index slot) {
                         return set.role(slot) == HalfspaceSet::Role::face;
                       });
  set.remove(slots);
  if (!changes || set.is_empty()) return {};

  removal_mark_ = new_mark(set);
  if (was_empty) {
    for (Index vertex = 0; vertex < set.skeleton().bound(); ++vertex) {
      if (set.skeleton().alive(vertex)) note(set, vertex, Fate::made);
    }
    return settle(set);
  }
  for (const Index slot : slots) note_cap(set, slot, slots.size() == 1);
  // Parallel edges share an ideal vertex however far apart they are. So if one was removed, all
  // remaining ideal vertices are noted, in case one of them is the same.
  for (Index side = 0; lost_ideal && side < HalfspaceSet::far_planes; ++side) {
    set.for_each_on_face(side, [&](Index vertex) {
      if (noted_[vertex] != removal_mark_) note(set, vertex, Fate::kept);
    });
  }
  return settle(set);
}

Polytope::Removal RemovalReporter::settle(const HalfspaceSet& set) {
  Polytope::Removal result;
  const auto count = [&](Fate fate) {
    return std::count_if(sightings_.begin(), sightings_.end(),
                         [&](const Sighting& seen) { return seen.fate == fate; });
  };
  result.gone.reserve(count(Fate::gone));
  result.made.reserve(count(Fate::made));
  const auto report = [&](const Sighting& seen) {
    if (seen.fate == Fate::gone) result.gone.push_back(seen.vertex);
    if (seen.fate == Fate::made) result.made.push_back(seen.vertex);
  };
  std::sort(sightings_.begin(), sightings_.end(),
            [](const Sighting& a, const Sighting& b) { return a.low < b.low; });
  for (auto first = sightings_.begin(), last = first; first != sightings_.end(); first = last) {
    for (double high = first->high; last != sightings_.end() && last->low <= high; ++last) {
      high = std::max(high, last->high);
    }
    if (last - first == 1) {
      report(*first);
      continue;
    }
    if (std::all_of(first, last, [](const Sighting& seen) { return seen.fate == Fate::kept; })) {
      continue;
    }
    std::map<ExactVector, Sighting> distinct;
    for (auto seen = first; seen != last; ++seen) {
      Sighting& known =
          distinct.try_emplace(exact_meet(set.planes_of(seen->planes)), *seen).first->second;
      // If several planes were removed, a vertex may be strictly beyond one of them and lie on
      // another. It then counts as made.
      if (seen->fate == Fate::made || (seen->fate == Fate::kept && known.fate == Fate::gone)) {
        known.fate = seen->fate;
      }
    }
    for (const auto& [point, seen] : distinct) report(seen);
  }
  return result;
}

}  // namespace vorotide::detail
