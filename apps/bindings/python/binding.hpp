#pragma once

#include <pybind11/stl/filesystem.h>

#include <atomic>
#include <map>
#include <mutex>
#include <shared_mutex>
#include <variant>
#include <vorotide/apps/bindings/arrays/indexed_cells.hpp>
#include <vorotide/apps/bindings/python/arrays.hpp>

// What all parts of the module share. Each bound function holds the GIL when it starts and ends,
// and releases it for its work by means of released() or a Shared object.
namespace vorotide::python {

using namespace py::literals;

template <class Work>
auto released(Work&& work) {
  const py::gil_scoped_release release;
  return work();
}

/// Holds the GIL, and marks this thread as running a Python callback for the library.
class Callback {
 public:
  Callback() { ++depth(); }
  Callback(const Callback&) = delete;
  Callback& operator=(const Callback&) = delete;
  ~Callback() { --depth(); }

  static bool is_running() { return depth() > 0; }

 private:
  static int& depth() {
    thread_local int count = 0;
    return count;
  }

  py::gil_scoped_acquire gil_;
};

/// An object that Python threads use without the GIL: many may read it, or one may change it.
template <class Value>
class Shared {
 public:
  explicit Shared(Value value) : value_(std::move(value)) {}
  Shared(Shared&& other) noexcept : value_(std::move(other.value_)) {}

  template <class Work>
  auto read(Work&& work) const {
    const py::gil_scoped_release release;
    refuse_reentry();
    const std::shared_lock lock(mutex_);
    return work(value_);
  }

  /// Calls `work(value, other value)`. The two may be one object.
  template <class Work>
  auto read_with(const Shared& other, Work&& work) const {
    const py::gil_scoped_release release;
    refuse_reentry();
    other.refuse_reentry();
    std::shared_lock own(mutex_, std::defer_lock);
    std::shared_lock second(other.mutex_, std::defer_lock);
    &other == this ? own.lock() : std::lock(own, second);
    return work(value_, other.value_);
  }

  template <class Work>
  auto write(Work&& work) {
    const py::gil_scoped_release release;
    refuse_reentry();
    const std::unique_lock lock(mutex_);
    is_changing_ = true;
    const auto done = [](std::atomic<bool>* flag) { *flag = false; };
    const std::unique_ptr<std::atomic<bool>, decltype(done)> changing(&is_changing_, done);
    return work(value_);
  }

 private:
  /// Throws if a callback uses the object while it is being changed. The call that runs the
  /// callback holds the lock, so waiting for it would deadlock.
  void refuse_reentry() const {
    if (is_changing_ && Callback::is_running()) {
      throw InputError("a callback cannot use the object that is being changed");
    }
  }

  Value value_;
  mutable std::shared_mutex mutex_;
  std::atomic<bool> is_changing_ = false;
};

using Cells = Shared<bindings::IndexedCells>;

/// Sites as an argument: one or many, each a SiteId or an index.
struct Sites {
  bool read(py::handle source);
  /// Throws InputError for an index that no site has.
  std::vector<SiteId> in(const bindings::IndexedCells& cells) const;

  std::vector<std::variant<std::int64_t, SiteId>> names;
};

/// A string as a template argument.
template <std::size_t size>
struct Name {
  constexpr Name(const char (&text)[size]) { std::copy_n(text, size, letters); }
  char letters[size];
};

/// A Python object whose type the signatures show as `name`.
template <Name name>
struct Typed {
  py::object object;
};

/// Constructs the class of that name in _results.py from these fields.
template <Name name, class... Fields>
Typed<name> result(Fields&&... fields) {
  return {
      py::module_::import("vorotide._results").attr(name.letters)(std::forward<Fields>(fields)...)};
}

/// Makes the calling extension raise the library's errors as those of _results.py.
void translate_errors();

/// Returns the position of `word` in `words`. Throws InputError, naming the argument `name`, if it
/// is not there.
int choice(const char* name, std::string_view word, const std::vector<std::string_view>& words);

/// A read-only mapping from names to arrays, or to lists of text. `owner` keeps `arrays` alive.
using ArrayMap = Typed<"Mapping[str, Any]">;
ArrayMap array_map(const std::shared_ptr<const void>& owner, const std::vector<DataArray>& arrays);

// These must be called in this order, since a signature can name only classes that are already
// bound.
void bind_mesh(py::module_& module);
void bind_solid(py::module_& module);
void bind_convex(py::module_& module);
void bind_domain(py::module_& module);
void bind_cells(py::module_& module);
void bind_relax(py::module_& module);
void bind_mesher(py::module_& module);
void bind_grains(py::module_& module);
void bind_files(py::module_& module);

/// Adds the methods of CellManager that read cells.
void bind_measures(py::class_<Cells>& type);

}  // namespace vorotide::python

// NOLINTBEGIN(readability-identifier-naming)
namespace pybind11::detail {

template <>
struct type_caster<vorotide::python::Sites> {
  PYBIND11_TYPE_CASTER(vorotide::python::Sites, const_name("_Sites"));

  bool load(handle source, bool) { return value.read(source); }
};

template <vorotide::python::Name text>
struct type_caster<vorotide::python::Typed<text>> {
  PYBIND11_TYPE_CASTER(vorotide::python::Typed<text>, const_name(text.letters));

  bool load(handle source, bool) {
    value.object = reinterpret_borrow<object>(source);
    return true;
  }
  static handle cast(const vorotide::python::Typed<text>& typed, return_value_policy, handle) {
    return typed.object.inc_ref();
  }
};

}  // namespace pybind11::detail
// NOLINTEND(readability-identifier-naming)
