#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/voronoi/walls/curved_wall.hpp>

namespace vorotide::python {
namespace {

std::vector<std::string_view> axes_names() {
  return {"none", "x", "y", "xy", "z", "xz", "yz", "xyz"};
}

void bind_walls(py::module_& module) {
  const auto chord_error = "chord_error"_a = default_chord_error;
  module.def(
      "sphere_wall",
      [](Numbers center, double radius, double error) -> Reals {
        return released([&] { return sphere_wall(center.point("center"), radius, error); });
      },
      "center"_a, "radius"_a, chord_error,
      "Return the facets of a sphere, as halfspaces for Domain.wall.\n\n"
      "They touch the sphere from outside, and are at most chord_error times its radius away\n"
      "from it.");
  module.def(
      "cylinder_wall",
      [](Numbers point, Numbers axis, double radius, double error) -> Reals {
        return cylinder_wall(point.point("point_on_axis"), axis.point("axis"), radius, error);
      },
      "point_on_axis"_a, "axis"_a, "radius"_a, chord_error,
      "Return the facets of an infinite cylinder, as sphere_wall does for a sphere.");
  module.def(
      "cone_wall",
      [](Numbers apex, Numbers axis, double half_angle, double error) -> Reals {
        return cone_wall(apex.point("apex"), axis.point("axis"), half_angle, error);
      },
      "apex"_a, "axis"_a, "half_angle"_a, chord_error,
      "Return the facets of an infinite cone, as sphere_wall does for a sphere.\n\n"
      "The cone opens from apex in the direction axis. half_angle is in radians.");
  module.def(
      "circle_wall",
      [](const Numbers& center, double radius, double error) -> Reals {
        return circle_wall(center.flat_point("center"), radius, error);
      },
      "center"_a, "radius"_a, chord_error,
      "Return the facets of a circle in 2D, as sphere_wall does for a sphere.");
}

}  // namespace

void bind_domain(py::module_& module) {
  py::class_<Domain>(module, "Domain",
                     "The region that the cells fill.\n\n"
                     "A domain never changes, so periodic(), wall() and with_outside_sites()\n"
                     "return a changed copy. Walls 0 to 5 are the low and high sides of x, y\n"
                     "and z. The patches of a solid follow from 6 on, and then the added\n"
                     "walls.")
      .def_static(
          "box",
          [](Numbers low, Numbers high) {
            return Domain::box(low.point("low"), high.point("high"));
          },
          "low"_a, "high"_a, "Return an axis-aligned box between two corners.")
      .def_static(
          "triclinic",
          [](Numbers origin, Numbers a, Numbers b, Numbers c) {
            return Domain::triclinic(origin.point("origin"), a.point("a"), b.point("b"),
                                     c.point("c"));
          },
          "origin"_a, "a"_a, "b"_a, "c"_a,
          "Return a skewed box with the corner origin and the right-handed edges a, b and c.")
      .def_static(
          "rectangle",
          [](const Numbers& low, const Numbers& high) {
            return Domain::rectangle(low.flat_point("low"), high.flat_point("high"));
          },
          "low"_a, "high"_a,
          "Return a box in two dimensions, where volumes are areas and faces are edges.")
      .def_static(
          "parallelogram",
          [](const Numbers& origin, const Numbers& a, const Numbers& b) {
            return Domain::parallelogram(origin.flat_point("origin"), a.flat_point("a"),
                                         b.flat_point("b"));
          },
          "origin"_a, "a"_a, "b"_a,
          "Return a skewed box in two dimensions. The edge b is counter-clockwise from a.")
      .def_static("unbounded", Domain::unbounded, "dimension"_a = 3,
                  "Return all of space, or with dimension 2 the plane z = 0.\n\n"
                  "The outer cells are infinite.")
      .def_static("solid", Domain::solid, "solid"_a,
                  "Return the inside of a solid as a domain.\n\n"
                  "Cells are cut to the solid, and may be concave or in pieces.")
      .def(
          "periodic",
          [](const Domain& domain, const std::string& axes) {
            return domain.periodic(static_cast<Axes>(choice("axes", axes, axes_names())));
          },
          "axes"_a,
          "Return a copy that is periodic along exactly these axes, such as 'xy' or 'none'.")
      .def(
          "wall",
          [](const Domain& domain, const Numbers& facets) {
            return domain.wall(facets.halfspaces("facets"));
          },
          "facets"_a,
          "Return a copy with one more wall, which has one facet or many.\n\n"
          "Each facet is a row A, B, C, D, and keeps A x + B y + C z <= D.")
      .def("with_outside_sites", &Domain::with_outside_sites,
           "Return a copy in which sites that lie beyond the walls take part.\n\n"
           "Each such site gets the part of its cell that lies in the domain.")
      .def("has_outside_sites", &Domain::has_outside_sites,
           "Return whether sites beyond the walls take part.")
      .def("dimension", &Domain::dimension, "Return the dimension, which is 2 or 3.")
      .def("has_box", &Domain::has_box,
           "Return whether the domain has a box, as all but Domain.unbounded() do.")
      .def(
          "periodic_axes",
          [](const Domain& domain) {
            return axes_names()[static_cast<int>(domain.periodic_axes())];
          },
          "Return the periodic axes, in the form that periodic() takes.")
      .def(
          "low", [](const Domain& domain) { return coordinates(domain.low()); },
          "Return the corner of the box from which its edges start.")
      .def(
          "high", [](const Domain& domain) { return coordinates(domain.high()); },
          "Return the corner opposite low().")
      .def(
          "edges",
          [](const Domain& domain) -> Reals {
            return std::vector(domain.edges().begin(), domain.edges().end());
          },
          "Return the three edges of the box, as rows.");
  bind_walls(module);
}

}  // namespace vorotide::python
