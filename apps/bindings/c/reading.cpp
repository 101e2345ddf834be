#include <vorotide/apps/bindings/arrays/face_table.hpp>
#include <vorotide/apps/bindings/c/boundary.hpp>

using namespace vorotide;
using namespace vorotide::c;

static_assert(VOROTIDE_STATUS_NO_SITE == bindings::no_site &&
              VOROTIDE_STATUS_UNBOUNDED == static_cast<int>(Status::unbounded) &&
              2 * VOROTIDE_VERTICES - 1 == bindings::FaceTable::all_fields);

namespace {

bindings::Rows rows_of(const vorotide_cell_manager* cells, int64_t count, const int64_t* indices) {
  const bindings::IndexedCells& manager = given(cells, "cells")->value;
  if (indices == nullptr && count == vorotide_index_bound(cells)) return {};
  if (indices == nullptr && count != 0) {
    throw InputError("without indices the count must be the index bound, " +
                     std::to_string(manager.index_bound()) + ", not " + std::to_string(count));
  }
  std::vector<SiteId> ids;
  for (const int64_t index : items<const int64_t>(indices, count, "indices")) {
    ids.push_back(manager.id(index));
  }
  return ids;
}

template <class Value, class Number, class Read>
vorotide_error read_rows(const vorotide_cell_manager* cells, int64_t count, const int64_t* indices,
                         Number* out, const Value& blank, Read read) {
  return guarded([&] {
    const bindings::Rows rows = rows_of(cells, count, indices);
    cells->value.gather(rows, items<Value>(out, count, "out").data(), blank, read);
  });
}

template <class Number, class Item>
const Number* numbers_in(const std::vector<Item>& list) {
  return list.empty() ? nullptr : reinterpret_cast<const Number*>(list.data());
}

/// Makes a FaceTable with `make(rows)`, and points the members of `table` at its arrays.
template <class Make>
vorotide_error fill_table(const vorotide_cell_manager* cells, int64_t count, const int64_t* indices,
                          vorotide_face_table* table, Make make) {
  return guarded([&] {
    *given(table, "table") = {};
    auto* faces = new bindings::FaceTable(make(rows_of(cells, count, indices)));
    *table = {.row_count = count,
              .face_count = faces->offsets.back(),
              .offsets = faces->offsets.data(),
              .neighbor = numbers_in<int64_t>(faces->neighbor),
              .wall = numbers_in<int>(faces->wall),
              .shift = numbers_in<int>(faces->shift),
              .separation = numbers_in<double>(faces->separation),
              .area = numbers_in<double>(faces->area),
              .normal = numbers_in<double>(faces->normal),
              .centroid = numbers_in<double>(faces->centroid),
              .volume_gradient = numbers_in<double>(faces->volume_gradient),
              .vertex_offsets = numbers_in<int64_t>(faces->vertices.offsets),
              .vertices = numbers_in<double>(faces->vertices.values),
              .storage = faces};
  });
}

}  // namespace

int64_t vorotide_size(const vorotide_cell_manager* cells) {
  return cells != nullptr ? static_cast<int64_t>(cells->value.size()) : 0;
}

int64_t vorotide_index_bound(const vorotide_cell_manager* cells) {
  return cells != nullptr ? static_cast<int64_t>(cells->value.index_bound()) : 0;
}

vorotide_error vorotide_locate(const vorotide_cell_manager* cells, int64_t count,
                               const double* points, int64_t* indices) {
  return guarded([&] {
    given(cells, "cells")
        ->value.locate_all(items<const Point>(points, count, "points"),
                           items<int64_t>(indices, count, "indices").data());
  });
}

vorotide_error vorotide_validate(const vorotide_cell_manager* cells) {
  return guarded([&] { given(cells, "cells")->value.validate(); });
}

vorotide_error vorotide_status(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, int* out) {
  return read_rows<int>(cells, count, indices, out, bindings::no_site, &Cell::status);
}

vorotide_error vorotide_radius(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, double* out) {
  return read_rows<double>(cells, count, indices, out, 0, &Cell::radius);
}

vorotide_error vorotide_volume(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, double* out) {
  return read_rows<double>(cells, count, indices, out, 0, &Cell::volume);
}

vorotide_error vorotide_surface_area(const vorotide_cell_manager* cells, int64_t count,
                                     const int64_t* indices, double* out) {
  return read_rows<double>(cells, count, indices, out, 0, &Cell::surface_area);
}

vorotide_error vorotide_site(const vorotide_cell_manager* cells, int64_t count,
                             const int64_t* indices, double* out) {
  return read_rows<Point>(cells, count, indices, out, Point::Zero(), &Cell::site);
}

vorotide_error vorotide_centroid(const vorotide_cell_manager* cells, int64_t count,
                                 const int64_t* indices, double* out) {
  return read_rows<Point>(cells, count, indices, out, Point::Zero(), &Cell::centroid);
}

vorotide_error vorotide_volume_gradient(const vorotide_cell_manager* cells, int64_t count,
                                        const int64_t* indices, double* out) {
  return read_rows<Point>(cells, count, indices, out, Point::Zero(), &Cell::volume_gradient);
}

vorotide_error vorotide_measure(const vorotide_cell_manager* cells, int64_t count,
                                const int64_t* indices, const vorotide_measures* arrays,
                                int64_t* face_count) {
  return guarded([&] {
    const bindings::Rows rows = rows_of(cells, count, indices);
    const std::size_t faces = cells->value.measure(measures_of(arrays, rows, count));
    if (face_count != nullptr) *face_count = static_cast<int64_t>(faces);
  });
}

vorotide_error vorotide_faces(const vorotide_cell_manager* cells, int64_t count,
                              const int64_t* indices, int fields, vorotide_face_table* table) {
  return fill_table(cells, count, indices, table, [&](const bindings::Rows& rows) {
    if ((fields & ~bindings::FaceTable::all_fields) != 0) {
      throw InputError("fields has a bit that names no field: " + std::to_string(fields));
    }
    return bindings::face_table(cells->value, rows, fields);
  });
}

vorotide_error vorotide_neighbors(const vorotide_cell_manager* cells, int64_t count,
                                  const int64_t* indices, vorotide_face_table* table) {
  return fill_table(cells, count, indices, table, [&](const bindings::Rows& rows) {
    auto [offsets, neighbors] = bindings::neighbor_lists(cells->value, rows);
    return bindings::FaceTable{.offsets = std::move(offsets), .neighbor = std::move(neighbors)};
  });
}

void vorotide_face_table_free(vorotide_face_table* table) {
  if (table == nullptr) return;
  delete static_cast<bindings::FaceTable*>(table->storage);
  *table = {};
}
