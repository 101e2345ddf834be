#include <vorotide/apps/bindings/python/particles.hpp>
#include <vorotide/voronoi/overlaps/overlaps.hpp>

#ifdef VOROTIDE_IO
#include <vorotide/io/restart/restart_file.hpp>
#endif

namespace vorotide::python {
namespace {

Typed<"Dual"> dual_of(const Cells& shared) {
  std::vector<std::int64_t> site, neighbor;
  std::vector<Shift> shift;
  std::vector<Point> center;
  const int corners = shared.read([&](const CellManager& cells) {
    cells.dual({site, shift, neighbor, center});
    return cells.domain().dimension() + 1;
  });
  return result<"Dual">(Indices(std::move(site), corners), Ints(std::move(shift)),
                        Indices(std::move(neighbor), corners), Reals(std::move(center)));
}

Typed<"Gradient"> gradient_of(const Cells& shared, std::optional<Numbers> volume,
                              std::optional<Numbers> surface_area, std::optional<Numbers> centroid,
                              std::optional<Numbers> free_area, std::optional<Numbers> area,
                              bool each_face_once, bool cut_to_balls) {
  Gradient gradient = shared.read([&](const CellManager& cells) {
    Coefficients given = {each_face_once, cut_to_balls};
    const std::size_t rows = cells.index_bound();
    if (volume) given.volume = volume->each("volume", rows);
    if (surface_area) given.surface_area = surface_area->each("surface_area", rows);
    if (centroid) given.centroid = centroid->points("centroid", cells.domain().dimension());
    if (free_area) given.free_area = free_area->each("free_area", rows);
    if (area) given.area = area->each("area", cells.measure({.each_face_once = each_face_once}));
    return cells.gradient(given);
  });
  return result<"Gradient">(Reals(std::move(gradient.position)), Reals(std::move(gradient.weight)));
}

Typed<"Overlaps"> overlaps_result(Overlaps found) {
  return result<"Overlaps">(Indices(std::move(found.offsets)), Indices(std::move(found.site)),
                            Ints(std::move(found.shift)), Reals(std::move(found.amount)),
                            Reals(std::move(found.entry)));
}

void bind_queries(py::module_& module) {
  module.def(
      "trace_rays",
      [](const Cells& shared, Numbers starts, Numbers ends) {
        return overlaps_result(shared.read([&](const CellManager& cells) {
          const int dimension = cells.domain().dimension();
          return trace_rays(cells, starts.points("starts", dimension),
                            ends.points("ends", dimension));
        }));
      },
      "cells"_a, "starts"_a, "ends"_a,
      "Return the cells that each ray crosses, in order, and its length in each.\n\n"
      "Ray k runs from starts[k] to ends[k].");
  module.def(
      "natural_neighbors",
      [](const Cells& shared, Numbers points) {
        return overlaps_result(shared.read([&](const CellManager& cells) {
          return natural_neighbors(cells, points.points("points", cells.domain().dimension()));
        }));
      },
      "cells"_a, "points"_a,
      "Return the natural neighbours of each point, with Sibson's interpolation weights.\n\n"
      "A point has none if it is outside the domain, or if a site at that point would have an\n"
      "infinite cell.");
  module.def(
      "overlap_volumes",
      [](const Cells& cells, const Cells& others) {
        return overlaps_result(cells.read_with(others, overlap_volumes));
      },
      "cells"_a, "others"_a,
      "Return the volumes that the cells of two diagrams share.\n\n"
      "There is a row for each index of `cells`, which lists the cells of `others` that\n"
      "overlap that cell. Both must have the same domain, and no unbounded cell.");
}

}  // namespace

void bind_particles(py::module_& module, py::class_<Cells>& type) {
  const py::none none;
  type.def("dual", dual_of,
           "Return the Delaunay triangulation, or with radii the regular triangulation.")
      .def("gradient", gradient_of, py::kw_only(), "volume"_a = none, "surface_area"_a = none,
           "centroid"_a = none, "free_area"_a = none, "area"_a = none, "each_face_once"_a = false,
           "cut_to_balls"_a = false,
           "Return the gradient of an energy, given its derivatives with respect to measures.\n\n"
           "volume, surface_area, centroid and free_area have a row for every index. area has\n"
           "a value for each face that measure() lists with the same each_face_once and\n"
           "cut_to_balls. An array that is left out stands for zeros. Except for centroid, one\n"
           "number may stand for a whole array.");
  bind_queries(module);
#ifdef VOROTIDE_IO
  module.def(
      "write_restart",
      [](const std::filesystem::path& path, const Cells& shared) {
        shared.read([&](const CellManager& cells) { write_restart(path, cells); });
      },
      "path"_a, "cells"_a,
      "Save the whole state of a manager. If the write fails, an old file stays whole.");
  module.def(
      "read_restart",
      [](const std::filesystem::path& path) {
        return released([&] { return Cells(bindings::IndexedCells(read_restart(path))); });
      },
      "path"_a,
      "Read a manager that write_restart has saved.\n\n"
      "On the same kind of processor, it gives the same results as the original after the\n"
      "same edits, bit for bit.");
#endif
}

}  // namespace vorotide::python
