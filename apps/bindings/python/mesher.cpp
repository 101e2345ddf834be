#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/voronoi/mesher/mesher.hpp>

namespace vorotide::python {
namespace {

using NamedSizes = Typed<"Union[Mapping[str, float], Sequence[Tuple[str, float]], None]">;
using NamedPoints = Typed<"Union[Mapping[str, ArrayLike], Sequence[Tuple[str, ArrayLike]], None]">;
using NamedTypes = Typed<"Union[Mapping[str, str], Sequence[Tuple[str, str]], None]">;

/// Reads a mapping, or a sequence of pairs in which a name may repeat. None gives an empty list.
template <class Value>
std::vector<std::pair<std::string, Value>> named_values(const char* name, py::object source) {
  using Pairs = std::vector<std::pair<std::string, Value>>;
  if (source.is_none()) return {};
  if (py::hasattr(source, "items")) source = py::list(source.attr("items")());
  py::detail::make_caster<Pairs> pairs;
  if (!pairs.load(source, true)) {
    throw py::type_error(std::string(name) + " is a mapping or pairs, with names and their values");
  }
  return py::detail::cast_op<Pairs&>(pairs);
}

MesherOptions::Box box_from(const char* name, Numbers corners, int dimension) {
  const std::span<const Point> points = corners.points(name, dimension);
  if (points.size() != 2) corners.refuse(name, "(2, 3)");
  return {points[0], points[1]};
}

Surface make_surface(Numbers points, const Numbers& triangles,
                     const std::optional<Numbers>& patches,
                     const std::vector<std::string>& patch_names) {
  const std::span<const Point> places = points.points("points");
  const std::vector<int> corners = triangles.ints("triangles", 3);
  Surface surface = {.points = {places.begin(), places.end()}, .patch_names = patch_names};
  for (std::size_t k = 0; k < corners.size(); k += 3) {
    surface.triangles.push_back({corners[k], corners[k + 1], corners[k + 2]});
  }
  if (patches) surface.patches = patches->ints("patches", 1);
  if (!patches && !patch_names.empty()) surface.patches.resize(surface.triangles.size());
  return surface;
}

Typed<"MesherResult"> mesher_result(MesherResult done) {
  py::list patches;
  for (const MesherResult::Patch& patch : done.patches) {
    patches.append(
        result<"Patch">(patch.name, patch.type, patch.faces, patch.area, patch.layered).object);
  }
  return result<"MesherResult">(std::move(done.mesh), patches, Indices(std::move(done.bad_cells)),
                                done.volume, done.non_orthogonality, done.skewness,
                                done.closed_share);
}

Typed<"MesherResult"> mesh_surface(
    const Surface& surface, double size, double wall_size, const NamedSizes& patch_sizes,
    const std::vector<std::tuple<std::string, double, double>>& near_sizes,
    const std::vector<std::tuple<Numbers, double, double>>& ball_sizes,
    const std::vector<std::pair<Numbers, double>>& box_sizes, const std::optional<Numbers>& box,
    std::optional<Numbers> inside, const NamedPoints& regions, int dimension, double feature_angle,
    const NamedTypes& patch_types, int layers, double first_layer, double growth,
    const std::vector<std::string>& layers_on, std::optional<Numbers> pinned,
    const std::optional<Typed<"Callable[[str, int], object]">>& progress) {
  MesherOptions options = {.size = size,
                           .wall_size = wall_size,
                           .dimension = dimension,
                           .feature_angle = feature_angle,
                           .layers = {layers, first_layer, growth, layers_on}};
  for (const auto& [name, value] : named_values<double>("patch_sizes", patch_sizes.object)) {
    options.patch_sizes.push_back({name, value});
  }
  for (const auto& [name, distance, value] : near_sizes) {
    options.patch_sizes.push_back({name, value, distance});
  }
  for (auto [centre, radius, value] : ball_sizes) {
    options.ball_sizes.push_back({centre.point("a ball's centre", dimension), radius, value});
  }
  for (const auto& [corners, value] : box_sizes) {
    options.box_sizes.push_back({box_from("a box", corners, dimension), value});
  }
  if (box) options.box = box_from("box", *box, dimension);
  if (inside) options.inside = inside->point("inside", dimension);
  for (auto& [name, point] : named_values<Numbers>("regions", regions.object)) {
    options.regions.push_back({name, point.point("a region's point", dimension)});
  }
  for (const auto& [name, type] : named_values<std::string>("patch_types", patch_types.object)) {
    options.patch_types.push_back({name, type});
  }
  if (pinned) {
    const std::span<const Point> sites = pinned->points("pinned", dimension);
    options.pinned.assign(sites.begin(), sites.end());
  }
  options.progress = [&](std::string_view stage, std::size_t cells) {
    const Callback callback;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (progress) progress->object(stage, cells);
  };
  return mesher_result(released([&] { return make_mesh(surface, options); }));
}

}  // namespace

void bind_mesher(py::module_& module) {
  py::class_<Surface>(module, "Surface",
                      "Triangles that may leave gaps, overlap, cross each other and face\n"
                      "either way.\n\n"
                      "The arguments are those of Solid.")
      .def(py::init(&make_surface), "points"_a, "triangles"_a, "patches"_a = py::none(),
           "patch_names"_a = std::vector<std::string>())
      .def_property_readonly(
          "points", [](const Surface& surface) -> Reals { return surface.points; },
          "The points, with three coordinates a row.")
      .def_property_readonly(
          "triangles", [](const Surface& surface) -> Ints { return surface.triangles; },
          "For each triangle, three indices into points.")
      .def_property_readonly(
          "patches", [](const Surface& surface) -> Ints { return surface.patches; },
          "For each triangle, an index into patch_names.")
      .def_readonly("patch_names", &Surface::patch_names,
                    "The names of the patches. If none was given, there is one patch, 'surface'.");

  const MesherOptions defaults;
  module.def(
      "make_mesh", mesh_surface, "surface"_a, "size"_a, py::kw_only(), "wall_size"_a = 0.0,
      "patch_sizes"_a = py::none(), "near_sizes"_a = py::list(), "ball_sizes"_a = py::list(),
      "box_sizes"_a = py::list(), "box"_a = py::none(), "inside"_a = py::none(),
      "regions"_a = py::none(), "dimension"_a = 3, "feature_angle"_a = defaults.feature_angle,
      "patch_types"_a = py::none(), "layers"_a = 0, "first_layer"_a = 0.0,
      "growth"_a = defaults.layers.growth, "layers_on"_a = py::list(), "pinned"_a = py::none(),
      "progress"_a = py::none(),
      "Fill a space with polyhedral cells whose walls follow the surface, for a solver.\n\n"
      "The keywords are the options of 'vorotide mesh'. A box is given as its low and its\n"
      "high corner. The entries of near_sizes are (patch, distance, size), those of\n"
      "ball_sizes (centre, radius, size), and those of box_sizes (box, size). progress(stage,\n"
      "expected_cells) is called as each stage begins.\n\n"
      "Raises LeakError if the space is not closed.");
}

}  // namespace vorotide::python
