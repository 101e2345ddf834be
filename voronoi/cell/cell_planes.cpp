#include <vorotide/voronoi/cell/cell_planes.hpp>

namespace vorotide::detail {

void CellPlanes::grow(Index count) {
  room_ = 2 * count + 64;
  refs_.resize(room_);
  planes_.resize(room_);
  notes_.resize(room_);
}

void CellPlanes::reset(const Sites& sites, Slot slot, const Record& record) {
  reset(sites, slot);
  count_ = record.face_count();
  if (count_ > room_) grow(count_);
  const Index count = count_;
  Ref* const refs = refs_.data();
  Plane* const planes = planes_.data();
  Note* const notes = notes_.data();
  const Ball* const balls = sites.balls.data();
  const Point center = own_.center;
  const bool simple = !sites.weighted;
  for (Index k = 0; k < count; ++k) {
    const Ref ref = refs[k] = record.face(k);
    if (simple && ref.image == 0 && !ref.is_wall()) [[likely]] {
      const Point offset = balls[ref.slot].center - center;
      notes[k].distance = largest_component(offset);
      planes[k] = bisector<false>(offset, 0, 0, notes[k].slack);
      if (notes[k].slack == 0) [[likely]]
        continue;
    } else {
      planes[k] = make_plane(ref, notes[k]);
    }
    use(k);
  }
}

void CellPlanes::keep(Index* numbers) {
  Index kept = 0;
  for (; kept < count_ && numbers[kept] != 0; ++kept) numbers[kept] = kept;
  for (Index k = kept, count = count_; k < count; ++k) {
    const Index used = numbers[k];
    refs_[kept] = refs_[k];
    planes_[kept] = planes_[k];
    notes_[kept] = notes_[k];
    numbers[k] = kept;
    kept += used;
  }
  double largest = 0;
  for (Index k = 0; slack_ > 0 && k < kept; ++k) largest = std::max(largest, notes_[k].slack);
  count_ = kept;
  slack_ = largest;
  exact_ready_ = false;
}

ExactPlanes& CellPlanes::exact() {
  if (!exact_ready_) {
    exact_.reset({.ball = &own_, .rank = sites_->rank(slot_)}, sites_->space->periods());
    exact_ready_ = true;
  }
  while (exact_.size() < count_) {
    const Ref ref = refs_[exact_.size()];
    if (ref.is_wall()) {
      exact_.add({.wall = &sites_->space->exact(ref.facet()), .rank = ref.facet()});
    } else {
      exact_.add({.ball = &sites_->balls[ref.slot],
                  .shift = to_shift(ref.image),
                  .rank = sites_->rank(ref.slot)});
    }
  }
  return exact_;
}

bool CellPlanes::cuts_exactly(Index plane, const Triple& vertex) {
  // A plane may be added more than once, and does not cut its own vertices.
  for (const Index maker : vertex) {
    if (refs_[maker] == refs_[plane]) return false;
  }
  return exact().beyond(vertex, plane);
}

bool CellPlanes::oriented(const Triple& vertex) {
  const double value = determinant(planes_[vertex[0]], planes_[vertex[1]], planes_[vertex[2]]);
  return std::abs(value) > determinant_error ? value > 0 : exact().orientation(vertex) > 0;
}

}  // namespace vorotide::detail
