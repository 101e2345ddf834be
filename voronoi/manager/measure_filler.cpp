#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/balls/ball_cut.hpp>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/cell/shown_faces.hpp>
#include <vorotide/voronoi/manager/array_access.hpp>
#include <vorotide/voronoi/manager/measure_filler.hpp>

namespace vorotide::detail {
namespace {

/// Sets out[first + k] to `value(items[k])`, unless `out` is null.
template <class Value, class Items, class Read>
void write_run(Value* out, std::int64_t first, const Items& items, Read&& value) {
  if (!out) return;
  out += first;
  for (const auto& item : items) *out++ = value(item);
}

/// Starts loading the elements from `first` up to `end` of those arrays that are not null.
template <class... Value>
void prefetch_runs(std::size_t first, std::size_t end, const Value*... arrays) {
  const auto fetch = [&](const auto* values) {
    if (!values || first == end) return;
    const char* const last = reinterpret_cast<const char*>(values + end) - 1;
    for (const char* at = reinterpret_cast<const char*>(values + first); at < last; at += 64)
      prefetch_line(at);
    prefetch_line(last);
  };
  (fetch(arrays), ...);
}

/// The second moment of a cell that a solid has cut, whose faces may be concave.
double second_moment_of(const CellShape& shape) {
  double sum = 0;
  for (const CellShape::Side& side : shape.sides) {
    const auto arm = [&](std::size_t k) {
      return Point(shape.vertices[shape.indices[k]] - shape.site);
    };
    for (std::size_t k = side.begin + 2; k < side.end; ++k)
      sum += second_moment_of_cone(arm(side.begin), arm(k - 1), arm(k));
  }
  return sum;
}

}  // namespace

MeasureFiller::MeasureFiller(const Diagram& diagram, const CutCells* cuts, const Measures& wanted,
                             const Renumbering& renumbering)
    : diagram_(diagram),
      cuts_(cuts),
      wanted_(wanted),
      numbers_(renumbering.numbers),
      rows_(wanted.sites       ? wanted.sites->size()
            : numbers_.empty() ? diagram.entries.size()
                               : renumbering.rows) {
  if (ArrayAccess::is_wanted(wanted.free_area) && !wanted.cut_to_balls)
    throw InputError("free_area needs cut_to_balls");
  if (wanted.sites) {
    slots_.reserve(rows_);
    for (const SiteId site : *wanted.sites) slots_.push_back(diagram.slot_of(site));
  }
  if (cuts) cuts->prepare();
}

template <class Work>
void MeasureFiller::for_each_array(Work&& work) {
  const auto faces = static_cast<std::size_t>(first_face_.back());
  work(wanted_.volume, to_.volume, rows_, "volume");
  work(wanted_.surface_area, to_.surface_area, rows_, "surface_area");
  work(wanted_.centroid, to_.centroid, rows_, "centroid");
  work(wanted_.volume_gradient, to_.volume_gradient, rows_, "volume_gradient");
  work(wanted_.second_moment, to_.second_moment, rows_, "second_moment");
  work(wanted_.free_area, to_.free_area, rows_, "free_area");
  work(wanted_.offsets, to_.offsets, rows_ + 1, "offsets");
  work(wanted_.neighbor, to_.neighbor, faces, "neighbor");
  work(wanted_.wall, to_.wall, faces, "wall");
  work(wanted_.shift, to_.shift, faces, "shift");
  work(wanted_.separation, to_.separation, faces, "separation");
  work(wanted_.area, to_.area, faces, "area");
  work(wanted_.normal, to_.normal, faces, "normal");
  work(wanted_.face_centroid, to_.face_centroid, faces, "face_centroid");
  work(wanted_.face_volume_gradient, to_.face_volume_gradient, faces, "face_volume_gradient");
}

template <class Work>
void MeasureFiller::for_each_row(Work&& work) const {
  if (wanted_.sites) {
    return for_indices(rows_, 256, [&](std::size_t row) { work(row, slots_[row]); });
  }
  // This goes in the order of the slots, in which neighbouring cells are close in memory. The rows
  // are then written out of order.
  const Sites& sites = diagram_.table;
  for_indices(diagram_.slot_count(), 512, [&](std::size_t slot) {
    constexpr std::size_t ahead = 8;
    if (slot + ahead < diagram_.slot_count()) {
      Record::prefetch(diagram_.cells[slot + ahead].record.get());
      prefetch_line(&first_face_[std::min(sites.ids[slot + ahead].index(), rows_)]);
    }
    if (sites.roles[slot] == Role::vacant) return;
    if (const std::size_t row = number(sites.ids[slot]); row < rows_)
      work(row, static_cast<Slot>(slot));
  });
}

const CutCell* MeasureFiller::cut(Slot slot) const { return cuts_ ? cuts_->of(slot) : nullptr; }

bool MeasureFiller::lists(SiteId own, SiteId beyond, const Shift& shift) const {
  // A face on a wall has SiteId() beyond it.
  return !wanted_.each_face_once || beyond == SiteId() ||
         lists_shared_face(number(own), number(beyond), shift);
}

inline bool MeasureFiller::lists(Slot slot, Ref face) const {
  const std::vector<SiteId>& ids = diagram_.table.ids;
  return face.is_wall() || lists(ids[slot], ids[face.slot], to_shift(face.image));
}

std::int64_t MeasureFiller::count_faces(Slot slot) const {
  const Record* record = diagram_.cells[slot].record.get();
  if (!record) return 0;
  if (const CutCell* part = cut(slot)) {
    return std::ranges::count_if(part->sides(), [&](const CellShape::Side& side) {
      return lists(diagram_.table.ids[slot], side.neighbor, side.shift);
    });
  }
  if (!wanted_.each_face_once && shows_every_face(diagram_, *record)) return record->face_count();
  std::int64_t count = 0;
  for_each_shown_face(diagram_, slot,
                      [&](Record::Index face) { count += lists(slot, record->face(face)); });
  return count;
}

void MeasureFiller::make_room() {
  ArrayAccess::prepare([&](auto&& work) { for_each_array(work); });
  needs_names_ = to_.neighbor || to_.wall || to_.shift || to_.separation;
  needs_geometry_ = to_.surface_area || to_.centroid || to_.volume_gradient || to_.second_moment ||
                    to_.area || to_.normal || to_.face_centroid || to_.face_volume_gradient;
}

void MeasureFiller::fill_without_cell(std::size_t row, const Point& site) const {
  if (to_.volume) to_.volume[row] = 0;
  if (to_.surface_area) to_.surface_area[row] = 0;
  if (to_.centroid) to_.centroid[row] = site;
  if (to_.volume_gradient) to_.volume_gradient[row] = Point::Zero();
  if (to_.second_moment) to_.second_moment[row] = 0;
  if (to_.free_area) to_.free_area[row] = 0;
}

void MeasureFiller::fill_cut(std::size_t row, Slot slot, const CutCell& cell) const {
  const Cell view = cuts_->view(diagram_.view(slot));
  if (to_.volume) to_.volume[row] = view.volume();
  if (to_.surface_area) to_.surface_area[row] = view.surface_area();
  if (to_.centroid) to_.centroid[row] = view.centroid();
  if (to_.volume_gradient) to_.volume_gradient[row] = view.volume_gradient();
  if (to_.second_moment) to_.second_moment[row] = cell.shape ? second_moment_of(*cell.shape) : 0;
  std::int64_t at = first_face_[row];
  for (const CellShape::Side& side : cell.sides()) {
    if (!lists(view.id(), side.neighbor, side.shift)) continue;
    if (to_.neighbor)
      to_.neighbor[at] = side.wall < 0 ? static_cast<std::int64_t>(number(side.neighbor)) : -1;
    if (to_.wall) to_.wall[at] = side.wall;
    if (to_.shift) to_.shift[at] = side.shift;
    if (to_.separation) to_.separation[at] = side.separation;
    if (to_.area) to_.area[at] = side.area;
    if (to_.normal) to_.normal[at] = side.normal;
    if (to_.face_centroid) to_.face_centroid[at] = view.site() + side.centroid;
    if (to_.face_volume_gradient) to_.face_volume_gradient[at] = cell.shape->volume_gradient(side);
    ++at;
  }
}

void MeasureFiller::name_faces(std::size_t row, Slot slot,
                               std::span<const Record::Index> faces) const {
  const Sites& sites = diagram_.table;
  const Record& record = *diagram_.cells[slot].record;
  const auto write = [&](auto* out, auto&& value) {
    write_run(out, first_face_[row], faces,
              [&](Record::Index face) { return value(record.face(face)); });
  };
  write(to_.neighbor, [&](Ref ref) {
    return ref.is_wall() ? -1 : static_cast<std::int64_t>(number(sites.ids[ref.slot]));
  });
  write(to_.wall,
        [&](Ref ref) { return ref.is_wall() ? sites.space->wall_number(ref.facet()) : -1; });
  write(to_.shift, [](Ref ref) { return to_shift(ref.image); });
  write(to_.separation,
        [&](Ref ref) { return ref.is_wall() ? Point(0, 0, 0) : sites.offset(slot, ref); });
}

void MeasureFiller::fill_whole(std::size_t row, Slot slot) const {
  const Sites& sites = diagram_.table;
  const Record& record = *diagram_.cells[slot].record;
  const auto write_volume = [&] {
    if (to_.volume) to_.volume[row] = diagram_.cells[slot].volume / sites.space->thickness();
  };
  if (!needs_names_ && !needs_geometry_) return write_volume();
  // Successive rows lie far apart in memory, so they are prefetched while the cell is measured.
  // This is done in two batches, as only so many cache misses can be outstanding at once.
  const std::int64_t first = first_face_[row];
  const std::int64_t end = first_face_[row + 1];
  prefetch_runs(row, row + 1, to_.volume, to_.surface_area, to_.centroid, to_.volume_gradient,
                to_.second_moment);
  prefetch_runs(first, end, to_.neighbor, to_.wall, to_.shift, to_.separation, to_.area);

  thread_local std::vector<Record::Index> room;
  if (room.size() < record.face_count()) room.resize(record.face_count());
  Record::Index* const listed = room.data();
  std::size_t count = 0;
  const auto list = [&](Record::Index face) {
    listed[count] = face;
    count += !wanted_.each_face_once || lists(slot, record.face(face));
  };
  if (!needs_geometry_) {
    for_each_shown_face(diagram_, slot, list);
    write_volume();
    return name_faces(row, slot, {listed, count});
  }

  const CellGeometry& cell = CellGeometry::of(diagram_, slot);
  std::span<const Record::Index> faces = cell.shown_faces();
  if (wanted_.each_face_once) {
    std::ranges::for_each(faces, list);
    faces = {listed, count};
  }
  prefetch_runs(first, end, to_.normal, to_.face_centroid, to_.face_volume_gradient);
  const std::span<const Patch> patches = cell.patches();
  const Point site = sites.balls[slot].center;
  write_volume();
  if (to_.surface_area || to_.centroid) {
    const CellGeometry::Totals totals = cell.totals();
    if (to_.surface_area) to_.surface_area[row] = totals.surface_area;
    if (to_.centroid) to_.centroid[row] = site + totals.centroid;
  }
  if (to_.volume_gradient) to_.volume_gradient[row] = cell.volume_gradient();
  if (to_.second_moment) to_.second_moment[row] = cell.second_moment();

  name_faces(row, slot, faces);
  write_run(to_.area, first, faces, [&](Record::Index face) { return patches[face].area(); });
  write_run(to_.normal, first, faces, [&](Record::Index face) { return patches[face].normal(); });
  write_run(to_.face_centroid, first, faces,
            [&](Record::Index face) { return Point(site + patches[face].centroid()); });
  write_run(to_.face_volume_gradient, first, faces, [&](Record::Index face) {
    const Ref ref = record.face(face);
    if (ref.is_wall() || ref.slot == slot) return Point(0, 0, 0);
    return gradient_by_neighbor(patches[face].area(), patches[face].centroid(),
                                sites.offset(slot, ref));
  });
}

void MeasureFiller::fill_ball(std::size_t row, Slot slot) const {
  const Sites& sites = diagram_.table;
  const CutCell* const part = cut(slot);
  const Point site = sites.balls[slot].center;
  const BallCut& ball = BallCut::of(diagram_, slot, part, sites.balls[slot].radius);
  const std::vector<Outline::Side>& sides = ball.outline().sides;
  thread_local std::vector<Record::Index> faces;
  if (part) {
    // This is for the neighbours, walls, shifts and separations. The rest is overwritten below.
    fill_cut(row, slot, *part);
    faces.resize(sides.size());
    std::iota(faces.begin(), faces.end(), 0);
  } else {
    faces.assign(ball.whole_cell()->shown_faces().begin(), ball.whole_cell()->shown_faces().end());
  }
  if (wanted_.each_face_once)
    std::erase_if(faces, [&](Record::Index face) { return !lists(slot, sides[face].beyond); });
  if (!part) name_faces(row, slot, faces);

  const auto moves = [&](Ref beyond) { return !beyond.is_wall() && beyond.slot != slot; };
  if (to_.volume) to_.volume[row] = ball.volume();
  if (to_.surface_area) to_.surface_area[row] = ball.surface_area();
  if (to_.centroid) to_.centroid[row] = site + ball.centroid().point();
  if (to_.second_moment) to_.second_moment[row] = ball.second_moment();
  if (to_.free_area) to_.free_area[row] = ball.free_area();
  if (to_.volume_gradient) {
    Point gradient = ball.free_normal().point();
    for (Record::Index face = 0; face < sides.size(); ++face) {
      if (!moves(sides[face].beyond)) continue;
      gradient += ball.wet(face).area / sites.offset(slot, sides[face].beyond).norm() *
                  ball.wet_centroid(face).point();
    }
    to_.volume_gradient[row] = gradient;
  }

  const auto write = [&](auto* out, auto&& value) {
    write_run(out, first_face_[row], faces, value);
  };
  write(to_.area, [&](Record::Index face) { return ball.wet(face).area; });
  write(to_.normal, [&](Record::Index face) { return sides[face].normal.point(); });
  write(to_.face_centroid,
        [&](Record::Index face) { return Point(site + ball.wet_centroid(face).point()); });
  write(to_.face_volume_gradient, [&](Record::Index face) {
    if (!moves(sides[face].beyond)) return Point(0, 0, 0);
    return gradient_by_neighbor(ball.wet(face).area, ball.wet_centroid(face).point(),
                                sites.offset(slot, sides[face].beyond));
  });
}

std::size_t MeasureFiller::fill() {
  resize_large(first_face_, rows_ + 1);
  for_each_row([&](std::size_t row, Slot slot) { first_face_[row + 1] = count_faces(slot); });
  sum_in_place(std::span(first_face_));
  make_room();

  const bool has_gaps = !wanted_.sites && diagram_.size() < rows_;
  if (to_.offsets) to_.offsets[0] = 0;
  for_indices(rows_, 16384, [&](std::size_t row) {
    if (to_.offsets) to_.offsets[row + 1] = first_face_[row + 1];
    if (has_gaps && diagram_.entries[row].slot == no_slot) fill_without_cell(row, Point::Zero());
  });
  if (to_.volume || to_.free_area || needs_names_ || needs_geometry_) {
    for_each_row([&](std::size_t row, Slot slot) {
      if (!diagram_.cells[slot].record) {
        fill_without_cell(row, diagram_.table.balls[slot].center);
      } else if (wanted_.cut_to_balls) {
        fill_ball(row, slot);
      } else if (const CutCell* part = cut(slot)) {
        fill_cut(row, slot, *part);
      } else {
        fill_whole(row, slot);
      }
    });
  }
  return first_face_.back();
}

}  // namespace vorotide::detail
