#include <cstring>
#include <utility>
#include <vorotide/apps/bindings/python/arrays.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::python {
namespace {

constexpr std::size_t deepest_array = 3;

/// Appends all items of a buffer of up to two dimensions, and returns true, if they have the type
/// Number. `codes` lists the format characters that stand for that type.
template <class Number>
bool append_as(const py::buffer_info& buffer, std::string_view codes, Numbers& numbers) {
  if (!codes.contains(buffer.format[0]) || buffer.itemsize != sizeof(Number)) {
    return false;
  }
  const py::ssize_t width = buffer.ndim == 2 ? buffer.shape[1] : 1;
  const py::ssize_t row_step = buffer.ndim > 0 ? buffer.strides[0] : 0;
  const py::ssize_t step = buffer.ndim == 2 ? buffer.strides[1] : 0;
  numbers.reals.reserve(buffer.size);
  for (py::ssize_t row = 0; row * width < buffer.size; ++row) {
    for (py::ssize_t column = 0; column < width; ++column) {
      Number number;
      std::memcpy(&number, static_cast<const char*>(buffer.ptr) + row * row_step + column * step,
                  sizeof number);
      numbers.reals.push_back(static_cast<double>(number));
      if constexpr (std::is_integral_v<Number>) numbers.wholes.push_back(+number);
    }
  }
  numbers.kind = buffer.format[0] == '?'      ? Numbers::Kind::mask
                 : std::is_integral_v<Number> ? Numbers::Kind::whole
                                              : Numbers::Kind::real;
  return true;
}

}  // namespace

bool Numbers::read(py::handle source) {
  if (py::isinstance<py::bytes>(source)) return false;
  if (PyObject_CheckBuffer(source.ptr()) != 0) {
    if (read_buffer(source)) return true;
  } else if (py::hasattr(source, "__array__")) {
    const py::object array = source.attr("__array__")();
    return PyObject_CheckBuffer(array.ptr()) != 0 && read(array);
  }
  *this = {};
  kind = Kind::mask;
  if (!read_nested(source, 0)) return false;
  if (reals.empty()) kind = Kind::whole;
  return true;
}

bool Numbers::read_buffer(py::handle source) {
  py::buffer_info buffer;
  try {
    buffer = py::reinterpret_borrow<py::buffer>(source).request();
  } catch (const py::error_already_set&) {
    return false;
  }
  if (buffer.format.size() != 1 || buffer.ndim > 2) return false;
  shape = buffer.shape;
  if (buffer.format == "d" && buffer.size > 0 && PyBuffer_IsContiguous(buffer.view(), 'C') != 0) {
    kind = Kind::real;
    reals.resize(buffer.size);
    std::memcpy(reals.data(), buffer.ptr, buffer.size * sizeof(double));
    return true;
  }
  return append_as<double>(buffer, "d", *this) || append_as<float>(buffer, "f", *this) ||
         append_as<std::int64_t>(buffer, "lq", *this) ||
         append_as<std::int32_t>(buffer, "il", *this) ||
         append_as<std::uint32_t>(buffer, "IL", *this) ||
         append_as<std::uint8_t>(buffer, "B?", *this);
}

bool Numbers::read_nested(py::handle source, std::size_t depth) {
  PyObject* object = source.ptr();
  if (py::isinstance<py::str>(source)) return false;
  const py::ssize_t length = PySequence_Check(object) != 0 ? PySequence_Size(object) : -1;
  PyErr_Clear();
  if (length >= 0) {
    if (depth == shape.size() && reals.empty() && depth < deepest_array) shape.push_back(length);
    if (depth >= shape.size() || shape[depth] != length) return false;
    for (py::ssize_t k = 0; k < length; ++k) {
      if (!read_nested(py::object(source[py::int_(k)]), depth + 1)) return false;
    }
    return true;
  }
  if (depth != shape.size() || PyComplex_Check(object)) return false;
  reals.push_back(PyFloat_AsDouble(object));
  if (PyErr_Occurred() != nullptr) {
    PyErr_Clear();
    return false;
  }
  const bool is_flag =
      PyBool_Check(object) || std::string_view(Py_TYPE(object)->tp_name).starts_with("numpy.bool");
  if (!is_flag) kind = std::max(kind, PyIndex_Check(object) != 0 ? Kind::whole : Kind::real);
  if (kind != Kind::real) wholes.push_back(is_flag ? reals.back() != 0 : PyLong_AsLongLong(object));
  if (PyErr_Occurred() != nullptr) kind = Kind::real;
  PyErr_Clear();
  return true;
}

void Numbers::refuse(const char* name, const std::string& wanted) const {
  std::string found;
  for (const py::ssize_t length : shape) {
    found += (found.empty() ? "" : ", ") + std::to_string(length);
  }
  throw InputError(std::string(name) + " must have the shape " + wanted + ", not (" + found +
                   (shape.size() == 1 ? ",)" : ")"));
}

std::size_t Numbers::rows(const char* name, py::ssize_t width) const {
  if (shape.size() == 1 && shape[0] == 0) return 0;
  if (shape.empty() || shape.size() > 2 || shape.back() != width) {
    refuse(name, "(n, " + std::to_string(width) + ")");
  }
  return shape.size() == 1 ? 1 : shape[0];
}

std::span<const Point> Numbers::points(const char* name, int dimension) {
  if (dimension == 2 && !shape.empty() && shape.back() == 2) {
    std::vector<double> padded(3 * rows(name, 2));
    for (std::size_t k = 0; k < reals.size(); ++k) padded[k / 2 * 3 + k % 2] = reals[k];
    reals = std::move(padded);
    shape.back() = 3;
  }
  return {reinterpret_cast<const Point*>(reals.data()), rows(name, 3)};
}

Point Numbers::point(const char* name, int dimension) {
  if (shape.size() != 1 || (shape[0] != 3 && shape[0] != dimension)) refuse(name, "(3,)");
  return points(name, dimension)[0];
}

Eigen::Vector2d Numbers::flat_point(const char* name) const {
  if (shape.size() != 1 || shape[0] != 2) refuse(name, "(2,)");
  return {reals[0], reals[1]};
}

std::span<const Halfspace> Numbers::halfspaces(const char* name) const {
  static_assert(sizeof(Halfspace) == 4 * sizeof(double));
  return {reinterpret_cast<const Halfspace*>(reals.data()), rows(name, 4)};
}

Halfspace Numbers::halfspace(const char* name) const {
  if (shape.size() != 1 || shape[0] != 4) refuse(name, "(4,)");
  return halfspaces(name)[0];
}

std::vector<Hyperplane> Numbers::hyperplanes(const char* name, int dimension) const {
  if (dimension < 1) throw InputError("the dimension must be positive");
  const py::ssize_t width = py::ssize_t{dimension} + 1;
  std::vector<Hyperplane> planes(rows(name, width));
  const double* row = reals.data();
  for (Hyperplane& plane : planes) {
    plane = {Eigen::Map<const Eigen::VectorXd>(row, dimension), row[dimension]};
    row += width;
  }
  return planes;
}

Eigen::MatrixXd Numbers::columns(const char* name) const {
  if (shape.size() != 2) refuse(name, "(n, dimension)");
  return Eigen::Map<const Eigen::MatrixXd>(reals.data(), shape[1], shape[0]);
}

std::span<const double> Numbers::each(const char* name, std::size_t count) {
  if (shape.empty()) {
    reals = std::vector(count, reals[0]);
  } else if (shape.size() > 1 || reals.size() != count) {
    refuse(name, "(" + std::to_string(count) + ",)");
  }
  return reals;
}

std::span<const double> Numbers::list(const char* name) const {
  if (shape.size() != 1) refuse(name, "(n,)");
  return reals;
}

std::vector<int> Numbers::ints(const char* name, int width) const {
  if (width == 1) list(name);
  if (width > 1) rows(name, width);
  const auto fits = [](std::int64_t number) { return std::in_range<int>(number); };
  if (!reals.empty() && (kind != Kind::whole || !std::ranges::all_of(wholes, fits))) {
    throw InputError(std::string(name) + " must be integers below 2^31 in size");
  }
  return {wholes.begin(), wholes.end()};
}

std::span<const std::int64_t> Numbers::integers(const char* name) const {
  if (shape.size() > 1) refuse(name, "(n,)");
  if (!reals.empty() && kind != Kind::whole)
    throw InputError(std::string(name) + " must be integers below 2^63 in size");
  return wholes;
}

py::object Buffer::array() const {
  // The reference is never released, because at exit the interpreter ends before static objects are
  // destroyed. The GIL guards this variable.
  static py::handle wrap;
  if (!wrap) {
    wrap = py::object(py::module_::import("vorotide._results").attr("as_array")).release();
  }
  return wrap(*this);
}

void bind_arrays(py::module_& module) {
  py::class_<Buffer>(module, "_Buffer", py::buffer_protocol()).def_buffer([](const Buffer& buffer) {
    static const double nothing = 0;
    std::vector<py::ssize_t> shape = {buffer.rows, buffer.width};
    std::vector<py::ssize_t> strides = {buffer.row_size, buffer.item_size};
    shape.resize(buffer.width > 0 ? 2 : 1);
    strides.resize(shape.size());
    return py::buffer_info(const_cast<void*>(buffer.rows > 0 ? buffer.data : &nothing),
                           buffer.item_size, std::string(1, buffer.format), std::ssize(shape),
                           shape, strides, buffer.is_read_only);
  });
}

}  // namespace vorotide::python
