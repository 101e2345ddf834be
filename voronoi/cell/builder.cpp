#include <algorithm>
#include <bit>
#include <numeric>
#include <vorotide/voronoi/cell/builder.hpp>
#include <vorotide/voronoi/cell/measure.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {

void CellBuilder::grow() {
  room_ = 3 * skeleton_.bound() + 128;
  corners_.resize(room_ + corner_padding);
  made_.resize(room_ + corner_padding);
  vertex_numbers_.resize(room_);
  pending_.resize(room_ / 64 + 2);
}

void CellBuilder::begin(bool pending) {
  make_room();
  empty_ = changed_ = false;
  first_pending_ = 0;
  const Index count = skeleton_.bound();
  std::iota(made_.begin(), made_.begin() + count, 0);
  place(count);
  // Stale bits further on do no harm: a vertex is made pending when its number is first used.
  std::fill_n(pending_.begin(), count / 64 + 2, 0);
  if (pending) doubt_all();
}

void CellBuilder::doubt_all() {
  first_pending_ = 0;
  std::fill_n(pending_.begin(), skeleton_.bound() / 64 + 1, ~std::uint64_t{0});
}

void CellBuilder::start(const Sites& sites, Slot slot) {
  planes_.reset(sites, slot);
  for (int side = 0; side < 6; ++side) {
    Shift shift = {0, 0, 0};
    shift[side / 2] = side % 2 == 0 ? -1 : 1;
    const bool wraps = sites.space->domain().is_periodic(side / 2);
    planes_.use(planes_.add(wraps ? Ref{slot, to_image(shift)} : Ref::wall(side)));
  }
  skeleton_.reset_to_box();
  begin(true);
}

void CellBuilder::load(const Sites& sites, Slot slot, const Record& record) {
  planes_.reset(sites, slot, record);
  record.unpack(skeleton_.reset(record.vertex_count()));
  begin(false);
}

inline void CellBuilder::place(Index count) {
  std::fill_n(&made_[count], corner_padding, made_[0]);
  if (!planes_.place(&skeleton_[0], made_.data(), count, corners_.data())) return;
  for (const Index vertex : std::span(made_.data(), count)) {
    Corner& corner = corners_[vertex];
    if (!(corner.margin < rough_margin * corner.size())) {
      if (!planes_.oriented(skeleton_[vertex].planes)) throw Tangled{};
      corner = planes_.refined(skeleton_[vertex].planes);
    }
  }
}

inline CellBuilder::Index CellBuilder::next_pending(Index from) const {
  for (; from < skeleton_.bound(); from = (from | 63) + 1) {
    for (std::uint64_t bits = pending_[from / 64] >> (from % 64); bits != 0; bits &= bits - 1) {
      const Index vertex = from + std::countr_zero(bits);
      if (vertex >= skeleton_.bound()) return Skeleton::none;
      if (skeleton_.alive(vertex)) return vertex;
    }
  }
  return Skeleton::none;
}

void CellBuilder::cut(Index plane, Index start) {
  make_room();
  changed_ = true;
  planes_.use(plane);
  const Plane cutter = planes_[plane];
  const double margin = planes_.margin(plane);
  const Corner* const corners = corners_.data();
  Index* const made = made_.data();
  Index count = 0;
  std::uint64_t fresh = 0;
  std::uint64_t stale = 0;
  const Skeleton::Outcome outcome = skeleton_.clip(
      plane, start,
      [&](Index vertex) {
        const double above = excess(cutter, corners[vertex]);
        if (std::abs(above) > corners[vertex].margin + margin) [[likely]]
          return above > 0;
        return planes_.cuts_exactly(plane, skeleton_[vertex].planes);
      },
      [&](Index vertex, Index /*kept*/, Index removed) {
        made[count++] = vertex;
        // Nearly all cells fit the first word, which is quicker to change in a register.
        if ((vertex | removed) < 64) [[likely]] {
          fresh |= std::uint64_t{1} << vertex;
          stale |= std::uint64_t{1} << removed;
        } else {
          set_pending(vertex);
          clear_pending(removed);
          first_pending_ = std::min(first_pending_, vertex);
        }
      });
  if (outcome == Skeleton::Outcome::broken) throw Tangled{};
  empty_ = outcome == Skeleton::Outcome::emptied;
  pending_[0] = (pending_[0] & ~stale) | fresh;
  if (fresh != 0) first_pending_ = 0;
  if (!empty_) place(count);
}

bool CellBuilder::clip(Ref ref, bool pending_only) {
  if (empty_ || ref == Ref{planes_.slot()}) return false;
  const Index plane = planes_.add(ref);
  const auto next = [&](Index from) {
    if (pending_only) return next_pending(from);
    while (from < skeleton_.bound() && !skeleton_.alive(from)) ++from;
    return from;
  };
  for (Index vertex = next(0); vertex < skeleton_.bound(); vertex = next(vertex + 1)) {
    if (!cuts(plane, vertex)) continue;
    cut(plane, vertex);
    return true;
  }
  return false;
}

bool CellBuilder::closes_ring(const Skeleton::Triple& triple, std::span<const Index> ring) {
  if (!planes_.oriented(triple)) return false;
  const Skeleton::Vertex vertex = {triple, triple};
  constexpr std::array<Index, corner_padding> only = {};
  Corner corner{};
  planes_.place(&vertex, only.data(), 1, &corner);
  return std::ranges::none_of(ring, [&](Index plane) {
    return plane != triple[0] && plane != triple[1] && plane != triple[2] &&
           planes_.cuts(plane, triple, corner);
  });
}

bool CellBuilder::unclip(Ref ref) {
  const auto plane =
      static_cast<Index>(std::ranges::find(planes_.refs(), ref) - planes_.refs().begin());
  for (Index start = 0; start < skeleton_.bound(); ++start) {
    const Skeleton::Triple& at = skeleton_[start].planes;
    if (!skeleton_.alive(start) || (at[0] != plane && at[1] != plane && at[2] != plane)) continue;
    make_room();
    Index count = 0;
    // Closing a ring ear by ear costs up to its cube. Past this, cutting afresh is cheaper.
    int tries = 256;
    const bool closed = skeleton_.unclip(
        plane, start,
        [&](const Skeleton::Triple& triple, std::span<const Index> ring) {
          return --tries > 0 && closes_ring(triple, ring);
        },
        [&](Index vertex) {
          made_[count++] = vertex;
          set_pending(vertex);
        });
    if (!closed) return false;
    changed_ = true;
    first_pending_ = 0;
    place(count);
    break;
  }
  return true;
}

bool CellBuilder::cut_by_any(std::span<const Ref> refs, Index vertex) {
  for (const Ref ref : refs) {
    const Index plane = planes_.add(ref);
    if (!cuts(plane, vertex)) continue;
    cut(plane, vertex);
    return true;
  }
  return false;
}

inline bool CellBuilder::cut_by_candidate(Candidates& candidates, const Candidates::Probe& probe,
                                          Index vertex) {
  const auto cut_by = [&](int candidate) __attribute__((always_inline)) {
    Index& plane = plane_of_candidate_[candidate];
    if (plane == 0) plane = planes_.add(candidates.ref(candidate));
    if (!cuts(plane, vertex)) return false;
    candidates.drop(candidate);
    cut(plane, vertex);
    return true;
  };
  const int best = candidates.strongest(probe);
  if (best < 0) return false;
  return cut_by(best) || std::ranges::any_of(candidates.suspects(probe), [&](int candidate) {
           return candidate != best && cut_by(candidate);
         });
}

bool CellBuilder::cut_by_added_wall(Index vertex) {
  const Sites& sites = planes_.sites();
  const Corner& corner = corners_[vertex];
  found_.clear();
  sites.space->search_added_walls(sites.balls[planes_.slot()].center, corner.position(),
                                  corner.margin, [&](std::uint32_t facet, bool certain) {
                                    if (certain) found_.clear();
                                    found_.push_back(Ref::wall(facet));
                                  });
  return cut_by_any(found_, vertex);
}

bool CellBuilder::settle(Candidates* candidates, bool may_give_up) {
  const Sites& sites = planes_.sites();
  const bool walled = sites.space->has_added_walls();
  bool walls_near = walled;
  if (walled && candidates && candidates->covered_radius() < infinity) {
    walls_near = sites.space->near_added_wall(sites.balls[planes_.slot()].center,
                                              candidates->covered_radius());
  }
  // On a sphere of sites every one is a suspect at the centre, which would cost n^2 in all.
  const std::size_t patience = may_give_up ? 64 : Ref::first_wall;
  bool proven = true;
  while (!empty_) {
    const Index vertex = first_pending_ = next_pending(first_pending_);
    if (vertex == Skeleton::none) break;
    clear_pending(vertex);
    bool covered = false;
    if (candidates) {
      const Candidates::Probe probe = candidates->probe(corners_[vertex]);
      if (cut_by_candidate(*candidates, probe, vertex)) continue;
      covered = probe.covered;
    }
    if ((covered ? walls_near : walled) && cut_by_added_wall(vertex)) continue;
    if (covered) continue;

    const auto [a, b, c] = skeleton_[vertex].planes;
    const std::span<const Ref> refs = planes_.refs();
    if (find_intruders(sites, planes_.slot(), corners_[vertex], {refs[a], refs[b], refs[c]},
                       patience, found_)) {
      cut_by_any(found_, vertex);
    } else {
      proven = false;
    }
  }
  return proven || empty_;
}

void CellBuilder::clip_by_box() {
  const Domain& domain = planes_.sites().space->domain();
  for (std::uint32_t side = 0; side < 6; ++side) {
    if (!domain.is_periodic(static_cast<int>(side / 2))) clip(Ref::wall(side), true);
  }
}

void CellBuilder::settle_walls() {
  clip_by_box();
  while (!empty_ && (first_pending_ = next_pending(first_pending_)) != Skeleton::none) {
    const Index vertex = first_pending_;
    clear_pending(vertex);
    cut_by_added_wall(vertex);
  }
}

bool CellBuilder::build(const Sites& sites, Slot slot, Candidates& candidates, bool may_give_up) {
  start(sites, slot);
  for (const Ref ref : candidates.select(slot)) clip(ref);
  // A site with very many twins has no candidates, and each twin would be a suspect.
  if (candidates.count() == 0 && has_twin(sites, slot, true)) empty_ = true;
  plane_of_candidate_.assign(candidates.count(), 0);
  return settle(&candidates, may_give_up);
}

template <class Vertex>
void CellBuilder::pack(Vertex* vertices, Index count) {
  using Number = typename decltype(Vertex::planes)::value_type;
  const auto renumber = [](const Skeleton::Triple& triple, const Index* numbers) {
    return std::array{static_cast<Number>(numbers[triple[0]]),
                      static_cast<Number>(numbers[triple[1]]),
                      static_cast<Number>(numbers[triple[2]])};
  };
  const Skeleton::Vertex* const from = &skeleton_[0];
  const Index* const alive = made_.data();
  const Index* const plane_numbers = plane_numbers_.data();
  const Index* const vertex_numbers = vertex_numbers_.data();
  for (Index k = 0; k < count; ++k) {
    const Skeleton::Vertex vertex = from[alive[k]];
    vertices[k] = {renumber(vertex.planes, plane_numbers), renumber(vertex.next, vertex_numbers)};
  }
}

StoredCell CellBuilder::finish() {
  if (empty_) return {};
  Index count = 0;
  for (Index vertex = 0, bound = skeleton_.bound(); vertex < bound; ++vertex) {
    made_[count] = vertex;
    vertex_numbers_[vertex] = count;
    corners_[count] = corners_[vertex];
    count += skeleton_.alive(vertex);
  }
  plane_numbers_.assign(planes_.size(), 0);
  for (Index k = 0; k < count; ++k) {
    for (const Index plane : skeleton_[made_[k]].planes) plane_numbers_[plane] = 1;
  }
  planes_.keep(plane_numbers_.data());
  if (count != 2 * planes_.size() - 4) throw Tangled{};

  StoredCell cell = {Record::make(planes_.refs())};
  if (cell.record->is_large()) {
    pack(cell.record->vertices<Skeleton::Vertex>(), count);
  } else {
    pack(cell.record->vertices<SmallVertex>(), count);
  }
  measure_placed(planes_, corners_.data(), cell);
  return cell;
}

}  // namespace vorotide::detail
