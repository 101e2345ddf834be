// Each cell computes its share of the gradient, and stores the part for each neighbour with the
// face that leads to that neighbour. Each site then sums its parts, always in the same order, so
// that the result does not depend on the threads.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/balls/variation.hpp>
#include <vorotide/voronoi/manager/manager_state.hpp>
#include <vorotide/voronoi/manager/measure_filler.hpp>

namespace vorotide {
namespace detail {
namespace {

template <class Value>
void check_coefficients(std::span<const Value> values, std::size_t length, const char* name) {
  if (!values.empty() && values.size() != length) {
    throw InputError(fmt::format("there are {} coefficients for {}, but {} are needed",
                                 values.size(), name, length));
  }
  const auto bad = std::ranges::find_if(values, [](const Value& value) {
    if constexpr (std::is_same_v<Value, Point>) {
      return !value.allFinite();
    } else {
      return !std::isfinite(value);
    }
  });
  if (bad != values.end())
    throw InputError(
        fmt::format("coefficient {} for {} is not finite", bad - values.begin(), name));
}

class GradientPass {
 public:
  /// `first_face` is Measures::offsets, if there are coefficients for faces.
  GradientPass(const Diagram& diagram, const CutCells* cuts, const Coefficients& given,
               std::span<const std::int64_t> first_face)
      : diagram_(diagram),
        sites_(diagram.table),
        cuts_(cuts),
        given_(given),
        first_face_(first_face) {}

  Gradient run() {
    first_part_.resize(diagram_.slot_count() + 1);
    for_indices(diagram_.slot_count(), 4096, [&](std::size_t slot) {
      const Record* record = diagram_.cells[slot].record.get();
      first_part_[slot + 1] = record ? record->face_count() : 0;
    });
    sum_in_place(std::span(first_part_));
    parts_.resize(first_part_.back());
    resize_large(gradient_.position, diagram_.entries.size(), Point::Zero());
    resize_large(gradient_.weight, diagram_.entries.size());

    const std::vector<std::size_t> refused =
        collect<std::size_t>(diagram_.slot_count(), 256, [&](std::size_t slot, auto& out) {
          if (sites_.roles[slot] != Role::vacant && !vary(static_cast<Slot>(slot)))
            out.push_back(sites_.ids[slot]);
        });
    if (!refused.empty()) {
      throw InputError(
          fmt::format("the cell of site {} is unbounded, so the coefficients of its infinite "
                      "measures must be 0",
                      std::ranges::min(refused)));
    }
    for_indices(diagram_.slot_count(), 512,
                [&](std::size_t slot) { gather(static_cast<Slot>(slot)); });
    return std::move(gradient_);
  }

 private:
  /// Sets the coefficient of each side's area. Returns false if a face of infinite area has a
  /// coefficient other than 0.
  bool list_areas(Slot slot, const BallCut& cell, double of_surface,
                  std::vector<double>& areas) const {
    const std::vector<Outline::Side>& sides = cell.outline().sides;
    areas.assign(sides.size(), of_surface);
    if (given_.area.empty()) return true;
    const SiteId id = sites_.ids[slot];
    std::int64_t next = first_face_[id];
    bool is_sound = true;
    const auto take = [&](Outline::Index side) {
      const Ref beyond = sides[side].beyond;
      if (given_.each_face_once && !beyond.is_wall() &&
          !lists_shared_face(id.index(), sites_.ids[beyond.slot].index(), to_shift(beyond.image)))
        return;
      areas[side] += given_.area[next++];
      if (is_infinite(slot) && areas[side] != 0)
        is_sound &= cell.whole_cell()->patches()[side].area() < infinity;
    };
    if (cell.whole_cell()) {
      std::ranges::for_each(cell.whole_cell()->shown_faces(), take);
    } else {
      for (Outline::Index side = 0; side < sides.size(); ++side) take(side);
    }
    return is_sound;
  }

  bool is_infinite(Slot slot) const {
    return !given_.cut_to_balls && diagram_.cells[slot].record->traits.unbounded;
  }

  /// Computes a cell's share of the gradient. Returns false if an infinite measure has a
  /// coefficient other than 0.
  bool vary(Slot slot) {
    const SiteId id = sites_.ids[slot];
    const auto of = [&](std::span<const double> values) { return values.empty() ? 0 : values[id]; };
    const double of_surface = of(given_.surface_area);
    CellCoefficients own = {of(given_.volume),
                            given_.centroid.empty() ? PlainVector() : given_.centroid[id],
                            of(given_.free_area) + of_surface};
    const Record* record = diagram_.cells[slot].record.get();
    if (!record) {
      // The centroid of a site without a cell is the site itself.
      gradient_.position[id] = own.centroid.point();
      return true;
    }
    if (is_infinite(slot) &&
        (own.volume != 0 || of_surface != 0 || own.centroid.point() != Point::Zero()))
      return false;

    const CutCell* const part = cuts_ ? cuts_->of(slot) : nullptr;
    const BallCut& cell = BallCut::of(diagram_, slot, part,
                                      given_.cut_to_balls ? sites_.balls[slot].radius : infinity);
    thread_local std::vector<double> areas;
    thread_local std::vector<SiteDerivative> beyond;
    if (!list_areas(slot, cell, of_surface, areas)) return false;
    own.area = areas;
    const SiteDerivative by_own = vary_cell(sites_, slot, cell, own, beyond);
    gradient_.position[id] = by_own.position.point();
    gradient_.weight[id] = by_own.weight;

    SiteDerivative* const parts = &parts_[first_part_[slot]];
    std::fill_n(parts, record->face_count(), SiteDerivative());
    for (Outline::Index side = 0; side < beyond.size(); ++side) {
      const Record::Index face = part ? record->find(cell.outline().sides[side].beyond) : side;
      if (face != Skeleton::none) parts[face] += beyond[side];
    }
    return true;
  }

  void gather(Slot slot) {
    const Record* record = diagram_.cells[slot].record.get();
    if (!record) return;
    SiteDerivative sum;
    for (Record::Index face = 0; face < record->face_count(); ++face) {
      const Ref ref = record->face(face);
      if (ref.is_wall()) continue;
      sum +=
          parts_[first_part_[ref.slot] + diagram_.cells[ref.slot].record->find({slot, -ref.image})];
    }
    gradient_.position[sites_.ids[slot]] += sum.position.point();
    gradient_.weight[sites_.ids[slot]] += sum.weight;
  }

  const Diagram& diagram_;
  const Sites& sites_;
  const CutCells* cuts_;
  const Coefficients& given_;
  std::span<const std::int64_t> first_face_;
  /// The parts for a cell's neighbours start at first_part_[slot] in parts_, with one for each face
  /// of its record.
  std::vector<std::size_t> first_part_;
  BlankVector<SiteDerivative> parts_;
  Gradient gradient_;
};

}  // namespace
}  // namespace detail

Gradient CellManager::gradient(const Coefficients& coefficients) const {
  if (!coefficients.free_area.empty() && !coefficients.cut_to_balls)
    throw InputError("free_area needs cut_to_balls");
  detail::check_coefficients(coefficients.volume, index_bound(), "volume");
  detail::check_coefficients(coefficients.surface_area, index_bound(), "surface_area");
  detail::check_coefficients(coefficients.centroid, index_bound(), "centroid");
  detail::check_coefficients(coefficients.free_area, index_bound(), "free_area");
  std::vector<std::int64_t> offsets;
  if (!coefficients.area.empty()) {
    const std::size_t faces =
        measure({.each_face_once = coefficients.each_face_once, .offsets = offsets});
    detail::check_coefficients(coefficients.area, faces, "area");
  }
  if (state_->cuts) state_->cuts->prepare();
  return detail::GradientPass(state_->diagram(), state_->cuts.get(), coefficients, offsets).run();
}

}  // namespace vorotide
