#include <vorotide/apps/python/binding.hpp>

namespace vorotide::python {
namespace {

void raise_as(const char* kind, std::string_view message) {
  // A message may quote bytes of a file or its name that are no UTF-8.
  const py::object text = py::bytes(message).attr("decode")("utf-8", "backslashreplace");
  PyErr_SetObject(py::module_::import("vorotide._results").attr(kind).ptr(), text.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_as("InputError", error.what());
  } catch (const LimitError& error) {
    raise_as("LimitError", error.what());
  } catch (const InvariantError& error) {
    raise_as("InvariantError", error.what());
  }
}

}  // namespace

int choice(const char* name, std::string_view word, const std::vector<std::string_view>& words) {
  const auto found = std::ranges::find(words, word);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  std::string message = std::string(name) + ": '" + std::string(word) + "' is not one of";
  for (const std::string_view known : words) message.append(" ").append(known);
  throw InputError(message);
}

}  // namespace vorotide::python

PYBIND11_MODULE(_core, module) {  // NOLINT(bugprone-reserved-identifier)
  using namespace vorotide::python;
  py::register_local_exception_translator(translate);
  module.attr("__version__") = VOROTIDE_VERSION;
  module.def("set_threads", vorotide::flat::set_threads, "count"_a,
             "Limit the threads of the whole process. 0, the default, is all.");
  bind_arrays(module);
  bind_mesh(module);
  bind_solid(module);
  bind_convex(module);
  bind_domain(module);
  bind_cells(module);
  bind_relax(module);
#ifdef VOROTIDE_IO
  bind_files(module);
#endif
}
