#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <span>
#include <vector>
#include <vorotide/lib/basics/hyperplane.hpp>
#include <vorotide/lib/basics/point.hpp>

// Arrays pass between Python and C++ only through the buffer protocol, so the module works with
// every version of NumPy, and without it.
namespace vorotide::python {

namespace py = pybind11;

/// A copy of an array, a number or nested sequences, safe to use without the GIL. The members that
/// take a `name` throw InputError, with that name, for the wrong shape.
struct Numbers {
  enum class Kind : std::uint8_t { mask, whole, real };

  /// Copies `source`. Returns false if it is not an array of real numbers.
  bool read(py::handle source);

  /// Returns one point or many. With `dimension` 2, the points may lack z.
  std::span<const Point> points(const char* name, int dimension = 3);
  Point point(const char* name, int dimension = 3);
  Eigen::Vector2d flat_point(const char* name) const;
  /// Returns one halfspace or many, from rows of A, B, C, D.
  std::span<const Halfspace> halfspaces(const char* name) const;
  Halfspace halfspace(const char* name) const;
  /// Reads each row as a normal with `dimension` components, followed by an offset.
  std::vector<Hyperplane> hyperplanes(const char* name, int dimension) const;
  /// Returns a matrix with a column for each row.
  Eigen::MatrixXd columns(const char* name) const;
  /// Returns `count` numbers, from a list of that length or by repeating a single number.
  std::span<const double> each(const char* name, std::size_t count);
  std::span<const double> list(const char* name) const;
  /// Returns whole numbers that fit an int, from rows of that `width`, or from a flat list if it is
  /// 1.
  std::vector<int> ints(const char* name, int width) const;
  /// Returns one whole number or a list of them.
  std::span<const std::int64_t> integers(const char* name) const;

  [[noreturn]] void refuse(const char* name, const std::string& wanted) const;

  Kind kind = Kind::whole;
  std::vector<py::ssize_t> shape;
  std::vector<double> reals;
  /// The same numbers as integers, unless the kind is real.
  std::vector<std::int64_t> wholes;

 private:
  bool read_buffer(py::handle source);
  bool read_nested(py::handle source, std::size_t depth);
  /// Returns the number of rows of that width. A flat list of `width` numbers counts as one row.
  std::size_t rows(const char* name, py::ssize_t width) const;
};

/// Memory that Python sees as an array. `owner` keeps it alive for as long as any array uses it.
struct Buffer {
  std::shared_ptr<const void> owner;
  const void* data;
  char format;
  py::ssize_t item_size;
  py::ssize_t rows;
  py::ssize_t row_size;
  /// The number of columns, or 0 for an array of one dimension.
  py::ssize_t width;
  bool is_read_only;

  /// Returns a NumPy array, or a memoryview if NumPy is missing.
  py::object array() const;
};

template <class Number>
struct Array : Buffer {
  static constexpr std::size_t size = sizeof(Number);
  static constexpr char code = std::is_same_v<Number, double> ? 'd'
                               : sizeof(Number) == 1          ? 'b'
                               : sizeof(Number) == 4          ? 'i'
                               : sizeof(long) == 8            ? 'l'
                                                              : 'q';
  template <class Item>
  static constexpr py::ssize_t width_of = std::is_arithmetic_v<Item> ? 0 : sizeof(Item) / size;

  /// Takes over items that each consist of one or more numbers.
  template <class Item>
  Array(std::vector<Item> items, py::ssize_t columns = width_of<Item>) {
    const auto kept = std::make_shared<const std::vector<Item>>(std::move(items));
    const py::ssize_t step = std::max<py::ssize_t>(columns, 1) * sizeof(Number);
    const auto count = static_cast<py::ssize_t>(kept->size() * sizeof(Item)) / step;
    Buffer::operator=({kept, kept->data(), code, sizeof(Number), count, step, columns, false});
  }

  /// Makes a read-only view of items that belong to `holder`.
  template <class Item>
  Array(std::shared_ptr<const void> holder, const Item* items, std::size_t count,
        py::ssize_t step = sizeof(Item), py::ssize_t columns = width_of<Item>)
      : Buffer{
            std::move(holder), items, code, sizeof(Number), static_cast<py::ssize_t>(count), step,
            columns,           true} {}
};

using Reals = Array<double>;
using Indices = Array<std::int64_t>;
using Ints = Array<int>;

/// Returns the coordinates as an array of one dimension.
template <class Vector>
Reals coordinates(const Vector& vector) {
  return std::vector<double>(vector.begin(), vector.end());
}

/// Returns an array with a row for each column.
inline Reals rows_of(const Eigen::MatrixXd& matrix) {
  return {std::vector<double>(matrix.data(), matrix.data() + matrix.size()), matrix.rows()};
}

void bind_arrays(py::module_& module);

}  // namespace vorotide::python

// NOLINTBEGIN(readability-identifier-naming)
namespace pybind11::detail {

template <>
struct type_caster<vorotide::python::Numbers> {
  PYBIND11_TYPE_CASTER(vorotide::python::Numbers, const_name("ArrayLike"));

  bool load(handle source, bool) { return value.read(source); }
};

template <class Number>
struct type_caster<vorotide::python::Array<Number>> {
  static constexpr auto name = const_name("NDArray[") +
                               const_name<std::is_same_v<Number, double>>("float", "int") +
                               const_name<8 * sizeof(Number)>() + const_name("]");

  static handle cast(const vorotide::python::Buffer& buffer, return_value_policy, handle) {
    return buffer.array().release();
  }
};

}  // namespace pybind11::detail
// NOLINTEND(readability-identifier-naming)
