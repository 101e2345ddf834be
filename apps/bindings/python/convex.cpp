#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/lib/polytope/polytope.hpp>

namespace vorotide::python {
namespace {

using SharedPolytope = Shared<Polytope>;

Reals plane_row(const Hyperplane& plane) {
  std::vector<double> row(plane.normal.begin(), plane.normal.end());
  row.push_back(plane.offset);
  return row;
}

ConvexBody hull_of(const Numbers& points, const std::optional<Numbers>& rays,
                   const std::optional<Numbers>& lines) {
  return released([&] {
    return ConvexBody::hull(points.columns("points"),
                            rays ? rays->columns("rays") : Eigen::MatrixXd(),
                            lines ? lines->columns("lines") : Eigen::MatrixXd());
  });
}

ConvexBody body_within(int dimension, const Numbers& halfspaces,
                       const std::optional<Numbers>& equations) {
  return released([&] {
    return ConvexBody::from_halfspaces(
        dimension, halfspaces.hyperplanes("halfspaces", dimension),
        equations ? equations->hyperplanes("equations", dimension) : std::vector<Hyperplane>());
  });
}

std::vector<Typed<"Facet">> facets_of(const ConvexBody& body) {
  std::vector<Typed<"Facet">> facets;
  for (const ConvexBody::Facet& facet : body.facets()) {
    facets.push_back(result<"Facet">(plane_row(facet.plane), Ints(facet.corners), facet.source));
  }
  return facets;
}

void bind_body(py::module_& module) {
  py::class_<ConvexBody> type(
      module, "ConvexBody",
      "A convex polyhedron in any dimension, which may be empty, flat or unbounded.\n\n"
      "A body never changes. Points and directions are the rows of arrays. A plane or a\n"
      "halfspace is a row with its normal followed by its offset.");
  const auto rows = [&](const char* name, const Eigen::MatrixXd& (ConvexBody::*get)() const,
                        const char* doc) {
    type.def(name, [get](const ConvexBody& body) { return rows_of((body.*get)()); }, doc);
  };
  rows("points", &ConvexBody::points,
       "Return the vertices.\n\n"
       "A body with lines has no vertex, and gives a point of each smallest face instead.");
  rows("rays", &ConvexBody::rays, "Return the unit directions of the extreme rays.");
  rows("lines", &ConvexBody::lines,
       "Return an orthonormal basis of the directions in which the body is infinite both ways.");
  const py::call_guard<py::gil_scoped_release> works;
  type.def_static("hull", hull_of, "points"_a, "rays"_a = py::none(), "lines"_a = py::none(),
                  "Return the convex hull of points, plus the cone of rays and the span of\n"
                  "lines.")
      .def_static("from_halfspaces", body_within, "ambient_dimension"_a, "halfspaces"_a,
                  "equations"_a = py::none(),
                  "Return the body that lies in all halfspaces and on all planes in equations.")
      .def("ambient_dimension", &ConvexBody::ambient_dimension,
           "Return the dimension of the space in which the body lies.")
      .def("dimension", &ConvexBody::dimension,
           "Return the body's own dimension, such as 2 for a polygon, or -1 if it is empty.")
      .def("is_empty", &ConvexBody::is_empty, "Return whether the body has no point.")
      .def("is_bounded", &ConvexBody::is_bounded,
           "Return whether the body is bounded, so that it has neither rays nor lines.")
      .def("facets", facets_of, "Return the faces that have one dimension less than the body.")
      .def("volume", &ConvexBody::volume, works,
           "Return the volume, which is zero for a flat or empty body.")
      .def("measure", &ConvexBody::measure, works,
           "Return the length, area or volume of the body in its own dimension.")
      .def("mesh", &ConvexBody::mesh, works,
           "Return the body as a mesh of one cell.\n\n"
           "The tag of each face is the source of its facet. Raises InputError for a body that is\n"
           "unbounded, flat, or in neither two nor three dimensions.")
      .def("merged", &ConvexBody::merged, "tolerance"_a, works,
           "Return a copy in which features below tolerance times the body's size are merged.")
      .def(
          "centroid",
          [](const ConvexBody& body) {
            return released([&] { return coordinates(body.centroid()); });
          },
          "Return the centre of mass. Raises InputError if the body is empty or unbounded.")
      .def(
          "contains",
          [](const ConvexBody& body, const Numbers& point) {
            const std::span<const double> list = point.list("point");
            return body.contains(Eigen::Map<const Eigen::VectorXd>(list.data(), std::ssize(list)));
          },
          "point"_a, "Return whether the point lies inside or on the boundary, decided exactly.")
      .def(
          "slice",
          [](const ConvexBody& body, const Numbers& plane) {
            const auto planes = plane.hyperplanes("plane", body.ambient_dimension());
            if (planes.size() != 1) plane.refuse("plane", "of one row");
            return released([&] { return body.slice(planes[0]); });
          },
          "plane"_a, "Return the part of the body that lies in the plane.");
  module.def(
      "intersect", [](const std::vector<ConvexBody>& bodies) { return intersect(bodies); },
      "bodies"_a, works, "Return the intersection of one or more bodies.");
}

Typed<"Removal"> remove_halfspaces(SharedPolytope& shared, const Numbers& numbers) {
  if (numbers.kind != Numbers::Kind::whole) throw InputError("ids must be integers");
  std::vector<HalfspaceId> ids;
  ids.reserve(numbers.wholes.size());
  for (const std::int64_t id : numbers.wholes) ids.push_back(static_cast<HalfspaceId>(id));
  const Polytope::Removal removal =
      shared.write([&](Polytope& polytope) { return polytope.remove(ids); });
  const auto listed = [](const std::vector<Polytope::Vertex>& vertices) {
    py::list list;
    for (const Polytope::Vertex& vertex : vertices) {
      list.append(result<"Vertex">(coordinates(vertex.position), vertex.ideal));
    }
    return list;
  };
  return result<"Removal">(listed(removal.gone), listed(removal.made));
}

template <class Result>
void bind_query(py::class_<SharedPolytope>& type, const char* name,
                Result (Polytope::*query)() const, const char* doc) {
  type.def(
      name, [query](const SharedPolytope& shared) { return shared.read(std::mem_fn(query)); }, doc);
}

SharedPolytope copy_polytope(const SharedPolytope& shared) {
  return shared.read([](const Polytope& polytope) { return SharedPolytope(polytope); });
}

void bind_polytope(py::module_& module) {
  py::class_<SharedPolytope> type(
      module, "Polytope",
      "An intersection of halfspaces in 3D, to which halfspaces can be added and from which\n"
      "they can be removed.\n\n"
      "It starts as all of space, and every decision about it is exact. The ids of the\n"
      "halfspaces count up from 0, and are never used again.");
  type.def(py::init([] { return SharedPolytope(Polytope()); }))
      .def("__copy__", copy_polytope)
      .def(
          "__deepcopy__",
          [](const SharedPolytope& shared, const py::object&) { return copy_polytope(shared); },
          "memo"_a)
      .def(
          "add",
          [](SharedPolytope& shared, const Numbers& row) {
            const auto [id, effect] = shared.write(
                [&](Polytope& polytope) { return polytope.add(row.halfspace("halfspace")); });
            constexpr std::array effects = {"cut", "redundant", "empty"};
            return result<"Addition">(static_cast<std::uint64_t>(id),
                                      effects.at(static_cast<std::size_t>(effect)));
          },
          "halfspace"_a,
          "Add the halfspace A, B, C, D, which keeps A x + B y + C z <= D.\n\n"
          "The result has its id and its effect on the polytope.")
      .def("remove", remove_halfspaces, "ids"_a,
           "Remove one halfspace or many, and return the vertices that were lost and gained.")
      .def(
          "has",
          [](const SharedPolytope& shared, std::int64_t id) {
            return shared.read([&](const Polytope& polytope) {
              return polytope.has(static_cast<HalfspaceId>(id));
            });
          },
          "id"_a, "Return whether the polytope has a halfspace with this id.")
      .def(
          "halfspace",
          [](const SharedPolytope& shared, std::int64_t id) {
            const Halfspace found = shared.read([&](const Polytope& polytope) {
              return polytope.halfspace(static_cast<HalfspaceId>(id));
            });
            return plane_row({found.normal, found.offset});
          },
          "id"_a, "Return the halfspace with this id, as it was added.")
      .def(
          "contains",
          [](const SharedPolytope& shared, Numbers point) {
            return shared.read(
                [&](const Polytope& polytope) { return polytope.contains(point.point("point")); });
          },
          "point"_a, "Return whether the point lies inside or on the boundary.")
      .def(
          "validate",
          [](const SharedPolytope& shared) {
            std::vector<std::string> messages;
            for (const Polytope::Fault& fault : shared.read(std::mem_fn(&Polytope::validate))) {
              messages.push_back(fault.message);
            }
            return messages;
          },
          "Check the stored topology and geometry, and return a message for each fault.\n\n"
          "Any fault is a bug in the library.");
  bind_query(type, "halfspace_count", &Polytope::halfspace_count,
             "Return the number of halfspaces, including those that are redundant.");
  bind_query(type, "is_empty", &Polytope::is_empty, "Return whether the intersection is empty.");
  bind_query(type, "is_bounded", &Polytope::is_bounded,
             "Return whether the intersection is bounded. An empty one is.");
  bind_query(type, "body", &Polytope::body,
             "Return the present intersection as a ConvexBody.\n\n"
             "The source of each facet is the id of its halfspace.");
}

}  // namespace

void bind_convex(py::module_& module) {
  bind_body(module);
  bind_polytope(module);
}

}  // namespace vorotide::python
