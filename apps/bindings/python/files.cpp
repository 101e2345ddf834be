#ifdef VOROTIDE_IO

#include <vorotide/apps/bindings/python/binding.hpp>
#include <vorotide/io.hpp>

namespace vorotide::python {
namespace {

using Path = std::filesystem::path;

Typed<"SiteFrame"> frame_result(SiteFrame frame) {
  const auto arrays = std::make_shared<const std::vector<DataArray>>(std::move(frame.arrays));
  const py::object radii = frame.radii.empty() ? py::none() : Reals(std::move(frame.radii)).array();
  py::list notes;
  for (const ReadNote& note : frame.notes)
    notes.append(py::bytes(note.text).attr("decode")("utf-8", "backslashreplace"));
  return result<"SiteFrame">(frame.dimension, Indices(std::move(frame.ids)),
                             Reals(std::move(frame.positions)), radii, array_map(arrays, *arrays),
                             frame.domain, frame.time, py::tuple(notes));
}

/// Binds `open(file, options)` as a Python function that takes the members of ReadOptions as
/// keywords. `bind` is called with that function, its arguments' names and defaults, and `doc`.
template <class Bind, class Open>
void with_read_options(Bind bind, Open open, const char* doc) {
  using Text = std::string;
  bind(
      [open](const Path& file, const Text& format, const std::vector<Text>& columns,
             const Text& radius_column, const std::map<Text, double>& type_radii,
             const Text& encoding, bool decimal_comma, int dimension, bool check_ids,
             const Text& atom_style, const std::vector<Text>& datasets,
             const std::optional<Path>& topology, const std::vector<Text>& select,
             std::int64_t first, std::int64_t last, std::int64_t stride) {
        return open(file, ReadOptions{.format = format,
                                      .columns = columns,
                                      .radius_column = radius_column,
                                      .type_radii = type_radii,
                                      .encoding = encoding,
                                      .decimal_comma = decimal_comma,
                                      .dimension = dimension,
                                      .check_ids = check_ids,
                                      .atom_style = atom_style,
                                      .datasets = datasets,
                                      .topology = topology.value_or(Path()),
                                      .select = select,
                                      .first = first,
                                      .last = last,
                                      .stride = stride});
      },
      "file"_a, py::kw_only(), "format"_a = "", "columns"_a = py::list(), "radius_column"_a = "",
      "type_radii"_a = py::dict(), "encoding"_a = "", "decimal_comma"_a = false, "dimension"_a = 3,
      "check_ids"_a = true, "atom_style"_a = "", "datasets"_a = py::list(),
      "topology"_a = py::none(), "select"_a = py::list(), "first"_a = 0, "last"_a = -1,
      "stride"_a = 1, doc);
}

void bind_site_readers(py::module_& module) {
  using Reader = Shared<SiteReader>;
  with_read_options(
      [&](const auto&... parts) { module.def("read_sites", parts...); },
      [](const Path& file, const ReadOptions& options) {
        return frame_result(released([&] { return read_sites(file, options); }));
      },
      "Read one frame of sites from a file in any format that the command line reads.\n\n"
      "The frame is chosen by `first`, which counts from 0. The keywords are the input\n"
      "options of the command line, such as type_radii for `--type-radius`. With check_ids\n"
      "false, ids may repeat and may be negative.");
  py::class_<Reader> type(
      module, "SiteReader",
      "Iterates over the frames of a file, or of a numbered series such as `dump.*`.");
  with_read_options(
      [&](auto make, const auto&... parts) { type.def(py::init(std::move(make)), parts...); },
      [](const Path& file, const ReadOptions& options) {
        return released([&] { return Reader(SiteReader(file, options)); });
      },
      "The keywords are those of read_sites.");
  type.def("__iter__", [](Reader& reader) -> Reader& { return reader; })
      .def("__next__",
           [](Reader& reader) {
             std::optional<SiteFrame> frame = reader.write(std::mem_fn(&SiteReader::next));
             if (!frame) throw py::stop_iteration();
             return frame_result(std::move(*frame));
           })
      .def(
          "is_cut_off",
          [](const Reader& reader) { return reader.read(std::mem_fn(&SiteReader::is_cut_off)); },
          "Return whether the last error arose because the input ends inside a frame.");
}

void bind_surface_readers(py::module_& module) {
  using Files = std::variant<Path, std::vector<Path>>;
  const auto list_of = [](const Files& files) {
    return files.index() == 0 ? std::vector{std::get<0>(files)} : std::get<1>(files);
  };
  module.def(
      "read_solid",
      [list_of](const Files& files) {
        return released([&] { return read_solid(list_of(files)); });
      },
      "path"_a,
      "Read a solid from an STL, OBJ, PLY, OFF or STEP file.\n\n"
      "path may also be a list of files that bound a solid together.");
  module.def(
      "read_surface",
      [list_of](const Files& files, double scale, double split_angle, double cell_size,
                const std::optional<Typed<"Callable[[str], object]">>& note) {
        SurfaceOptions options = {scale, split_angle, cell_size};
        options.note = [&](std::string_view text) {
          const Callback callback;
          if (note) note->object(py::bytes(text).attr("decode")("utf-8", "backslashreplace"));
        };
        return released([&] { return read_surface(list_of(files), options); });
      },
      "files"_a, py::kw_only(), "scale"_a = 1.0, "split_angle"_a = 0.0, "cell_size"_a = 0.0,
      "note"_a = py::none(),
      "Read a surface for make_mesh from one or more STL, OBJ, PLY, OFF or STEP files.\n\n"
      "The surface may have gaps and overlaps. scale multiplies all coordinates. If\n"
      "split_angle is not 0, patches are split where the surface turns by more than that many\n"
      "degrees.\n\n"
      "A STEP file is read in millimetres, and is triangulated finely enough for cells of\n"
      "cell_size. note(text) is called with what a user should know, such as the unit of that\n"
      "file.");
}

}  // namespace

void bind_files(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> works;
  const auto writer = [&](const char* name, void (*write)(const Path&, const Mesh&),
                          const char* doc) {
    module.def(name, write, "path"_a, "mesh"_a, works, doc);
  };
  module.def(
      "write_vtu",
      [](const Path& path, const Mesh& mesh, bool compress, bool convex, bool for_meshio) {
        write_vtu(path, mesh, {compress, convex, for_meshio});
      },
      "path"_a, "mesh"_a, py::kw_only(), "compress"_a = false, "convex"_a = false,
      "for_meshio"_a = false, works,
      "Write the cells as VTK polyhedra, with all arrays.\n\n"
      "compress packs the arrays with zlib. convex writes the convex_pieces of the cells.\n"
      "for_meshio sorts the cells by their number of points and leaves out arrays of text, so\n"
      "that meshio can read the file.");
  module.def(
      "write_vtp",
      [](const Path& path, const Mesh& mesh, bool compress, bool outer,
         const std::string& between) {
        write_vtp(path, mesh,
                  {.compress = compress, .outer_faces = outer, .faces_between = between});
      },
      "path"_a, "mesh"_a, py::kw_only(), "compress"_a = false, "outer_faces"_a = false,
      "faces_between"_a = "", works,
      "Write each face once as a VTK polygon, with the arrays of the cell that owns it.\n\n"
      "outer_faces chooses the faces that have a cell on one side only. faces_between names a\n"
      "cell array, and chooses the faces between cells that differ in it. With neither, all\n"
      "faces are written.");
  writer("write_geo", write_geo, "Write a geometry for Gmsh to mesh.");
  writer("write_cell_table", write_cell_table,
         "Write a .csv file of the cells' centroids, volumes, regions and arrays.");
  writer("write_face_table", write_face_table,
         "Write a .csv file of the faces' cells, areas, normals and distances.");
  module.def(
      "write_foam",
      [](const Path& path, const Mesh& mesh, bool improve, bool binary, double thickness) {
        const FoamSummary done =
            released([&] { return write_foam(path, mesh, {improve, binary, thickness}); });
        return result<"FoamSummary">(done.cells, done.volume, done.collapsed_edges,
                                     done.joined_faces, done.split_cells, done.merged_cells,
                                     done.bad_cells, done.skewness, done.non_orthogonality,
                                     done.thickness, done.moved_points);
      },
      "path"_a, "mesh"_a, py::kw_only(), "improve"_a = true, "binary"_a = false,
      "thickness"_a = 0.0,
      "Write an OpenFOAM case, and return a summary of its mesh.\n\n"
      "path is an empty file such as case/part.foam, and the mesh is written beside it. With\n"
      "improve, bad cells are repaired first, which a mesh from make_mesh does not need. A 2D\n"
      "mesh becomes one layer of cells of the given thickness, which by default is the power\n"
      "of ten nearest to the width of a cell.");
  module.def(
      "write_cgns",
      [](const Path& path, const Mesh& mesh, double thickness) {
        write_cgns(path, mesh, {thickness});
      },
      "path"_a, "mesh"_a, py::kw_only(), "thickness"_a = 0.0, works,
      "Write the cells, patches and zones as a CGNS file.\n\n"
      "thickness is as for write_foam. Raises InputError if the module was built without\n"
      "CGNS.");
  module.def("write_ine", write_ine, "path"_a, "body"_a, works,
             "Write the inequalities of a body in cddlib's format.");
  module.def("write_ext", write_ext, "path"_a, "body"_a, works,
             "Write the points, rays and lines of a body in cddlib's format.");
  module.def(
      "read_cdd", [](const Path& path) { return read_cdd(path); }, "path"_a, works,
      "Read a body from an .ine or .ext file of cddlib, without rounding its numbers.");
  module.def("read_vtu", read_vtu, "path"_a, works, "Read a .vtu file of polyhedra or polygons.");
  bind_surface_readers(module);
  bind_site_readers(module);

  using Series = Shared<PvdSeries>;
  py::class_<Series>(module, "PvdSeries",
                     "An animation for ParaView: a .pvd file, and beside it a file for each\n"
                     "frame.\n\n"
                     "The .pvd file is valid after every frame.")
      .def(py::init([](const Path& path, bool compress, bool convex, bool for_meshio, bool outer,
                       const std::string& between) {
             return Series(PvdSeries(path, {compress, convex, for_meshio, outer, between}));
           }),
           "path"_a, py::kw_only(), "compress"_a = false, "convex"_a = false,
           "for_meshio"_a = false, "outer_faces"_a = false, "faces_between"_a = "",
           "The keywords are those of write_vtu and write_vtp. Frames are .vtu files, or .vtp\n"
           "files if outer_faces or faces_between is given.")
      .def(
          "add",
          [](Series& shared, const Mesh& mesh, double time) {
            shared.write([&](PvdSeries& series) { series.add(mesh, time); });
          },
          "mesh"_a, "time"_a, "Write one frame. The time must rise from frame to frame.")
      .def(
          "__len__",
          [](const Series& series) { return series.read(std::mem_fn(&PvdSeries::size)); },
          "Return the number of frames written.");
}

}  // namespace vorotide::python

#endif
