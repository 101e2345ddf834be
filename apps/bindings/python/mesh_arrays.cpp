#include <vorotide/apps/bindings/python/mesh_arrays.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh/measures.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>

namespace vorotide::python {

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

namespace {

using IndexList = std::vector<Mesh::Index>;

IndexList index_list(const Numbers& numbers, const char* name) {
  numbers.list(name);
  const auto list = numbers.integers(name);
  return {list.begin(), list.end()};
}

Mesh mesh_on_points(Numbers& points, int dimension) {
  if (dimension != 2 && dimension != 3) throw InputError("the dimension must be 2 or 3");
  const auto list = points.points("points", dimension);
  return {.dimension = dimension, .points = {list.begin(), list.end()}};
}

/// Whether the total signed volume of a measured mesh is negative. Single cells are not judged,
/// since the sign of a sliver's volume is unreliable.
bool is_inside_out(const Mesh& mesh) {
  if (mesh.dimension == 3) {
    const auto& volumes = detail::cell_values<double>(mesh, "volume");
    return std::accumulate(volumes.begin(), volumes.end(), 0.0) < 0;
  }
  double area = 0;
  for (Mesh::Index edge = 0; edge < mesh.face_count(); ++edge) {
    const auto end = [&](int k) -> Point {
      return mesh.points[mesh.points_of(edge)[k]] - mesh.points[0];
    };
    if (mesh.face_sides[edge].neighbor == Mesh::none) area += cross(end(0), end(1))[2];
  }
  return area < 0 && detail::space_of(mesh) == 2;
}

/// Checks a mesh that has all of its lists, and measures it.
Mesh measured(Mesh mesh) {
  update_measures(mesh);
  detail::check_closed_cells(mesh, detail::all_indices(mesh.cell_count()));
  if (is_inside_out(mesh))
    throw InputError("the cells are inside out: polygons must run counter-clockwise");
  return mesh;
}

Mesh mesh_from_faces(Numbers points, const Numbers& face_offsets, const Numbers& face_points,
                     const Numbers& owner, const Numbers& neighbor, int dimension,
                     const std::optional<Numbers>& tag, std::vector<std::string> tag_names,
                     std::vector<std::string> tag_types, const std::optional<Numbers>& twin,
                     const std::optional<Numbers>& shift, std::optional<Numbers> periods,
                     std::optional<Numbers> box_corner) {
  Mesh mesh = mesh_on_points(points, dimension);
  mesh.face_offsets = index_list(face_offsets, "face_offsets");
  mesh.face_points = index_list(face_points, "face_points");
  detail::check_index_lists(mesh.face_offsets, mesh.face_points, std::ssize(mesh.points), "faces");
  mesh.face_sides.resize(mesh.face_count());
  const auto fill = [&](const char* name, const auto& values, auto Mesh::Sides::* member) {
    if (values.size() != mesh.face_sides.size())
      throw InputError(std::string(name) + " must have a row for each face");
    for (std::size_t face = 0; face < values.size(); ++face)
      mesh.face_sides[face].*member = values[face];
  };
  fill("owner", index_list(owner, "owner"), &Mesh::Sides::owner);
  fill("neighbor", index_list(neighbor, "neighbor"), &Mesh::Sides::neighbor);
  if (tag) fill("tag", tag->ints("tag", 1), &Mesh::Sides::tag);
  mesh.tag_names = std::move(tag_names);
  mesh.tag_types = std::move(tag_types);
  if (twin.has_value() != shift.has_value() || twin.has_value() != periods.has_value())
    throw InputError("twin, shift and periods go together");
  if (twin) {
    fill("twin", index_list(*twin, "twin"), &Mesh::Sides::twin);
    const std::vector<int> steps = shift->ints("shift", 3);
    std::vector<Shift> shifts;
    for (std::size_t k = 0; k < steps.size(); k += 3)
      shifts.push_back({steps[k], steps[k + 1], steps[k + 2]});
    fill("shift", shifts, &Mesh::Sides::shift);
    const auto edges = periods->points("periods");
    if (edges.size() != 3) periods->refuse("periods", "(3, 3)");
    std::ranges::copy(edges, mesh.periods.begin());
  }
  if (box_corner) mesh.box_corner = box_corner->point("box_corner", dimension);

  return released([&] {
    Mesh::Index count = 0;
    for (const Mesh::Sides& sides : mesh.face_sides) {
      // Each cell has several faces, so there are fewer cells than faces.
      const Mesh::Index last = std::max(sides.owner, sides.neighbor);
      if (sides.owner < 0 || sides.neighbor < Mesh::none || last >= mesh.face_count())
        throw InputError("owner and neighbor must count the cells from 0, with -1 for no neighbor");
      if (sides.tag < -1) throw InputError("a tag must be at least -1");
      count = std::max(count, last + 1);
    }
    detail::sort_into_lists(count, mesh.cell_offsets, mesh.cell_faces, [&](const auto& add) {
      for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
        add(mesh.face_sides[face].owner, face);
        if (mesh.face_sides[face].neighbor != Mesh::none) add(mesh.face_sides[face].neighbor, face);
      }
    });
    Mesh made = measured(std::move(mesh));
    const detail::PointImages twins_agree(made);
    return made;
  });
}

Mesh mesh_from_cells(Numbers points, const Typed<"Any">& cells, int dimension) {
  Mesh mesh = mesh_on_points(points, dimension);
  detail::MeshBuilder builder(mesh);
  const auto read_ring = [&](py::handle source) {
    const std::string name = "cell " + std::to_string(mesh.cell_count());
    Numbers numbers;
    if (!numbers.read(source) || numbers.shape.size() != 1 || numbers.shape[0] < 3)
      throw InputError(name + " has a polygon that is no list of three or more points");
    IndexList ring = index_list(numbers, ("the points of " + name).c_str());
    for (const Mesh::Index point : ring) {
      if (point < 0 || point >= std::ssize(mesh.points))
        throw InputError(name + " has no point " + std::to_string(point));
    }
    return ring;
  };
  for (const py::handle cell : cells.object) {
    if (dimension == 3) {
      for (const py::handle face : cell) builder.add_face(read_ring(face));
    } else {
      const IndexList ring = read_ring(cell);
      for (std::size_t k = 0; k < ring.size(); ++k)
        builder.add_face(std::array{ring[k], ring[(k + 1) % ring.size()]});
    }
    builder.end_cell();
  }
  if (builder.overlap() != Mesh::none && detail::space_of(mesh) == dimension) {
    throw InputError(detail::cell_name(mesh, mesh.face_sides[builder.overlap()].owner) +
                     " has a face with two cells on one side: one is inside out, or they overlap");
  }
  return released([&] { return measured(std::move(mesh)); });
}

Typed<"Any"> mesh_to_vtk(const std::shared_ptr<Mesh>& mesh) {
  const py::object make_grid = py::module_::import("vorotide._vtk").attr("make_grid");
  const auto streams =
      std::make_shared<detail::CellStreams>(released([&] { return detail::cell_streams(*mesh); }));
  py::object faces = py::none();
  if (mesh->dimension == 3) {
    detail::FaceLists lists = released([&] { return detail::face_lists(*streams); });
    faces = py::make_tuple(Indices(std::move(lists.cell_offsets)),
                           Indices(std::move(lists.offsets)), Indices(std::move(lists.points)));
  }
  const auto view = [&](const auto& list) { return Indices(streams, list.data(), list.size()); };
  return {make_grid(Reals(mesh, mesh->points.data(), mesh->points.size()),
                    py::make_tuple(view(streams->offsets), view(streams->points)), faces,
                    array_map(mesh, mesh->cell_arrays), array_map(mesh, mesh->point_arrays),
                    array_map(streams, streams->records))};
}

}  // namespace

void bind_mesh_arrays(MeshClass& type) {
  type.def(py::init(&mesh_from_faces), "points"_a, "face_offsets"_a, "face_points"_a, "owner"_a,
           "neighbor"_a, py::kw_only(), "dimension"_a = 3, "tag"_a = py::none(),
           "tag_names"_a = py::list(), "tag_types"_a = py::list(), "twin"_a = py::none(),
           "shift"_a = py::none(), "periods"_a = py::none(), "box_corner"_a = py::none(),
           "Make a mesh from its faces.\n\n"
           "Each argument has the meaning of the property with its name. twin, shift and\n"
           "periods must be given together, and box_corner is the corner of the periodic box.\n"
           "The mesh is checked, and gets the cell arrays volume, surface_area, centroid and\n"
           "faces.")
      .def_static("from_cells", mesh_from_cells, "points"_a, "cells"_a, py::kw_only(),
                  "dimension"_a = 3,
                  "Make a mesh from a list of cells, each of which is a list of faces.\n\n"
                  "A face is a list of indices into points, counter-clockwise from outside.\n"
                  "Cells that share a face are neighbours. In two dimensions a cell is one\n"
                  "counter-clockwise list of indices.")
      .def("to_vtk", mesh_to_vtk,
           "Return a vtkUnstructuredGrid with copies of all that write_vtu would write.\n\n"
           "This needs NumPy and VTK's Python module, of version 9 or later.");
}

}  // namespace vorotide::python
