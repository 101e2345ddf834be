#include <vorotide/apps/bindings/python/mpi/collective.hpp>

namespace vorotide::python {
namespace {

/// Whether this thread's collective method has yet to reach the library.
thread_local bool is_reading_arguments = false;

py::object call_on_all_ranks(const py::object& method, bool constructs, py::handle self,
                             const py::args& arguments, const py::kwargs& keywords) {
  is_reading_arguments = true;
  try {
    return method(self, *arguments, **keywords);
  } catch (const py::error_already_set& error) {
    if (!is_reading_arguments) throw;
    const py::object text = py::str(error.value()).attr("encode")("utf-8", "backslashreplace");
    const std::exception_ptr refusal =
        std::make_exception_ptr(InputError(text.cast<std::string>()));
    if (!constructs) {
      self.cast<Distributed&>().write(
          [&](DistributedCells& cells) { detail::DistributedAccess::refuse(cells, refusal); });
    } else if (!arguments.empty() || keywords.contains("comm")) {
      MPI_Comm comm =
          communicator_in(arguments.empty() ? py::object(keywords["comm"]) : arguments[0]);
      released([&] { detail::DistributedAccess::refuse(comm, refusal); });
    }
    throw;
  }
}

}  // namespace

// The communicator is passed as its Fortran handle, so that the build needs none of mpi4py's
// headers.
MPI_Comm communicator_in(py::handle comm) {
  if (!py::isinstance(comm, py::module_::import("mpi4py.MPI").attr("Intracomm")))
    throw InputError("comm must be an intracommunicator of mpi4py, such as MPI.COMM_WORLD");
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0)
    throw InputError(
        "MPI has not been initialised, or mpi4py was built on another MPI than Vorotide");
  return detail::communicator_of(comm.attr("py2f")().cast<MPI_Fint>());
}

void hand_errors_to_library() { is_reading_arguments = false; }

void make_collective(py::class_<Distributed>& type, const char* name) {
  const py::object method = type.attr(name);
  const auto doc = method.attr("__doc__").cast<std::string>();
  const bool constructs = std::string_view(name) == "__init__";
  // `doc` already begins with the signature of the wrapped method, so pybind11 must not add the
  // wrapper's.
  py::options options;
  options.disable_function_signatures();
  type.attr(name) = py::cpp_function(
      [=](py::handle self, const py::args& arguments, const py::kwargs& keywords) {
        return call_on_all_ranks(method, constructs, self, arguments, keywords);
      },
      py::name(constructs ? "DistributedCells" : name), py::is_method(type), doc.c_str());
}

}  // namespace vorotide::python
