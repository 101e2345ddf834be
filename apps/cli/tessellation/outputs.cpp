#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/output_paths.hpp>
#include <vorotide/apps/cli/tessellation/outputs.hpp>
#include <vorotide/io/cgns/cgns_writer.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/io/tables/dual_writer.hpp>
#include <vorotide/io/tables/face_shapes.hpp>
#include <vorotide/io/vtk/face_writer.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/pvtu_writer.hpp>

namespace vorotide::cli {

void Outputs::declare(Parser& parser, bool has_probe) {
  parser.group("Output");
  parser.outputs(cells_, {".vtu", ".pvd", ".pvtu", ".csv", ".vtp", ".foam", ".geo", ".cgns", ".xyz",
                          ".extxyz", ".dump", ".lammpstrj"});
  parser.outputs("--faces", faces_, {".csv", ".vtp"},
                 "Write each face: ids, shift, area and normal");
  parser.outputs("--graph", graphs_, {".vtp"}, "Write the neighbour graph");
  parser.outputs("--delaunay", duals_, {".vtu"},
                 "Write the Delaunay tetrahedra, or triangles in 2D");
  declare_vtk_flags(parser, vtk_);
  analysis_.declare(parser, has_probe);
  groups_.declare(parser);
  can_summarize_ = true;
}

std::vector<Outputs::Path> Outputs::paths(const std::vector<std::string>& extensions) const {
  std::vector<Path> found;
  const std::vector<Path> of_groups = groups_.paths();
  for (const std::vector<Path>* list : {&cells_, &faces_, &graphs_, &duals_, &of_groups}) {
    for (const Path& path : *list) {
      if (extensions.empty() || std::ranges::contains(extensions, extension_of(path)))
        found.push_back(path);
    }
  }
  return found;
}

void Outputs::check(const std::vector<std::string>& inputs) const {
  analysis_.check();
  check_vtk_flags(vtk_, paths());
  const auto holds_columns = [&](const Path& path) {
    return (extension_of(path) != ".vtp" || detail::chooses_faces(vtk_)) && !is_for_solver(path);
  };
  const bool is_shown = can_summarize_ && (analysis_.has_summary() || groups_.any());
  if (analysis_.any() && !is_shown && duals_.empty() &&
      std::ranges::none_of(cells_, holds_columns)) {
    warn("the analysis goes to no file: add -o with a .csv, .vtu or .pvd");
  }
  check_no_overwriting(paths(), inputs);
}

void Outputs::add_columns(detail::LabeledCells& diagram, const SiteFrame& rows) const {
  if (!rows.radii.empty()) diagram.add({"radius", rows.radii});
  analysis_.add_columns(diagram);
  for (const DataArray& array : rows.arrays) diagram.add(array);
}

detail::Table::Of Outputs::subject_of(const Path& table) const {
  return std::ranges::contains(faces_, table) ? detail::Table::Of::faces : detail::Table::Of::cells;
}

void Outputs::note_left_out(const detail::TableText& table) {
  for (const std::string& name : table.left_out()) {
    note(fmt::format("the .csv has no column '{}', since the first frame has none", name));
  }
}

const detail::LabeledCells& Outputs::labeled(Diagram& diagram) {
  if (labeled_) return *labeled_;
  labeled_.emplace(diagram.labeled());
  add_columns(*labeled_, diagram.rows());
  return *labeled_;
}

const Mesh& Outputs::mesh(Diagram& diagram) {
  if (mesh_) return *mesh_;
  const detail::LabeledCells& rows = labeled(diagram);
  if (rows.cells.domain().has_box()) {
    mesh_ = rows.cells.mesh();
  } else {
    view_box_ = padded_bounds(rows.positions, rows.cells.domain().dimension());
    mesh_ = rows.cells.mesh(view_box_->low, view_box_->high);
  }
  rows.label(*mesh_);
  return *mesh_;
}

/// The times of a series must rise, since ParaView merges frames of equal time and sorts the rest.
/// A restarted simulation repeats times, so such a frame is put just after the one before.
double Outputs::next_time(std::optional<double> time) {
  const double wanted = time && std::isfinite(*time) ? *time : static_cast<double>(frames_);
  if (frames_ == 0) return time_ = wanted;
  if (wanted > time_) {
    time_step_ = wanted - time_;
    return time_ = wanted;
  }
  if (!std::exchange(has_warned_of_time_, true)) {
    warn(fmt::format(
        "frame {} has time {}, after {}; such frames are shown just after the one before", frames_,
        wanted, time_));
  }
  return time_ += std::max(time_step_ / 1024, std::abs(time_) * 1e-12);
}

void Outputs::add_frame(Diagram& diagram, std::optional<double> time) {
  labeled_.reset();
  mesh_.reset();
  if (frames_ == 0) {
    for (const Path& path : paths({".pvd"})) series_.emplace_back(path, vtk_);
    const std::vector<Path> of_groups = groups_.paths();
    for (const Path& path : paths({".csv"})) {
      if (!std::ranges::contains(of_groups, path)) tables_.emplace_back(path, subject_of(path));
    }
    for (const Path& path : paths({".xyz", ".extxyz"}))
      atom_files_.emplace_back(path, detail::AtomFile::Format::xyz);
    for (const Path& path : paths({".dump", ".lammpstrj"}))
      atom_files_.emplace_back(path, detail::AtomFile::Format::dump);
    analysis_.note_rounding(diagram.cells());
  }
  for (detail::Table& table : tables_) table.add(labeled(diagram));
  for (detail::AtomFile& file : atom_files_) file.add(labeled(diagram), time);
  if (groups_.any()) groups_.add_frame(labeled(diagram), diagram.rows());
  if (!series_.empty()) {
    const double shown = next_time(time);
    const auto write_faces = [&](const Path& file) {
      detail::write_faces(file, mesh(diagram), vtk_);
    };
    for (PvdSeries& series : series_) {
      detail::chooses_faces(vtk_) ? series.add(shown, ".vtp", write_faces)
                                  : series.add(mesh(diagram), shown);
    }
  }
  ++frames_;
}

void Outputs::finish(Diagram& diagram) {
  for (const Path& path : paths({".vtu"})) {
    if (std::ranges::contains(duals_, path)) {
      detail::write_dual(path, labeled(diagram), vtk_);
    } else {
      write_vtu(path, mesh(diagram), vtk_);
    }
  }
  for (const Path& path : paths({".pvtu"})) write_pvtu(path, mesh(diagram), vtk_);
  for (const Path& path : paths({".vtp"})) {
    if (std::ranges::contains(graphs_, path)) {
      detail::write_graph(path, labeled(diagram), vtk_);
    } else {
      detail::write_faces(path, mesh(diagram), vtk_);
    }
  }
  for (detail::Table& table : tables_) {
    table.commit();
    note_left_out(table);
  }
  for (detail::AtomFile& file : atom_files_) file.commit();
  if (std::ranges::any_of(atom_files_, &detail::AtomFile::is_turned))
    note(
        "in the dump, box and positions are turned to put the first edge along x, as LAMMPS "
        "requires; .xyz keeps them");
  groups_.commit();
  if (analysis_.has_summary()) labeled(diagram);
  for (const Path& path : paths({".geo"})) write_geo(path, mesh(diagram));
  for (const Path& path : paths({".cgns"})) write_cgns(path, mesh(diagram));
  for (const Path& path : paths({".foam"})) foam_ = write_foam(path, mesh(diagram));
}

void Outputs::discard() {
  tables_.clear();
  atom_files_.clear();
  groups_.discard();
}

void Outputs::summarize(Report& report) const {
  if (!labeled_) return;
  analysis_.summarize(*labeled_, report);
  if (groups_.any()) groups_.summarize(labeled_->cells.domain().dimension(), report);
}

}  // namespace vorotide::cli
