// Checking a stored cell after its sites have moved, and making it convex again.
//
// A polytope whose vertices are all oriented is convex if each of its edges is convex. An edge is
// convex if neither end lies beyond the third plane of the other end. An edge that fails this test
// has shrunk through length zero, and is flipped. If it belongs to a triangular face, that face is
// removed instead. This is Lawson's algorithm on the dual. It can get stuck, and the cell is then
// cut afresh from its planes.

#include <algorithm>
#include <vorotide/voronoi/cell/builder.hpp>
#include <vorotide/voronoi/cell/measure.hpp>

namespace vorotide::detail {

bool CellBuilder::inspect(const Sites& sites, Slot slot, const Record& record,
                          CornerSurvey& survey) {
  planes_.reset(sites, slot, record);
  make_room(record.vertex_count());
  record.unpack(skeleton_.reset(record.vertex_count()));
  planes_.place_all(all_vertices(), corners_.data());
  survey = planes_.survey(all_vertices(), corners_.data());
  return survey.excess_at_most < 0;
}

bool CellBuilder::take_up(const CornerSurvey& survey) {
  begin();
  doubt_all();
  pending_[0] = survey.suspects;
  for (Index vertex = 0; survey.largest_margin == infinity && vertex < skeleton_.bound();
       ++vertex) {
    if (corners_[vertex].margin == infinity && !planes_.oriented(skeleton_[vertex].planes))
      return false;
  }
  return true;
}

bool CellBuilder::is_convex(const Sites& sites, Slot slot, const Record& record) {
  CornerSurvey survey{};
  if (inspect(sites, slot, record, survey)) return true;
  if (!take_up(survey)) return false;
  for (Index vertex = 0; (vertex = take_pending()) != Skeleton::none;) {
    if (fails(vertex, 0) || fails(vertex, 1) || fails(vertex, 2)) return false;
  }
  return true;
}

bool CellBuilder::flip(Index vertex, Index edge) {
  const Skeleton::Vertex near = skeleton_[vertex];
  const Index other = near.next[edge];
  const Skeleton::Vertex far = skeleton_[other];
  const Index back = Skeleton::position(far.next, vertex);
  const Index left = near.planes[Skeleton::after(edge)];
  const Index right = near.planes[Skeleton::before(edge)];
  const bool left_ends = near.next[Skeleton::before(edge)] == far.next[Skeleton::after(back)];
  const bool right_ends = near.next[Skeleton::after(edge)] == far.next[Skeleton::before(back)];

  Index count = 0;
  if (left_ends || right_ends) {
    make_room(skeleton_.bound());
    const auto fits = [&](const Skeleton::Triple& triple, std::span<const Index>) {
      return planes_.oriented(triple);
    };
    if (!skeleton_.unclip(left_ends ? left : right, vertex, fits,
                          [&](Index made) { made_[count++] = made; }))
      return false;
  } else {
    if (!planes_.oriented({near.planes[edge], left, far.planes[back]}) ||
        !planes_.oriented({far.planes[back], right, near.planes[edge]}))
      return false;
    skeleton_.flip(vertex, edge);
    made_[count++] = vertex;
    made_[count++] = other;
  }
  for (const Index made : std::span(made_.data(), count)) {
    set_pending(made);
    first_pending_ = std::min(first_pending_, made);
  }
  place(count);
  changed_ = was_flipped_ = true;
  return true;
}

bool CellBuilder::flip_to_convex() {
  // Past this many flips, cutting afresh costs less.
  Index allowed = skeleton_.bound();
  stuck_.clear();
  for (Index vertex = 0; (vertex = take_pending()) != Skeleton::none;) {
    for (Index edge = 0; edge < 3; ++edge) {
      if (!fails(vertex, edge)) continue;
      if (allowed-- == 0) return false;
      if (flip(vertex, edge)) break;
      stuck_.push_back(vertex);
    }
  }
  return std::ranges::none_of(stuck_, [&](Index vertex) {
    return skeleton_.alive(vertex) && (fails(vertex, 0) || fails(vertex, 1) || fails(vertex, 2));
  });
}

bool CellBuilder::remeasure(const Sites& sites, Slot slot, StoredCell& cell) {
  const Record& record = *cell.record;
  CornerSurvey survey{};
  if (!inspect(sites, slot, record, survey)) {
    if (!take_up(survey) || !flip_to_convex()) {
      start(sites, slot);
      for (Index face = 0; face < record.face_count(); ++face) clip(record.face(face));
      changed_ = true;
    }
    if (changed_) return false;
  }
  measure(planes_, all_vertices(), corners_.data(), survey, cell);
  return true;
}

}  // namespace vorotide::detail
