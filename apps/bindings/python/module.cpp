#include <vorotide/apps/bindings/python/pickling.hpp>

PYBIND11_MODULE(_core, module) {  // NOLINT(bugprone-reserved-identifier)
  using namespace vorotide::python;
  translate_errors();
  module.attr("__version__") = VOROTIDE_VERSION;
  module.def("set_threads", vorotide::bindings::set_threads, "count"_a,
             "Limit the number of threads that the library uses in this process.\n\n"
             "count is at most 4096. With 0, which is the default, all cores are used.");
  bind_arrays(module);
  bind_mesh(module);
  bind_solid(module);
  bind_convex(module);
  bind_domain(module);
  bind_cells(module);
  bind_relax(module);
  bind_mesher(module);
  bind_grains(module);
#ifdef VOROTIDE_IO
  bind_files(module);
#endif
  bind_pickles(module);
}
