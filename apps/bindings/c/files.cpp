#include <vorotide/apps/bindings/c/boundary.hpp>

using namespace vorotide;
using namespace vorotide::c;

#ifdef VOROTIDE_IO
#include <vorotide/io/foam/foam_writer.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/io/restart/restart_file.hpp>
#include <vorotide/io/solid/solid_reader.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/pvd_series.hpp>
#else
// Without file formats the C functions still exist, so that a program links against either build.
// These stand-ins make them fail.
namespace vorotide::c {

[[noreturn]] void lack_files() { throw InputError("this Vorotide was built without file formats"); }

Solid read_solid(const char*) { lack_files(); }
void write_vtu(const char*, const Mesh&) { lack_files(); }
void write_vtp(const char*, const Mesh&) { lack_files(); }
void write_foam(const char*, const Mesh&) { lack_files(); }
void write_geo(const char*, const Mesh&) { lack_files(); }
void write_restart(const char*, const CellManager&) { lack_files(); }
CellManager read_restart(const char*) { lack_files(); }

struct PvdSeries {
  explicit PvdSeries(const char*) { lack_files(); }
  void add(const Mesh&, double) { lack_files(); }
};

}  // namespace vorotide::c
#endif

struct vorotide_pvd_series {  // NOLINT(readability-identifier-naming)
  PvdSeries value;
};

vorotide_error vorotide_read_solid(const char* path, vorotide_domain** domain) {
  return create(domain, [&] { return Domain::solid(read_solid(given(path, "path"))); });
}

vorotide_error vorotide_write_vtu(const char* path, const vorotide_mesh* mesh) {
  return guarded([&] { write_vtu(given(path, "path"), given(mesh, "mesh")->value); });
}

vorotide_error vorotide_write_vtp(const char* path, const vorotide_mesh* mesh) {
  return guarded([&] { write_vtp(given(path, "path"), given(mesh, "mesh")->value); });
}

vorotide_error vorotide_write_foam(const char* path, const vorotide_mesh* mesh) {
  return guarded([&] { write_foam(given(path, "path"), given(mesh, "mesh")->value); });
}

vorotide_error vorotide_write_geo(const char* path, const vorotide_mesh* mesh) {
  return guarded([&] { write_geo(given(path, "path"), given(mesh, "mesh")->value); });
}

vorotide_error vorotide_write_restart(const char* path, const vorotide_cell_manager* cells) {
  return guarded([&] { write_restart(given(path, "path"), given(cells, "cells")->value); });
}

vorotide_error vorotide_read_restart(const char* path, vorotide_cell_manager** cells) {
  return create(cells, [&] { return bindings::IndexedCells(read_restart(given(path, "path"))); });
}

vorotide_error vorotide_pvd_series_create(const char* path, vorotide_pvd_series** series) {
  return create(series, [&] { return PvdSeries(given(path, "path")); });
}

vorotide_error vorotide_pvd_series_add(vorotide_pvd_series* series, const vorotide_mesh* mesh,
                                       double time) {
  return guarded([&] { given(series, "series")->value.add(given(mesh, "mesh")->value, time); });
}

void vorotide_pvd_series_free(vorotide_pvd_series* series) { delete series; }
