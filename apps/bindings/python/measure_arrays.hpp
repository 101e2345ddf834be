#pragma once

#include <list>
#include <vorotide/apps/bindings/python/binding.hpp>

namespace vorotide::python {

/// The arrays of one call of measure(): the caller's own, or new ones.
class MeasureArrays {
 public:
  MeasureArrays(const std::vector<std::string>& fields, const py::dict& out) {
    std::vector<std::string_view> known;
    const auto offer = [&]<class Number, class Value>(const char* name, Number,
                                                      OutputArray<Value>& array) {
      known.emplace_back(name);
      if (out.contains(name)) {
        borrow<Number>(name, out[name], array);
      } else if (std::ranges::contains(fields, name)) {
        make<Number>(name, array);
      }
    };
    offer("volume", double{}, measures.volume);
    offer("surface_area", double{}, measures.surface_area);
    offer("centroid", double{}, measures.centroid);
    offer("volume_gradient", double{}, measures.volume_gradient);
    offer("second_moment", double{}, measures.second_moment);
    offer("free_area", double{}, measures.free_area);
    length_ = &offset_count;
    offer("offsets", std::int64_t{}, measures.offsets);
    length_ = &face_count;
    offer("neighbor", std::int64_t{}, measures.neighbor);
    offer("wall", int{}, measures.wall);
    offer("shift", int{}, measures.shift);
    offer("separation", double{}, measures.separation);
    offer("area", double{}, measures.area);
    offer("normal", double{}, measures.normal);
    offer("face_centroid", double{}, measures.face_centroid);
    offer("face_volume_gradient", double{}, measures.face_volume_gradient);
    for (const std::string& name : fields) choice("fields", name, known);
    for (const auto& [name, array] : out) choice("out", std::string(py::str(name)), known);
  }

  /// Returns the arrays by name. Call it once they are filled and the counts below are set.
  py::dict results() const {
    py::dict arrays;
    for (const auto& [name, take] : takers_) arrays[name] = take();
    return arrays;
  }

  Measures measures;
  std::size_t row_count = 0, offset_count = 0, face_count = 0;

 private:
  template <class Number, class Value>
  void make(const char* name, OutputArray<Value>& array) {
    const auto values = std::make_shared<std::vector<Value>>();
    array = *values;
    takers_.emplace_back(name, [values] { return Array<Number>(std::move(*values)).array(); });
  }

  template <class Number, class Value>
  void borrow(const char* name, const py::object& source, OutputArray<Value>& array) {
    constexpr bool is_real = std::is_same_v<Number, double>;
    constexpr py::ssize_t width = Array<Number>::template width_of<Value>;
    py::buffer_info& buffer = buffers_.emplace_back();
    if (PyObject_CheckBuffer(source.ptr()) != 0)
      buffer = py::reinterpret_borrow<py::buffer>(source).request();
    if (buffer.ndim != (width > 0 ? 2 : 1) || (width > 0 && buffer.shape[1] != width) ||
        buffer.readonly || buffer.itemsize != sizeof(Number) || buffer.format.size() != 1 ||
        !std::string_view(is_real ? "d" : "ilq").contains(buffer.format[0]) ||
        PyBuffer_IsContiguous(buffer.view(), 'C') == 0 ||
        (buffer.size > 0 && reinterpret_cast<std::uintptr_t>(buffer.ptr) % alignof(Number) != 0)) {
      throw InputError("out['" + std::string(name) + "'] must be a writable, contiguous array of " +
                       (is_real ? "float" : "int") + std::to_string(8 * sizeof(Number)) +
                       " with the shape " + (width > 0 ? "(n, 3)" : "(n,)"));
    }
    array = std::span(static_cast<Value*>(buffer.ptr), buffer.shape[0]);
    takers_.emplace_back(name, [source, length = length_] {
      return py::object(source[py::slice(0, static_cast<py::ssize_t>(*length), 1)]);
    });
  }

  /// The count that gives the length of the arrays which the constructor is adding at the moment.
  const std::size_t* length_ = &row_count;
  /// Holding these buffers keeps Python from moving or resizing the caller's arrays.
  std::list<py::buffer_info> buffers_;
  std::vector<std::pair<const char*, std::function<py::object()>>> takers_;
};

}  // namespace vorotide::python
