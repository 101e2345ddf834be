#pragma once

#include <vorotide/apps/bindings/c/vorotide.h>

#include <functional>
#include <span>
#include <string>
#include <vorotide/apps/bindings/arrays/indexed_cells.hpp>

// NOLINTBEGIN(readability-identifier-naming): the handles of vorotide.h.
struct vorotide_domain {
  vorotide::Domain value;
};

struct vorotide_cell_manager {
  vorotide::bindings::IndexedCells value;
  vorotide::Changes last;
  /// `last.cells` and `last.inserted` as indices. vorotide_last_changes fills them when it is
  /// called.
  std::vector<std::int64_t> changed, inserted;
};

struct vorotide_batch {
  vorotide::Batch value;
};

struct vorotide_mesh {
  vorotide::Mesh value;
  /// The cell array by which vorotide_mesh_set_cell_array finds each cell's row in the caller's
  /// values: `id`, or `row` for a rank's piece.
  std::string_view key = "id";
};
// NOLINTEND(readability-identifier-naming)

/// Stores this thread's message and returns `kind`. The library for MPI calls it too.
extern "C" vorotide_error vorotide_detail_note(vorotide_error kind, const char* message);

// Argument checks and error handling for the functions of both C libraries, serial and MPI. The
// checks throw InputError, or LimitError for a count that is too large.
namespace vorotide::c {

/// Stores the message of the exception being handled, and returns its kind.
vorotide_error current_error() noexcept;

template <class Work>
vorotide_error guarded(Work&& work) noexcept {
  try {
    work();
    return VOROTIDE_SUCCESS;
  } catch (...) {
    return current_error();
  }
}

template <class Value>
Value* given(Value* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(std::string(name) + " is null");
  return pointer;
}

/// Sets `*handle` to a new handle that holds `make()`, or to null if that throws.
template <class Handle, class Make>
vorotide_error create(Handle** handle, Make&& make) {
  return guarded([&] {
    *given(handle, "the place for the new object") = nullptr;
    *handle = new Handle{make()};
  });
}

/// Checks `count` as the length of an array, and returns it. Only an empty array may be null.
std::size_t length_of(const void* array, std::int64_t count, const char* name);

/// Views a flat array of numbers as `count` items that consist of such numbers, such as points.
template <class Item, class Number>
std::span<Item> items(Number* numbers, std::int64_t count, const char* name) {
  static_assert(sizeof(Item) % sizeof(Number) == 0 && alignof(Item) == alignof(Number));
  return {reinterpret_cast<Item*>(numbers), length_of(numbers, count, name)};
}

/// Points `array` at the caller's numbers, unless they are null.
template <class Value, class Number>
void lend(OutputArray<Value>& array, Number* numbers, std::int64_t count) {
  if (numbers != nullptr) array = std::span(reinterpret_cast<Value*>(numbers), count);
}

/// Wraps the caller's arrays, which have `count` rows, as Measures. The result refers to `rows`.
Measures measures_of(const vorotide_measures* arrays, const bindings::Rows& rows,
                     std::int64_t count);

inline Point point(const double* numbers, const char* name) { return Point(given(numbers, name)); }

}  // namespace vorotide::c
