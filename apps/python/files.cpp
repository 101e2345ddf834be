#ifdef VOROTIDE_IO

#include <vorotide/apps/python/binding.hpp>
#include <vorotide/io.hpp>

namespace vorotide::python {
namespace {

using Path = std::filesystem::path;

Typed<"SiteFrame"> frame_result(SiteFrame frame) {
  const auto arrays = std::make_shared<const std::vector<DataArray>>(std::move(frame.arrays));
  const py::object radii = frame.radii.empty() ? py::none() : Reals(std::move(frame.radii)).array();
  return result<"SiteFrame">(frame.dimension, Indices(std::move(frame.ids)),
                             Reals(std::move(frame.positions)), radii, array_map(arrays, *arrays),
                             frame.domain, frame.time);
}

/// Calls `bind(function, arguments...)` for a function of a file and the ReadOptions as keywords.
template <class Bind, class Open>
void with_read_options(Bind bind, Open open, const char* doc) {
  using Text = std::string;
  bind(
      [open](const Path& file, const Text& format, const std::vector<Text>& columns,
             const Text& radius_column, const std::map<Text, double>& type_radii,
             const Text& encoding, bool decimal_comma, int dimension, bool check_ids) {
        return open(file, ReadOptions{format, columns, radius_column, type_radii, encoding,
                                      decimal_comma, dimension, check_ids});
      },
      "file"_a, py::kw_only(), "format"_a = "", "columns"_a = py::list(), "radius_column"_a = "",
      "type_radii"_a = py::dict(), "encoding"_a = "", "decimal_comma"_a = false, "dimension"_a = 3,
      "check_ids"_a = true, doc);
}

void bind_site_readers(py::module_& module) {
  using Reader = Shared<SiteReader>;
  with_read_options(
      [&](auto... parts) { module.def("read_sites", parts...); },
      [](const Path& file, const ReadOptions& options) {
        return frame_result(released([&] { return read_sites(file, options); }));
      },
      "The first frame of a table, a LAMMPS dump or data file, XYZ, .npy or a VTK file.\n\n"
      "The keywords are the command line's options for input.");
  py::class_<Reader> type(
      module, "SiteReader",
      "Iterates over the frames of a file, or of a series with * for a number.");
  with_read_options(
      [&](auto make, auto... parts) { type.def(py::init(std::move(make)), parts...); },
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
          "Whether the last error came from an input that ends inside a frame.");
}

}  // namespace

void bind_files(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> works;
  const auto writer = [&](const char* name, void (*write)(const Path&, const Mesh&),
                          const char* doc) {
    module.def(name, write, "path"_a, "mesh"_a, works, doc);
  };
  writer("write_vtu", write_vtu, "Write the cells as VTK polyhedra, with all arrays.");
  writer("write_vtp", write_vtp, "Write each face once, with its owner's arrays.");
  writer("write_geo", write_geo, "Write a geometry for Gmsh to mesh.");
  module.def(
      "write_foam",
      [](const Path& path, const Mesh& mesh) {
        const FoamSummary done = released([&] { return write_foam(path, mesh); });
        return result<"FoamSummary">(done.cells, done.volume, done.collapsed_edges,
                                     done.joined_faces, done.split_cells, done.merged_cells,
                                     done.bad_cells, done.skewness, done.non_orthogonality);
      },
      "path"_a, "mesh"_a, "Write an OpenFOAM case around a file such as case/part.foam.");
  module.def("write_ine", write_ine, "path"_a, "body"_a, works, "Write inequalities for cddlib.");
  module.def("write_ext", write_ext, "path"_a, "body"_a, works,
             "Write points and rays for cddlib.");
  module.def(
      "read_cdd", [](const Path& path) { return read_cdd(path); }, "path"_a, works,
      "Read an .ine or .ext file, exactly.");
  module.def("read_vtu", read_vtu, "path"_a, works, "Read a .vtu file of convex cells.");
  module.def("read_solid", read_solid, "path"_a, works, "Read an STL, OBJ, PLY or OFF file.");
  bind_site_readers(module);

  using Series = Shared<PvdSeries>;
  py::class_<Series>(module, "PvdSeries",
                     "An animation for ParaView: a .pvd file, valid after every frame, and a .vtu\n"
                     "file for each frame beside it.")
      .def(py::init([](const Path& path) { return Series(PvdSeries(path)); }), "path"_a)
      .def(
          "add",
          [](Series& shared, const Mesh& mesh, double time) {
            shared.write([&](PvdSeries& series) { series.add(mesh, time); });
          },
          "mesh"_a, "time"_a, "Write one frame. Times must rise.")
      .def(
          "__len__",
          [](const Series& series) { return series.read(std::mem_fn(&PvdSeries::size)); },
          "The number of frames written.");
}

}  // namespace vorotide::python

#endif
