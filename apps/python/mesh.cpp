#include <vorotide/apps/python/binding.hpp>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/cutting/regularize.hpp>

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
using MeshClass = py::class_<Mesh, SharedMesh>;

std::vector<DataArray> read_arrays(const std::optional<ArrayMap>& map, Mesh::Index rows) {
  std::vector<DataArray> arrays;
  if (!map) return arrays;
  for (const auto& [key, source] : py::dict(map->object)) {
    DataArray& array = arrays.emplace_back(DataArray{py::str(key)});
    Numbers numbers;
    if (numbers.read(source)) {
      array.components = numbers.shape.size() == 2 ? static_cast<int>(numbers.shape[1]) : 1;
      array.values = std::move(numbers.reals);
      if (numbers.kind != Numbers::Kind::real) array.values = std::move(numbers.wholes);
    } else if (py::detail::make_caster<std::vector<std::string>> texts; texts.load(source, true)) {
      array.values = py::detail::cast_op<std::vector<std::string>&>(texts);
      numbers.shape = {static_cast<py::ssize_t>(py::len(source))};
    } else {
      throw py::type_error(array.name + " is neither numbers nor a list of text");
    }
    if (numbers.shape.empty() || numbers.shape.size() > 2 || numbers.shape[0] != rows ||
        array.components < 1) {
      numbers.refuse(array.name.c_str(), "(" + std::to_string(rows) + ",), or as many rows");
    }
  }
  return arrays;
}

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
void bind_list(MeshClass& type, const char* name, std::vector<Item> Mesh::*member,
               const char* doc) {
  type.def_property_readonly(
      name,
      [member](const SharedMesh& mesh) {
        return Array<Number>(mesh, ((*mesh).*member).data(), ((*mesh).*member).size());
      },
      doc);
}

template <class Number, class Item>
void bind_side(MeshClass& type, const char* name, Item Mesh::Sides::*member, const char* doc) {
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
      "The polygons in which the plane A, B, C, D meets the cells.");
  module.def(
      "isosurface",
      [](const Mesh& mesh, const std::string& array, double value, double near) {
        return released([&] { return isosurface(mesh, array, value, near); });
      },
      "mesh"_a, "array"_a, "value"_a, py::kw_only(), tolerance,
      "The polygons on which a point array, or a cell array averaged at the points, has a value.");
  module.def(
      "regularize",
      [](const Mesh& mesh, double min_edge, double max_warp) {
        Regularized done = released([&] { return regularize(mesh, {min_edge, max_warp}); });
        return result<"Regularized">(std::move(done.mesh), done.short_edges_before,
                                     done.short_edges_left, done.shortest_edge, done.warp);
      },
      "mesh"_a, "min_edge"_a, py::kw_only(), "max_warp"_a = RegularizeOptions().max_warp,
      "Collapse edges shorter than min_edge, unless a face would warp by over max_warp degrees.");
}

}  // namespace

void bind_mesh(py::module_& module) {
  MeshClass type(module, "Mesh",
                 "Polyhedral cells over shared points, with each face stored once.\n\n"
                 "It never changes, and its arrays are read-only views. In two dimensions cells\n"
                 "are polygons and faces are edges.");
  using Index = Mesh::Index;
  bind_list<double>(type, "points", &Mesh::points, "Three coordinates a row.");
  bind_list<Index>(type, "face_offsets", &Mesh::face_offsets,
                   "Face f has face_points[face_offsets[f]:face_offsets[f + 1]].");
  bind_list<Index>(type, "face_points", &Mesh::face_points,
                   "Rows of points, counter-clockwise from outside the face's owner.");
  bind_list<Index>(type, "cell_offsets", &Mesh::cell_offsets,
                   "Cell c has cell_faces[cell_offsets[c]:cell_offsets[c + 1]].");
  bind_list<Index>(type, "cell_faces", &Mesh::cell_faces, "The faces of all cells in turn.");
  bind_side<Index>(type, "owner", &Mesh::Sides::owner, "The cell behind each face.");
  bind_side<Index>(type, "neighbor", &Mesh::Sides::neighbor,
                   "The cell before each face, or -1 on a wall or a periodic boundary.");
  bind_side<Index>(type, "twin", &Mesh::Sides::twin,
                   "The other copy of each face on a periodic boundary, or -1.");
  bind_side<int>(type, "shift", &Mesh::Sides::shift,
                 "By how many periods each face's twin has to move to lie on it.");
  bind_side<int>(type, "tag", &Mesh::Sides::tag, "The wall or cut that made each face, or -1.");
  type.def_readonly("dimension", &Mesh::dimension, "3, or 2 for polygons.")
      .def_readonly("tag_names", &Mesh::tag_names, "By tag, such as the patches of a solid.")
      .def_property_readonly(
          "periods", [](const SharedMesh& mesh) { return Reals(mesh, mesh->periods.data(), 3); },
          "The edges of the periodic box, as rows; zero along an axis that does not wrap.")
      .def_property_readonly(
          "cell_arrays", [](const SharedMesh& mesh) { return array_map(mesh, mesh->cell_arrays); },
          "By name, with a row for each cell. 'id' is the index of the cell's site.")
      .def_property_readonly(
          "point_arrays",
          [](const SharedMesh& mesh) { return array_map(mesh, mesh->point_arrays); },
          "By name, with a row for each point.")
      .def("cell_count", &Mesh::cell_count, "The number of cells.")
      .def("face_count", &Mesh::face_count, "The number of faces.")
      .def("with_arrays", with_arrays, "cell_arrays"_a = py::none(), "point_arrays"_a = py::none(),
           "A copy with these arrays of numbers or text added, or in place of their namesakes.");
  bind_cutting(module);
}

}  // namespace vorotide::python
