#pragma once

#include <vorotide/apps/bindings/arrays/distributed_rows.hpp>
#include <vorotide/apps/bindings/python/binding.hpp>

// A call from Python can fail on one rank before it reaches the library: in matching its signature,
// in converting an argument or in checking a shape. The other ranks must then fail too, or they
// would wait for ever.
namespace vorotide::python {

using Distributed = Shared<DistributedCells>;

/// The communicator of mpi4py's object. Throws InputError for anything else.
MPI_Comm communicator_in(py::handle comm);

/// A collective method calls this after reading its arguments, just before it calls the library.
/// From then on, the library itself passes any error to all ranks.
void hand_errors_to_library();

/// Wraps the method, or `__init__`, so that whatever it raises before hand_errors_to_library()
/// becomes an InputError on all ranks.
void make_collective(py::class_<Distributed>& type, const char* name);

}  // namespace vorotide::python
