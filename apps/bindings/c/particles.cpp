#include <algorithm>
#include <vorotide/apps/bindings/c/boundary.hpp>

using namespace vorotide;
using namespace vorotide::c;

namespace {

/// Works like items(), but gives an empty span for a null array.
template <class Item>
std::span<const Item> optional_items(const double* numbers, int64_t count, const char* name) {
  return items<const Item>(numbers, numbers != nullptr ? count : 0, name);
}

}  // namespace

int vorotide_dimension(const vorotide_cell_manager* cells) {
  return cells != nullptr ? cells->value.domain().dimension() : 0;
}

vorotide_error vorotide_gradient(const vorotide_cell_manager* cells, int64_t count,
                                 const vorotide_coefficients* coefficients, double* position,
                                 double* weight) {
  return guarded([&] {
    const CellManager& manager = given(cells, "cells")->value;
    const vorotide_coefficients& of = *given(coefficients, "coefficients");
    if (count != vorotide_index_bound(cells)) {
      throw InputError("the count must be the index bound, " +
                       std::to_string(manager.index_bound()) + ", not " + std::to_string(count));
    }
    const Gradient gradient = manager.gradient(
        {.each_face_once = of.each_face_once != 0,
         .cut_to_balls = of.cut_to_balls != 0,
         .volume = optional_items<double>(of.volume, count, "volume"),
         .surface_area = optional_items<double>(of.surface_area, count, "surface_area"),
         .centroid = optional_items<Point>(of.centroid, count, "centroid"),
         .free_area = optional_items<double>(of.free_area, count, "free_area"),
         .area = optional_items<double>(of.area, of.face_count, "area")});
    if (position != nullptr)
      std::ranges::copy(gradient.position, reinterpret_cast<Point*>(position));
    if (weight != nullptr) std::ranges::copy(gradient.weight, weight);
  });
}

vorotide_error vorotide_dual(const vorotide_cell_manager* cells, const vorotide_simplices* arrays,
                             int64_t* count) {
  return guarded([&] {
    const CellManager& manager = given(cells, "cells")->value;
    const vorotide_simplices& out = *given(arrays, "arrays");
    if (out.capacity < 0) throw InputError("capacity is negative");
    const int64_t corners =
        std::min<int64_t>(out.capacity, INT64_MAX / 64) * (manager.domain().dimension() + 1);
    Dual wanted;
    lend(wanted.site, out.site, corners);
    lend(wanted.shift, out.shift, corners);
    lend(wanted.neighbor, out.neighbor, corners);
    lend(wanted.center, out.center, out.capacity);
    const std::size_t found = manager.dual(wanted);
    if (count != nullptr) *count = static_cast<int64_t>(found);
  });
}
