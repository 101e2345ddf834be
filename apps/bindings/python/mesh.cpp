#include <vorotide/apps/bindings/python/mesh_arrays.hpp>
#include <vorotide/lib/cutting/booleans.hpp>
#include <vorotide/lib/cutting/convex_pieces.hpp>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh_quality/improve.hpp>

namespace vorotide::python {

ArrayMap array_map(const std::shared_ptr<const void>& owner, const std::vector<DataArray>& arrays) {
  py::dict map;
  const auto text = [](const std::string& bytes) {
    return py::bytes(bytes).attr("decode")("utf-8", "replace");
  };
  for (const DataArray& array : arrays) {
    const auto convert = [&]<class Value>(const std::vector<Value>& values) -> py::object {
      if constexpr (std::is_arithmetic_v<Value>) {
        const int width = array.components;
        return Array<Value>(owner, values.data(), values.size() / width, width * sizeof(Value),
                            width > 1 ? width : 0)
            .array();
      } else {
        py::list list;
        for (const std::string& value : values) list.append(text(value));
        return py::object(list);
      }
    };
    map[text(array.name)] = std::visit(convert, array.values);
  }
  return {py::module_::import("types").attr("MappingProxyType")(map)};
}

namespace {

using SharedMesh = std::shared_ptr<Mesh>;

Mesh with_arrays(const Mesh& mesh, const std::optional<ArrayMap>& cell_arrays,
                 const std::optional<ArrayMap>& point_arrays) {
  std::vector<DataArray> of_cells = read_arrays(cell_arrays, mesh.cell_count());
  std::vector<DataArray> of_points = read_arrays(point_arrays, std::ssize(mesh.points));
  const auto merge = [](std::vector<DataArray>& into, std::vector<DataArray>& added) {
    std::erase_if(into, [&](const DataArray& old) { return find_array(added, old.name); });
    std::ranges::move(added, std::back_inserter(into));
  };
  return released([&] {
    Mesh copy = mesh;
    merge(copy.cell_arrays, of_cells);
    merge(copy.point_arrays, of_points);
    return copy;
  });
}

template <class Number, class Item>
void bind_list(MeshClass& type, const char* name, std::vector<Item> Mesh::* member,
               const char* doc) {
  type.def_property_readonly(
      name,
      [member](const SharedMesh& mesh) {
        return Array<Number>(mesh, ((*mesh).*member).data(), ((*mesh).*member).size());
      },
      doc);
}

template <class Number, class Item>
void bind_side(MeshClass& type, const char* name, Item Mesh::Sides::* member, const char* doc) {
  type.def_property_readonly(
      name,
      [member](const SharedMesh& mesh) {
        const std::vector<Mesh::Sides>& sides = mesh->face_sides;
        return Array<Number>(mesh, sides.empty() ? nullptr : &(sides[0].*member), sides.size(),
                             sizeof(Mesh::Sides));
      },
      doc);
}

void bind_cutting(py::module_& module) {
  const auto tolerance = "tolerance"_a = CutOptions().tolerance;
  module.def(
      "slice",
      [](const Mesh& mesh, const Numbers& plane, double near) {
        return released([&] { return slice(mesh, plane.halfspace("halfspace"), near); });
      },
      "mesh"_a, "halfspace"_a, py::kw_only(), tolerance,
      "Return the polygons in which the plane A x + B y + C z = D meets the cells.\n\n"
      "halfspace is A, B, C, D. The result is a mesh of dimension 2.");
  module.def(
      "isosurface",
      [](const Mesh& mesh, const std::string& array, double value, double near) {
        return released([&] { return isosurface(mesh, array, value, near); });
      },
      "mesh"_a, "array"_a, "value"_a, py::kw_only(), tolerance,
      "Return the polygons on which the named point array has the given value.\n\n"
      "If there is no point array of that name, the cell array is averaged at the points.");
  module.def(
      "regularize",
      [](const Mesh& mesh, double min_edge, double max_warp, double relative_edge) {
        Regularized done =
            released([&] { return regularize(mesh, {min_edge, max_warp, relative_edge}); });
        return result<"Regularized">(std::move(done.mesh), done.short_edges_before,
                                     done.short_edges_left, done.shortest_edge, done.warp,
                                     done.volume_change, done.most_changed);
      },
      "mesh"_a, "min_edge"_a, py::kw_only(), "max_warp"_a = RegularizeOptions().max_warp,
      "relative_edge"_a = 0.0,
      "Collapse the short edges of a mesh, and return the new mesh with a summary.\n\n"
      "An edge is short if it is below min_edge, or below relative_edge times the size of the\n"
      "smallest cell that has it. A collapse is refused if it would warp a face by more than\n"
      "max_warp degrees.");
  module.def(
      "cut_to_box", [](const Mesh& mesh) { return released([&] { return cut_to_box(mesh); }); },
      "mesh"_a,
      "Cut the cells of a periodic mesh along the sides of its box.\n\n"
      "Each piece is moved into the box. The mesh that is returned is not periodic.");
  module.def(
      "convex_pieces",
      [](const Mesh& mesh) { return released([&] { return convex_pieces(mesh); }); }, "mesh"_a,
      "Return a mesh in which each concave cell is divided into convex pieces.\n\n"
      "The pieces keep their cell's values in the cell arrays.");
}

void bind_improvement(py::module_& module) {
  const ImproveOptions usual;
  module.def(
      "improve",
      [](const Mesh& mesh, double angle, double skewness, double ratio, double slack, double edge,
         double wall_angle, double flatness, bool may_split) {
        Improved done = released([&] {
          return improve(mesh,
                         {angle, skewness, ratio, slack, edge, wall_angle, flatness, may_split});
        });
        return result<"Improved">(std::move(done.mesh), done.collapsed_edges, done.joined_faces,
                                  done.split_cells, done.merged_cells, done.moved_points,
                                  done.bad_cells);
      },
      "mesh"_a, py::kw_only(), "max_non_orthogonality"_a = usual.max_non_orthogonality,
      "max_skewness"_a = usual.max_skewness, "min_volume_ratio"_a = usual.min_volume_ratio,
      "boundary_slack"_a = usual.boundary_slack, "relative_edge"_a = usual.relative_edge,
      "wall_angle"_a = usual.wall_angle, "min_flatness"_a = usual.min_flatness,
      "may_split"_a = usual.may_split,
      "Edit the cells that a finite-volume solver would reject, or that exceed the limits.\n\n"
      "The result has the new mesh and the counts of the edits. The measures are those of\n"
      "OpenFOAM's checkMesh. The boundary moves by at most boundary_slack times the size of a\n"
      "cell.");
}

void bind_boolean(MeshClass& type, const char* name, Mesh (*with_mesh)(const Mesh&, const Mesh&),
                  Mesh (*with_solid)(const Mesh&, const Solid&), const char* doc) {
  type.def(
      name,
      [=](const Mesh& mesh, const Typed<"Union[Mesh, Solid]">& other) {
        if (py::isinstance<Solid>(other.object)) {
          const auto solid = other.object.cast<Solid>();
          return released([&] { return with_solid(mesh, solid); });
        }
        if (!py::isinstance<Mesh>(other.object))
          throw py::type_error("other is neither a Mesh nor a Solid");
        const auto second = other.object.cast<SharedMesh>();
        return released([&] { return with_mesh(mesh, *second); });
      },
      "other"_a, doc);
}

}  // namespace

void bind_mesh(py::module_& module) {
  MeshClass type(module, "Mesh",
                 "Polyhedral cells over shared points, with each face stored once.\n\n"
                 "A mesh never changes, and its arrays are read-only views. In two dimensions\n"
                 "cells are polygons and faces are edges.");
  using Index = Mesh::Index;
  bind_list<double>(type, "points", &Mesh::points, "The points, with three coordinates a row.");
  bind_list<Index>(type, "face_offsets", &Mesh::face_offsets,
                   "The start of each face in face_points.\n\n"
                   "Face f has the points face_points[face_offsets[f]:face_offsets[f + 1]].");
  bind_list<Index>(type, "face_points", &Mesh::face_points,
                   "The indices of each face's points, counter-clockwise from outside its owner.");
  bind_list<Index>(type, "cell_offsets", &Mesh::cell_offsets,
                   "The start of each cell in cell_faces.\n\n"
                   "Cell c has the faces cell_faces[cell_offsets[c]:cell_offsets[c + 1]].");
  bind_list<Index>(type, "cell_faces", &Mesh::cell_faces, "The indices of each cell's faces.");
  bind_side<Index>(type, "owner", &Mesh::Sides::owner,
                   "For each face, the cell out of which its normal points.");
  bind_side<Index>(
      type, "neighbor", &Mesh::Sides::neighbor,
      "For each face the cell on its other side, or -1 on a wall or a periodic boundary.");
  bind_side<Index>(type, "twin", &Mesh::Sides::twin,
                   "The other copy of each face on a periodic boundary, or -1.");
  bind_side<int>(type, "shift", &Mesh::Sides::shift,
                 "For each face, the periods by which its twin must move to lie on it.");
  bind_side<int>(type, "tag", &Mesh::Sides::tag,
                 "For each face, the number of the wall or cut that made it, or -1.");
  type.def_readonly("dimension", &Mesh::dimension,
                    "The dimension, which is 3 for polyhedra and 2 for polygons.")
      .def_readonly("tag_names", &Mesh::tag_names,
                    "The name of each tag, such as that of a solid's patch.")
      .def_readonly("tag_types", &Mesh::tag_types,
                    "The kind of boundary of each tag, such as 'wall'.")
      .def_readonly("zone_names", &Mesh::zone_names,
                    "The name for each value of the cell array 'zone'.")
      .def_property_readonly(
          "box_corner", [](const SharedMesh& mesh) { return coordinates(mesh->box_corner); },
          "The corner of the periodic box from which its edges start.")
      .def_property_readonly(
          "periods", [](const SharedMesh& mesh) { return Reals(mesh, mesh->periods.data(), 3); },
          "The edges of the periodic box, as rows; zero along an axis that does not wrap.")
      .def_property_readonly(
          "cell_arrays", [](const SharedMesh& mesh) { return array_map(mesh, mesh->cell_arrays); },
          "The arrays with a row for each cell, by name. 'id' is the index of the cell's site.")
      .def_property_readonly(
          "point_arrays",
          [](const SharedMesh& mesh) { return array_map(mesh, mesh->point_arrays); },
          "The arrays with a row for each point, by name.")
      .def("cell_count", &Mesh::cell_count, "Return the number of cells.")
      .def("face_count", &Mesh::face_count, "Return the number of faces.")
      .def("with_arrays", with_arrays, "cell_arrays"_a = py::none(), "point_arrays"_a = py::none(),
           "Return a copy with these arrays of numbers or text added.\n\n"
           "Each replaces any array that has the same name.");
  bind_mesh_arrays(type);
  bind_boolean(type, "intersect", intersect, intersect,
               "Return the pieces of the cells that lie inside another mesh or a solid.");
  bind_boolean(type, "subtract", subtract, subtract,
               "Return the pieces of the cells that lie outside another mesh or a solid.");
  bind_boolean(type, "unite", unite, unite,
               "Return the union with another mesh or a solid.\n\n"
               "It has the cells of this mesh, and then the pieces of `other` that lie outside\n"
               "them.");
  bind_cutting(module);
  bind_improvement(module);
}

}  // namespace vorotide::python
