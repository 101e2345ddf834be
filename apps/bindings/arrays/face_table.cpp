#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <deque>
#include <vorotide/apps/bindings/arrays/face_table.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>

namespace vorotide::bindings {
namespace {

/// Collects a list of unknown length for each row, in any order and from any thread, and joins the
/// lists in the order of their rows.
template <class Value>
class ListJoiner {
 public:
  explicit ListJoiner(std::size_t rows) : places_(rows) {}

  /// `append` adds the row's values to a vector.
  template <class Append>
  void add(std::size_t row, Append append) {
    // The lists are stored in small blocks, which the heap can serve from memory that it already
    // has. A new block starts when the last is nearly full, so a block seldom has to grow.
    constexpr std::size_t block = 65536 / sizeof(Value);
    std::deque<std::vector<Value>>& blocks = stores_.local();
    if (blocks.empty() || blocks.back().size() > block - block / 8) {
      blocks.emplace_back().reserve(block);
    }
    std::vector<Value>& store = blocks.back();
    const std::size_t begin = store.size();
    append(store);
    places_[row] = {&store, begin, store.size() - begin};
  }

  Lists<Value> join() {
    Lists<Value> lists = {.offsets = std::vector<std::int64_t>(places_.size() + 1)};
    for (std::size_t row = 0; row < places_.size(); ++row) {
      lists.offsets[row + 1] = lists.offsets[row] + places_[row].count;
    }
    detail::resize_large(lists.values, lists.offsets.back());
    detail::for_indices(places_.size(), 4096, [&](std::size_t row) {
      const auto& [store, begin, count] = places_[row];
      if (count > 0) std::copy_n(&(*store)[begin], count, &lists.values[lists.offsets[row]]);
    });
    stores_.clear();
    return lists;
  }

 private:
  struct Place {
    const std::vector<Value>* store = nullptr;
    std::size_t begin = 0;
    std::size_t count = 0;
  };

  std::vector<Place> places_;
  tbb::enumerable_thread_specific<std::deque<std::vector<Value>>> stores_;
};

template <class Value, class Read>
Lists<Value> cell_lists(const IndexedCells& cells, const Rows& rows, Read read) {
  ListJoiner<Value> joiner(cells.row_count(rows));
  cells.for_rows(rows, [&](std::size_t row, const Cell& cell) {
    const auto list = std::invoke(read, cell);
    joiner.add(row, [&](auto& store) { store.insert(store.end(), list.begin(), list.end()); });
  });
  return joiner.join();
}

/// Returns a list of vertices for each face of each row.
Lists<Point> face_vertices(const IndexedCells& cells, const Rows& rows) {
  ListJoiner<std::int64_t> counts(cells.row_count(rows));
  ListJoiner<Point> points(cells.row_count(rows));
  cells.for_rows(rows, [&](std::size_t row, const Cell& cell) {
    const std::vector<Face> faces = cell.faces();
    counts.add(row, [&](auto& store) {
      for (const Face& face : faces) store.push_back(std::ssize(face.vertex_indices()));
    });
    points.add(row, [&](auto& store) {
      for (const Face& face : faces) std::ranges::copy(face.vertices(), std::back_inserter(store));
    });
  });
  Lists<Point> lists = {counts.join().values, points.join().values};
  lists.offsets.insert(lists.offsets.begin(), 0);
  detail::sum_in_place(std::span(lists.offsets));
  return lists;
}

}  // namespace

Lists<std::int64_t> neighbor_lists(const IndexedCells& cells, const Rows& rows) {
  return cell_lists<std::int64_t>(cells, rows, &Cell::neighbors);
}

Lists<Point> vertex_lists(const IndexedCells& cells, const Rows& rows) {
  return cell_lists<Point>(cells, rows, &Cell::vertices);
}

FaceTable face_table(const IndexedCells& cells, const Rows& rows, unsigned fields) {
  const auto wants = [&](std::string_view name) {
    const auto& names = FaceTable::field_names;
    return (fields >> (std::ranges::find(names, name) - names.begin()) & 1) != 0;
  };
  FaceTable table;
  Measures arrays = {.sites = rows, .offsets = table.offsets};
  if (wants("neighbor")) arrays.neighbor = table.neighbor;
  if (wants("wall")) arrays.wall = table.wall;
  if (wants("shift")) arrays.shift = table.shift;
  if (wants("separation")) arrays.separation = table.separation;
  if (wants("area")) arrays.area = table.area;
  if (wants("normal")) arrays.normal = table.normal;
  if (wants("centroid")) arrays.face_centroid = table.centroid;
  if (wants("volume_gradient")) arrays.face_volume_gradient = table.volume_gradient;
  cells.measure(arrays);
  if (wants("vertices")) table.vertices = face_vertices(cells, rows);
  return table;
}

}  // namespace vorotide::bindings
