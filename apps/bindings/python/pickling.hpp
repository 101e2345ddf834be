#pragma once

#include <functional>
#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/lib/basics/bytes.hpp>

// A pickle of any of our objects is a call of _results._unpickle with the name of its class and
// some bytes, which have a version and a checksum.
namespace vorotide::python {

using detail::ByteReader;
using detail::ByteWriter;

/// Makes a bound class picklable, and so copyable too.
void add_pickling(const py::object& type, std::function<void(ByteWriter&, py::handle)> put,
                  std::function<py::object(ByteReader&)> next);

template <class Value>
void bind_pickling(void (*put)(ByteWriter&, const Value&), Value (*next)(ByteReader&)) {
  add_pickling(
      py::type::of<Value>(),
      [put](ByteWriter& out, py::handle self) { put(out, self.cast<const Value&>()); },
      [next](ByteReader& in) { return py::cast(released([&] { return next(in); })); });
}

/// Makes the library's own classes picklable. They must be bound already.
void bind_pickles(py::module_& module);

}  // namespace vorotide::python
