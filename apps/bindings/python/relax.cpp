#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/voronoi/relax/relax.hpp>
#include <vorotide/voronoi/relax/sampling.hpp>
#include <vorotide/voronoi/relax/volumes.hpp>

namespace vorotide::python {
namespace {

using SizeFunction = std::optional<Typed<"Callable[[Tuple[float, float, float]], float]">>;
using ProgressFunction = std::optional<Typed<"Callable[[int], object]">>;

/// The field refers to `size`, and must not outlive it.
SizeField size_field(const SizeFunction& size) {
  if (!size) return {};
  return [&size](const Point& at) {
    const Callback callback;
    return static_cast<double>(py::float_(size->object(py::make_tuple(at[0], at[1], at[2]))));
  };
}

Typed<"Relaxation"> relax_cells(Cells& shared, int iterations, const SizeFunction& size,
                                std::optional<Numbers> volumes, const ProgressFunction& progress,
                                const std::optional<Sites>& pinned) {
  RelaxOptions options = {.iterations = iterations, .size = size_field(size)};
  options.progress = [&](int made) {
    const Callback callback;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (progress) progress->object(made);
  };
  Relaxation done = shared.write([&](auto& cells) {
    if (pinned) options.pinned = pinned->in(cells);
    if (volumes) options.volumes = volumes->each("volumes", cells.index_bound());
    return relax(cells, options);
  });
  return result<"Relaxation">(Reals(std::move(done.energies)), done.volume_error);
}

void bind_sampler(py::module_& module, const char* name, decltype(&sample_uniform) sample,
                  const char* doc) {
  module.def(
      name,
      [sample](const Domain& domain, std::size_t count, std::uint64_t seed,
               const SizeFunction& size) -> Reals {
        return released([&] { return sample(domain, count, {seed, size_field(size)}); });
      },
      "domain"_a, "count"_a, py::kw_only(), "seed"_a = 0, "size"_a = py::none(), doc);
}

}  // namespace

void bind_relax(py::module_& module) {
  bind_sampler(module, "sample_uniform", sample_uniform,
               "Return count independent random points of the domain.\n\n"
               "size(point) says how wide cells should be at a point, in any unit. The same\n"
               "seed gives the same points.");
  bind_sampler(module, "sample_poisson_disc", sample_poisson_disc,
               "Return count random points of the domain that keep apart.\n\n"
               "Their least distance is about three quarters of their mean spacing. seed and\n"
               "size are as for sample_uniform.");
  module.def("relax", relax_cells, "cells"_a, py::kw_only(),
             "iterations"_a = RelaxOptions().iterations, "size"_a = py::none(),
             "volumes"_a = py::none(), "progress"_a = py::none(), "pinned"_a = py::none(),
             "Move every site to the centroid of its cell, repeatedly (Lloyd's method).\n\n"
             "It stops after the given iterations, or when the energy stops falling.\n"
             "size(point) says how wide cells should be at a point, in any unit. If volumes is\n"
             "given instead, the cells get these volumes after every move, as by fit_volumes.\n"
             "The pinned sites stay where they are.\n\n"
             "progress(count) is called after each iteration. Neither size nor progress may\n"
             "use the manager that is being relaxed.");
  module.def(
      "fit_volumes",
      [](Cells& shared, Numbers volumes, bool cut_to_balls) {
        const VolumeFit fit = shared.write([&](CellManager& cells) {
          return fit_volumes(cells, volumes.each("volumes", cells.index_bound()), {cut_to_balls});
        });
        return result<"VolumeFit">(fit.steps, fit.error);
      },
      "cells"_a, "volumes"_a, py::kw_only(), "cut_to_balls"_a = false,
      "Set the radii so that the cells have these volumes, scaled to fill the domain.\n\n"
      "volumes has a value for every index, or is one number for all. With cut_to_balls the\n"
      "volumes are those of the part of each cell within its site's radius, and are not\n"
      "scaled.");
}

}  // namespace vorotide::python
