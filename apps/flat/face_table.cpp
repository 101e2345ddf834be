#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <vorotide/apps/flat/face_table.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>

namespace vorotide::flat {
namespace {

/// Takes lists of unknown length, row by row in any order and from any thread, and joins them.
template <class Value>
class ListJoiner {
 public:
  explicit ListJoiner(std::size_t rows) : places_(rows) {}

  /// `append` adds the row's values to a vector.
  template <class Append>
  void add(std::size_t row, Append append) {
    // Small blocks come from memory that the heap already has, and are seldom copied to grow.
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

/// One field of a FaceTable while it is being filled.
struct FaceColumn {
  std::function<void(std::size_t, const std::vector<Face>&)> add;
  std::function<void()> finish;
};

/// `append` adds one face's values to a vector.
template <class Value, class Append>
FaceColumn face_column(std::size_t rows, std::vector<Value>& target, Append append) {
  const auto joiner = std::make_shared<ListJoiner<Value>>(rows);
  const auto add = [=](std::size_t row, const std::vector<Face>& faces) {
    joiner->add(row, [&](std::vector<Value>& store) {
      for (const Face& face : faces) append(face, store);
    });
  };
  return {add, [joiner, &target] { target = joiner->join().values; }};
}

}  // namespace

Lists<std::int64_t> neighbor_lists(const IndexedCells& cells, const Rows& rows) {
  return cell_lists<std::int64_t>(cells, rows, &Cell::neighbors);
}

Lists<Point> vertex_lists(const IndexedCells& cells, const Rows& rows) {
  return cell_lists<Point>(cells, rows, &Cell::vertices);
}

FaceTable face_table(const IndexedCells& cells, const Rows& rows, unsigned fields) {
  const std::size_t count = cells.row_count(rows);
  FaceTable table = {.offsets = std::vector<std::int64_t>(count + 1)};
  std::vector<FaceColumn> columns;
  const auto wants = [&](std::string_view name) {
    const auto& names = FaceTable::field_names;
    return (fields >> (std::ranges::find(names, name) - names.begin()) & 1) != 0;
  };
  const auto offer = [&](std::string_view name, auto& target, auto read) {
    if (!wants(name)) return;
    columns.push_back(face_column(count, target, [read](const Face& face, auto& store) {
      store.push_back(std::invoke(read, face));
    }));
  };
  offer("neighbor", table.neighbor, [](const Face& face) {
    return face.is_wall() ? -1 : static_cast<std::int64_t>(face.neighbor().index());
  });
  offer("wall", table.wall, &Face::wall);
  offer("shift", table.shift, &Face::shift);
  offer("separation", table.separation, &Face::separation);
  offer("area", table.area, &Face::area);
  offer("normal", table.normal, &Face::normal);
  offer("centroid", table.centroid, &Face::centroid);
  offer("volume_gradient", table.volume_gradient, &Face::volume_gradient);
  std::vector<std::int64_t>& corners = table.vertices.offsets;
  offer("vertices", corners, [](const Face& face) { return std::ssize(face.vertex_indices()); });
  if (wants("vertices")) {
    columns.push_back(face_column(count, table.vertices.values, [](const Face& face, auto& store) {
      for (const Point& vertex : face.vertices()) store.push_back(vertex);
    }));
  }

  cells.for_rows(rows, [&](std::size_t row, const Cell& cell) {
    const std::vector<Face> faces = cell.faces();
    table.offsets[row + 1] = std::ssize(faces);
    for (const FaceColumn& column : columns) column.add(row, faces);
  });
  for (const FaceColumn& column : columns) column.finish();
  if (wants("vertices")) corners.insert(corners.begin(), 0);
  std::partial_sum(corners.begin(), corners.end(), corners.begin());
  std::partial_sum(table.offsets.begin(), table.offsets.end(), table.offsets.begin());
  return table;
}

}  // namespace vorotide::flat
