#include <algorithm>
#include <bit>
#include <numeric>
#include <vorotide/voronoi/cell/builder.hpp>
#include <vorotide/voronoi/cell/measure.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {

void CellBuilder::grow(Index vertices) {
  room_ = 3 * vertices + 128;
  corners_.resize(room_ + corner_padding);
  made_.resize(room_ + corner_padding);
  pending_.resize(room_ / 64 + 2);
}

void CellBuilder::begin() {
  empty_ = changed_ = false;
  trust_all();
}

void CellBuilder::trust_all() {
  first_pending_ = 0;
  // Stale bits further on do no harm: a vertex is made pending when its number is first used.
  pending_[0] = 0;
  for (Index word = 1; 64 * word <= skeleton_.bound(); ++word) pending_[word] = 0;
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
  make_room(8);
  begin();
  std::iota(made_.begin(), made_.begin() + 8, 0);
  place(8);
  doubt_all();
}

void CellBuilder::load(const Sites& sites, Slot slot, const Record& record) {
  planes_.reset(sites, slot, record);
  record.unpack(skeleton_.reset(record.vertex_count()));
  make_room(skeleton_.bound());
  begin();
  if (!planes_.place_all(record, corners_.data())) return;
  for (Index vertex = 0; vertex < skeleton_.bound(); ++vertex) {
    if (!polish(vertex)) throw Tangled{};
  }
}

bool CellBuilder::polish(Index vertex) {
  Corner& corner = corners_[vertex];
  if (corner.margin < rough_margin * corner.size()) return true;
  if (!planes_.oriented(skeleton_[vertex].planes)) return false;
  corner = planes_.refined(skeleton_[vertex].planes);
  return true;
}

void CellBuilder::place(Index count) {
  std::fill_n(&made_[count], corner_padding, made_[0]);
  if (!planes_.place(&skeleton_[0], made_.data(), count, corners_.data())) return;
  for (const Index vertex : std::span(made_.data(), count)) {
    if (!polish(vertex)) throw Tangled{};
  }
}

void CellBuilder::cut(Index plane, Index start) {
  make_room(skeleton_.bound());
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
  latest_ = fresh;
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
    make_room(skeleton_.bound());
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
  for (Index vertex = 0; (vertex = take_settled_pending()) != Skeleton::none;) {
    bool covered = false;
    if (candidates) {
      const Candidates::Probe probe = candidates->probe(corners_[vertex]);
      if (cut_by_candidate(*candidates, probe, vertex)) continue;
      covered = probe.covered;
    }
    if ((covered ? walls_near : walled) && cut_by_added_wall(vertex)) continue;
    if (covered) continue;

    if (find_intruders(sites, planes_.slot(), corners_[vertex], makers(vertex), patience, found_)) {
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
  for (Index vertex = 0; (vertex = take_pending()) != Skeleton::none;) cut_by_added_wall(vertex);
}

void CellBuilder::settle_among(const NearSites& near, Ref center) {
  const Point origin = -planes_.sites().offset(planes_.slot(), center);
  for (Index vertex = 0; (vertex = take_pending()) != Skeleton::none;) {
    const auto [a, b, c] = makers(vertex);
    near.find_intruders(origin, planes_.sites().balls[planes_.slot()].radius, corners_[vertex],
                        center.image, {Ref{planes_.slot()}, a, b, c}, found_);
    cut_by_any(found_, vertex);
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

StoredCell CellBuilder::finish() {
  if (empty_) return {};
  skeleton_.compact([&](Index from, Index to) { corners_[to] = corners_[from]; });
  const Index faces = skeleton_.size() / 2 + 2;
  if (faces != planes_.size()) {
    plane_numbers_.assign(planes_.size(), 0);
    Index* const numbers = plane_numbers_.data();
    for (const Skeleton::Vertex& vertex : std::span(&skeleton_[0], skeleton_.size())) {
      numbers[vertex.planes[0]] = numbers[vertex.planes[1]] = numbers[vertex.planes[2]] = 1;
    }
    planes_.keep(numbers);
    if (planes_.size() != faces) throw Tangled{};
    skeleton_.renumber_planes(numbers);
  }
  StoredCell cell = {Record::make(planes_.refs())};
  cell.record->pack(&skeleton_[0]);
  measure(planes_, corners_.data(), planes_.survey(*cell.record, corners_.data()), cell);
  return cell;
}

}  // namespace vorotide::detail
