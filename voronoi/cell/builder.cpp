#include <algorithm>
#include <bit>
#include <numeric>
#include <vorotide/voronoi/cell/builder.hpp>
#include <vorotide/voronoi/cell/measure.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {
namespace {

/// False only if no added wall can cut a vertex that the candidates cover.
bool is_near_added_wall(const Sites& sites, Slot slot, const Candidates& candidates) {
  return sites.space->has_added_walls() &&
         (candidates.covered_radius() == infinity ||
          sites.space->near_added_wall(sites.balls[slot].center, candidates.covered_radius()));
}

}  // namespace

void CellBuilder::grow(Index vertices) {
  const Index room = 3 * vertices + 128;
  corners_.resize(room + corner_padding);
  made_.resize(room + corner_padding);
  pending_.resize(room / 64 + 2);
  // This is set last, because the builder is used again even after a resize has thrown.
  room_ = room;
}

void CellBuilder::begin() {
  empty_ = changed_ = was_flipped_ = false;
  // latest_ affects the order of the cuts, and so the numbers of the faces. These must not depend
  // on which cell this thread built before.
  latest_ = 0;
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
  if (!planes_.place_all(all_vertices(), corners_.data())) return;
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

void CellBuilder::list_rivals(Ref ref, std::vector<Slot>& rivals) {
  const Index plane = planes_.add(ref);
  for (Index vertex = 0; vertex < skeleton_.bound(); ++vertex) {
    if (!skeleton_.alive(vertex) || !cuts(plane, vertex)) continue;
    rivals.push_back(planes_.slot());
    for (const Ref maker : makers(vertex)) {
      if (!maker.is_wall()) rivals.push_back(maker.slot);
    }
  }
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
    // Closing the hole ear by ear costs up to the cube of the number of faces around it. After this
    // many tries, cutting the cell afresh is cheaper.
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

void CellBuilder::settle(Candidates* candidates, Among among, Budget& budget) {
  const Sites& sites = planes_.sites();
  const bool walled = sites.space->has_added_walls();
  const bool walls_near =
      walled && (!candidates || is_near_added_wall(sites, planes_.slot(), *candidates));
  for (Index vertex = 0; (vertex = take_settled_pending()) != Skeleton::none;) {
    bool covered = false;
    if (candidates) {
      const Candidates::Probe probe = candidates->probe(corners_[vertex]);
      if (cut_by_candidate(*candidates, probe, vertex)) continue;
      covered = probe.covered;
    }
    if ((covered ? walls_near : walled) && cut_by_added_wall(vertex)) continue;
    if (covered) continue;

    find_intruders(sites, planes_.slot(), corners_[vertex], makers(vertex), among, budget, found_);
    if (budget.is_spent()) return;
    cut_by_any(found_, vertex);
  }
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

template <class Topology>
bool CellBuilder::take_up_vertices(const Topology& topology) {
  const Index count = topology.vertex_count();
  topology.copy_vertices(skeleton_.reset(count));
  make_room(count);
  begin();
  return planes_.place_all(all_vertices(), corners_.data());
}

// The sites around this one lie in the box, so no side of the box can cut its cell.
bool CellBuilder::start_from_grid(const Sites& sites, Slot slot, Candidates& candidates) {
  if (!grid_.find(sites, slot, candidates) || is_near_added_wall(sites, slot, candidates))
    return false;
  planes_.reset(sites, slot, static_cast<Index>(grid_.faces().size()),
                [&](Index face) { return grid_.faces()[face]; });
  return !take_up_vertices(grid_);
}

// If every vertex of the sketch is oriented and is cut off by none of the sketch's planes, then
// each is a vertex of the polytope that those planes bound. The vertices are also linked by the
// edges of that polytope, whose graph is connected, so none of its vertices is missing.
bool CellBuilder::start_from_sketch(const Sites& sites, Slot slot, Candidates& candidates) {
  if (!sketch_.draw(candidates, sites.space->is_2d())) return false;
  const std::span<const int> faces = sketch_.faces();
  planes_.reset(sites, slot, static_cast<Index>(faces.size()),
                [&](Index face) { return candidates.ref(faces[face]); });
  if (take_up_vertices(sketch_)) return false;

  pending_[0] = candidates.doubtful({corners_.data(), skeleton_.bound()});
  for (Index vertex = next_pending(0); vertex != Skeleton::none;
       vertex = next_pending(vertex + 1)) {
    const auto [a, b, c] = skeleton_[vertex].planes;
    for (Index face = 0; face < faces.size(); ++face) {
      if (face != a && face != b && face != c && cuts(face, vertex)) return false;
    }
  }
  if (is_near_added_wall(sites, slot, candidates)) doubt_all();
  if (pending_[0] == 0) return true;
  for (const int face : faces) candidates.drop(face);
  clip_by_box();
  return true;
}

void CellBuilder::build(const Sites& sites, Slot slot, Candidates& candidates, Budget& budget) {
  const std::span<const Ref> close = candidates.select(slot);
  if (close.empty() && start_from_grid(sites, slot, candidates)) return;
  const bool sketches = candidates.add_box(slot);
  if (!sketches || !start_from_sketch(sites, slot, candidates)) {
    if (sketches) candidates.give_up_sketch();
    start(sites, slot);
    for (const Ref ref : close) clip(ref);
    // A site with very many duplicates gets no candidates. Without this shortcut, the search would
    // find every duplicate to be in doubt.
    if (candidates.count() == 0 && has_duplicate(sites, slot, true)) empty_ = true;
  }
  if (next_pending(0) == Skeleton::none) return;
  plane_of_candidate_.assign(candidates.count(), 0);
  settle(&candidates, Among::all, budget);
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
  if (was_flipped_ && !cell.record->keeps_links(&skeleton_[0])) throw Tangled{};
  measure(planes_, all_vertices(), corners_.data(), planes_.survey(all_vertices(), corners_.data()),
          cell);
  return cell;
}

}  // namespace vorotide::detail
