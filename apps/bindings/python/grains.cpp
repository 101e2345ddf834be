#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/voronoi/grains/polycrystal.hpp>
#ifdef VOROTIDE_IO
#include <vorotide/io/grains/grain_readers.hpp>
#include <vorotide/io/grains/grain_writers.hpp>
#endif

namespace vorotide::python {
namespace {

using PhaseTuple = std::tuple<std::string, double, double, double>;

std::vector<Orientation> orientations_from(const Numbers& rows) {
  const py::ssize_t width = rows.shape.size() == 2 ? rows.shape[1] : 0;
  if (width != 3 && width != 4) rows.refuse("orientations", "(n, 3) or (n, 4)");
  std::vector<Orientation> orientations;
  for (auto at = rows.reals.begin(); at != rows.reals.end(); at += width) {
    orientations.push_back(width == 3 ? Orientation::from_euler_bunge({at[0], at[1], at[2]})
                                      : Orientation::from_quaternion({at[0], at[1], at[2], at[3]}));
  }
  return orientations;
}

/// Returns a count or a ratio for each of the three axes. In two dimensions the value for z may be
/// left out, and is then 1.
template <class Number>
std::array<Number, 3> by_axis(const char* name, const std::vector<Number>& given, int dimension) {
  if (std::ssize(given) < dimension || given.size() > 3)
    throw InputError(std::string(name) + " needs a number for each axis");
  std::array<Number, 3> all = {1, 1, 1};
  std::ranges::copy(given, all.begin());
  return all;
}

Polycrystal make_polycrystal(
    const Domain& domain, std::size_t count, std::optional<double> diameter_spread,
    const std::vector<PhaseTuple>& phases, const std::optional<Numbers>& diameters,
    const std::optional<Numbers>& volumes, const std::vector<std::string>& phase_names,
    const std::optional<Numbers>& orientations, const std::optional<Numbers>& stretch,
    double sphericity, int iterations, std::uint64_t seed, bool flat_sides, double min_edge,
    double relative_edge, const std::optional<Typed<"Callable[[str, float], object]">>& progress) {
  const std::array sources = {diameter_spread.has_value(), !phases.empty(), diameters.has_value(),
                              volumes.has_value()};
  if (std::ranges::count(sources, true) > 1)
    throw InputError("give only one of diameter_spread, phases, diameters and volumes");
  if (!phase_names.empty() && !diameters && !volumes)
    throw InputError("phase_names needs diameters or volumes");
  GrainOptions options = {.count = count,
                          .sphericity = sphericity,
                          .iterations = iterations,
                          .seed = seed,
                          .flat_sides = flat_sides,
                          .min_edge = min_edge,
                          .relative_edge = relative_edge};
  if (diameter_spread) options.phases[0].diameter_spread = *diameter_spread;
  if (!phases.empty()) options.phases.clear();
  for (const auto& [name, share, diameter, spread] : phases)
    options.phases.push_back({name, share, diameter, spread});
  if (diameters || volumes) {
    const std::span<const double> values =
        volumes ? volumes->list("volumes") : diameters->list("diameters");
    if (values.empty()) throw InputError("the list of sizes is empty");
    options.sizes = {volumes ? GrainSizes::Measure::volume : GrainSizes::Measure::diameter,
                     {values.begin(), values.end()},
                     phase_names};
  }
  if (orientations) options.orientations = orientations_from(*orientations);
  if (stretch) {
    const std::span<const double> ratios = stretch->list("stretch");
    options.stretch = Point(
        by_axis<double>("stretch", {ratios.begin(), ratios.end()}, domain.dimension()).data());
  }
  options.progress = [&](std::string_view stage, double share) {
    const Callback callback;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (progress) progress->object(stage, share);
  };
  return released([&] { return Polycrystal(domain, options); });
}

ArrayMap grain_arrays(const Polycrystal& polycrystal) {
  const auto arrays = std::make_shared<std::vector<DataArray>>();
  const auto add_numbers = [&]<class Value>(const char* name, Value, auto member) {
    std::vector<Value> values;
    for (const Grain& grain : polycrystal.grains()) values.push_back(grain.*member);
    arrays->push_back({name, std::move(values)});
  };
  const auto add_rows = [&](const char* name, int width, auto row_of) {
    std::vector<double> values;
    for (const Grain& grain : polycrystal.grains())
      values.insert(values.end(), row_of(grain), row_of(grain) + width);
    arrays->push_back({name, std::move(values), width});
  };
  add_numbers("phase", std::int64_t{}, &Grain::phase);
  add_numbers("volume", 0.0, &Grain::volume);
  add_numbers("asked_volume", 0.0, &Grain::asked_volume);
  add_numbers("surface_area", 0.0, &Grain::surface_area);
  add_numbers("diameter", 0.0, &Grain::diameter);
  add_numbers("sphericity", 0.0, &Grain::sphericity);
  add_rows("centroid", 3, [](const Grain& grain) { return grain.centroid.data(); });
  add_rows("euler_bunge", 3,
           [](const Grain& grain) { return grain.orientation.euler_bunge().data(); });
  add_rows("quaternion", 4,
           [](const Grain& grain) { return grain.orientation.quaternion().data(); });
  return array_map(arrays, *arrays);
}

Typed<"GrainStatistics"> statistics_result(const GrainStatistics& statistics) {
  const auto figures = [](const GrainStatistics::Figures& of) {
    return py::dict("share"_a = of.share, "diameter"_a = of.diameter,
                    "diameter_spread"_a = of.diameter_spread, "sphericity"_a = of.sphericity);
  };
  return result<"GrainStatistics">(statistics.name, statistics.count, figures(statistics.asked),
                                   figures(statistics.reached), statistics.sphericity_deviation,
                                   statistics.volume_error);
}

std::array<std::int64_t, 3> voxel_counts(const Polycrystal& polycrystal,
                                         const std::vector<std::int64_t>& counts) {
  return by_axis("counts", counts, polycrystal.domain().dimension());
}

#ifdef VOROTIDE_IO
void bind_grain_files(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> works;
  const auto writer =
      [&](const char* name, void (*write)(const std::filesystem::path&, const Polycrystal&),
          const char* doc) { module.def(name, write, "path"_a, "polycrystal"_a, works, doc); };
  writer("write_grain_table", write_grain_table, "Write a .csv file with a row for each grain.");
  writer("write_tess", write_tess, "Write Neper's tessellation file, in which ids count from 1.");
  writer("write_damask_material", write_damask_material,
         "Write DAMASK's material.yaml, without the laws of the phases.");
  writer("write_abaqus_sections", write_abaqus_sections,
         "Write an orientation and a solid section for each grain, for Abaqus and CalculiX.");
  module.def(
      "write_vti",
      [](const std::filesystem::path& path, const Polycrystal& polycrystal,
         const std::vector<std::int64_t>& counts) {
        write_vti(path, polycrystal, voxel_counts(polycrystal, counts));
      },
      "path"_a, "polycrystal"_a, "counts"_a, works,
      "Write the grains as a grid of voxels, for DAMASK and other FFT solvers.\n\n"
      "counts has the number of voxels along each axis.");
  module.def(
      "read_grain_sizes",
      [](const std::filesystem::path& file, const std::string& measure) {
        const auto kind =
            static_cast<GrainSizes::Measure>(choice("measure", measure, {"diameter", "volume"}));
        GrainSizes sizes = released([&] { return read_grain_sizes(file, kind); });
        return std::pair(Reals(std::move(sizes.values)), sizes.phases);
      },
      "file"_a, "measure"_a = "diameter",
      "Read the sizes of grains from a table, and return (sizes, phase_names).\n\n"
      "measure names the column to read, 'diameter' or 'volume'. The names come from the\n"
      "column 'phase', and their list is empty if there is no such column.");
  module.def(
      "read_orientations",
      [](const std::filesystem::path& file, const std::string& unit) -> Reals {
        const auto kind =
            static_cast<AngleUnit>(choice("unit", unit, {"unknown", "degrees", "radians"}));
        std::vector<std::array<double, 3>> angles;
        for (const Orientation& orientation :
             released([&] { return read_orientations(file, kind); }))
          angles.push_back(orientation.euler_bunge());
        return angles;
      },
      "file"_a, "unit"_a = "unknown",
      "Read a table of orientations, and return them as Bunge's Euler angles in degrees.\n\n"
      "The table holds Euler angles or quaternions. unit is that of its angles, 'degrees' or\n"
      "'radians'. If it is 'unknown', the header decides. Failing that, the angles are\n"
      "degrees, and it is an error if all are so small that they could be radians.");
}
#endif

}  // namespace

void bind_grains(py::module_& module) {
  py::class_<Polycrystal>(
      module, "Polycrystal",
      "Grains of given sizes that fill a domain, each with a phase and an orientation.")
      .def(py::init(&make_polycrystal), "domain"_a, "count"_a = 0, py::kw_only(),
           "diameter_spread"_a = py::none(), "phases"_a = py::list(), "diameters"_a = py::none(),
           "volumes"_a = py::none(), "phase_names"_a = py::list(), "orientations"_a = py::none(),
           "stretch"_a = py::none(), "sphericity"_a = 0.0,
           "iterations"_a = GrainOptions().iterations, "seed"_a = 0, "flat_sides"_a = false,
           "min_edge"_a = 0.0, "relative_edge"_a = 0.0, "progress"_a = py::none(),
           "The keywords are the options of 'vorotide grains'.\n\n"
           "Give at most one of diameter_spread, phases, diameters and volumes. Each of the\n"
           "phases is (name, share, diameter, spread). phase_names has the phase of each of\n"
           "the diameters or volumes. An orientation is Bunge's three Euler angles in degrees,\n"
           "or a quaternion w, x, y, z. progress(stage, share) is called now and then with the\n"
           "name of the stage and the share of it that is done.")
      .def_property_readonly(
          "domain", [](const Polycrystal& polycrystal) { return polycrystal.domain(); },
          "The domain that the grains fill.")
      .def_property_readonly(
          "grains", grain_arrays,
          "The properties of the grains by name, as arrays with a row for each grain.\n\n"
          "The names are phase, volume, asked_volume, surface_area, diameter, sphericity,\n"
          "centroid, euler_bunge and quaternion.")
      .def_property_readonly(
          "phases",
          [](const Polycrystal& polycrystal) {
            std::vector<Typed<"GrainStatistics">> phases;
            for (const GrainStatistics& phase : polycrystal.phases())
              phases.push_back(statistics_result(phase));
            return phases;
          },
          "For each phase, the statistics that were asked for and those reached.")
      .def_property_readonly(
          "statistics",
          [](const Polycrystal& polycrystal) {
            return statistics_result(polycrystal.statistics());
          },
          "The statistics of all grains together.")
      .def_property_readonly(
          "edges",
          [](const Polycrystal& polycrystal) {
            const auto [before, left, shortest] = polycrystal.edges();
            return std::tuple(before, left, shortest);
          },
          "The numbers of short edges before and after collapsing, and the length of the\n"
          "shortest edge. All three are zero if no edges were to be collapsed.")
      .def(
          "mesh",
          [](const Polycrystal& polycrystal) {
            return released([&] { return polycrystal.mesh(); });
          },
          "Return a mesh with a cell for each grain.\n\n"
          "With flat_sides, and in a solid, it has a cell for each piece of a grain.")
      .def(
          "voxels",
          [](const Polycrystal& polycrystal, const std::vector<std::int64_t>& counts) {
            Voxels voxels =
                released([&] { return polycrystal.voxels(voxel_counts(polycrystal, counts)); });
            const auto [x, y, z] = voxels.counts;
            return result<"Voxels">(py::make_tuple(x, y, z), coordinates(voxels.origin),
                                    coordinates(voxels.spacing), Ints(std::move(voxels.grains)));
          },
          "counts"_a,
          "Return the grains on a grid of voxels over the bounds of the domain.\n\n"
          "counts has the number of voxels along each axis.");
#ifdef VOROTIDE_IO
  bind_grain_files(module);
#endif
}

}  // namespace vorotide::python
