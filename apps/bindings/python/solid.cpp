#include <vorotide/apps/bindings/python/pickling.hpp>
#include <vorotide/lib/cutting/booleans.hpp>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/decomposition/decomposition.hpp>
#include <vorotide/lib/solid_cut/solid_cut.hpp>
#include <vorotide/voronoi/restart/stored_domain.hpp>

namespace vorotide::python {
namespace {

Solid make_solid(Numbers points, const Numbers& triangles, const std::optional<Numbers>& patches,
                 const std::vector<std::string>& patch_names) {
  return released([&] {
    const std::vector<int> corners = triangles.ints("triangles", 3);
    return Solid(points.points("points"),
                 {reinterpret_cast<const Solid::Triangle*>(corners.data()), corners.size() / 3},
                 patches ? patches->ints("patches", 1) : std::vector<int>(), patch_names);
  });
}

template <class Item>
std::vector<Item> copy_of(std::span<const Item> items) {
  return {items.begin(), items.end()};
}

using Knife = Typed<"Union[ArrayLike, Sequence[ArrayLike], Solid]">;

Mesh cut_with(const Mesh& mesh, const Knife& knife, const std::string& keep, int tag,
              double tolerance, bool trim) {
  const CutOptions options = {
      .keep = static_cast<Keep>(choice("keep", keep, {"both", "inside", "outside"})),
      .tag = tag,
      .tolerance = tolerance,
      .trim = trim};
  if (py::isinstance<Solid>(knife.object)) {
    const auto solid = knife.object.cast<Solid>();
    return released([&] { return cut(mesh, solid, options); });
  }
  std::vector<Numbers> lists(1);
  const bool is_array = lists[0].read(knife.object);
  if (is_array && lists[0].shape.size() < 2) {
    return released([&] { return cut(mesh, lists[0].halfspace("a halfspace"), options); });
  }
  if (!is_array || lists[0].shape.size() > 2) {
    lists.clear();
    for (const py::handle polygon : knife.object) {
      if (!lists.emplace_back().read(polygon)) throw py::type_error("a polygon is rows of x, y, z");
    }
  }
  return released([&] {
    std::vector<std::vector<Point>> polygons;
    polygons.reserve(lists.size());
    for (Numbers& list : lists) polygons.push_back(copy_of(list.points("a polygon")));
    return cut(mesh, polygons, options);
  });
}

/// A Decomposition that keeps its solid. A pickle stores only the solid, and the pieces are
/// computed again when it is loaded.
struct SolidPieces : Decomposition {
  explicit SolidPieces(const Solid& whole) : Decomposition(whole), solid(whole) {}

  Solid solid;
};

void bind_decomposition(py::module_& module) {
  py::class_<SolidPieces>(
      module, "Decomposition",
      "A solid as a sum of convex pieces, each of which is added or taken away.")
      .def(
          py::init([](const Solid& solid) { return released([&] { return SolidPieces(solid); }); }),
          "solid"_a)
      .def("volume", &Decomposition::volume,
           "Return the signed sum of the pieces' volumes, which is the solid's volume.")
      .def("splits", &Decomposition::splits,
           "Return how many times a piece had to be split by a plane.")
      .def(
          "volume_inside",
          [](const SolidPieces& pieces, const Numbers& cell) {
            return released([&] { return pieces.volume_inside(cell.halfspaces("cell")); });
          },
          "cell"_a,
          "Return the volume of the solid within a convex cell.\n\n"
          "cell has a row A, B, C, D for each halfspace A x + B y + C z <= D.")
      .def(
          "mesh", [](const SolidPieces& pieces) { return released([&] { return pieces.mesh(); }); },
          "Return a mesh with a cell for each piece. The cells overlap.\n\n"
          "Its cell arrays are sign, depth and volume.");
  bind_pickling<SolidPieces>(
      [](ByteWriter& out, const SolidPieces& pieces) { detail::put_solid(out, pieces.solid); },
      [](ByteReader& in) { return SolidPieces(detail::next_solid(in)); });
}

}  // namespace

void bind_solid(py::module_& module) {
  py::class_<Solid>(module, "Solid",
                    "The inside of a closed triangle surface, which may have parts and holes.\n\n"
                    "Each triangle is three indices into points. patches has an index into\n"
                    "patch_names for each triangle.")
      .def(py::init(&make_solid), "points"_a, "triangles"_a, "patches"_a = py::none(),
           "patch_names"_a = std::vector<std::string>())
      .def(
          "points", [](const Solid& solid) -> Reals { return copy_of(solid.points()); },
          "Return the corners of the triangles, each once, with three coordinates a row.")
      .def(
          "triangles", [](const Solid& solid) -> Ints { return copy_of(solid.triangles()); },
          "Return three indices into points() for each triangle.\n\n"
          "They run counter-clockwise as seen from outside.")
      .def(
          "patches", [](const Solid& solid) -> Ints { return copy_of(solid.patches()); },
          "Return an index into patch_names() for each triangle.")
      .def(
          "patch_names", [](const Solid& solid) { return copy_of(solid.patch_names()); },
          "Return the names of the patches. In a domain, patch p is wall 6 + p.")
      .def("volume", &Solid::volume, "Return the enclosed volume.")
      .def(
          "low", [](const Solid& solid) { return coordinates(solid.low()); },
          "Return the low corner of the bounding box.")
      .def(
          "high", [](const Solid& solid) { return coordinates(solid.high()); },
          "Return the high corner of the bounding box.")
      .def(
          "contains",
          [](const Solid& solid, Numbers point) { return solid.contains(point.point("point")); },
          "point"_a, "Return whether the point lies inside or on the boundary, decided exactly.");
  bind_decomposition(module);

  module.def(
      "cells_of", [](const Solid& solid) { return released([&] { return cells_of(solid); }); },
      "solid"_a,
      "Return a mesh with one cell for each connected part of a solid.\n\n"
      "The solid's patches become the tags from 6 on.");
  module.def(
      "cut", cut_with, "mesh"_a, "by"_a, py::kw_only(), "keep"_a = "both", "tag"_a = -1,
      "tolerance"_a = CutOptions().tolerance, "trim"_a = false,
      "Return a mesh whose cells are split by a plane, by polygons or by a Solid.\n\n"
      "`by` is a halfspace A, B, C, D, one or more planar convex polygons, or a Solid. For a\n"
      "halfspace or a Solid, keep chooses 'both' sides, or only the 'inside' or the\n"
      "'outside'. The new faces get the given tag, by default the next free one.\n\n"
      "A polygon always splits a cell right across. With trim, the new face is divided along\n"
      "the polygon's outline, and only the part within the outline is tagged.");
}

}  // namespace vorotide::python
