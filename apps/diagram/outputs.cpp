#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/diagram/outputs.hpp>
#include <vorotide/io/diagram/face_shapes.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/pvtu_writer.hpp>

namespace vorotide::cli {

namespace {

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::path full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : full;
}

/// Whether an input, which may have a * for a number, can be the file `output` or one of its
/// frames.
bool would_replace(const std::filesystem::path& output, const std::filesystem::path& input) {
  const auto has_number_between = [](std::string_view name, std::string_view head,
                                     std::string_view tail) {
    return name.size() > head.size() + tail.size() && name.starts_with(head) &&
           name.ends_with(tail) &&
           name.find_first_not_of("0123456789*", head.size()) >= name.size() - tail.size();
  };
  const std::string out = resolved(output).string();
  const std::string in = resolved(input).string();
  const std::size_t star = in.find('*');
  return out == in ||
         (star != std::string::npos &&
          has_number_between(out, in.substr(0, star), in.substr(star + 1))) ||
         (extension_of(output) == ".pvd" &&
          has_number_between(in, out.substr(0, out.size() - 4) + "_", ".vtu")) ||
         (extension_of(output) == ".pvtu" &&
          has_number_between(in, out.substr(0, out.size() - 5) + "_p", ".vtu"));
}

}  // namespace

void Outputs::declare(Parser& parser) {
  parser.group("Output");
  parser.outputs(cells_, {".vtu", ".pvd", ".pvtu", ".csv", ".vtp", ".foam", ".geo"});
  parser.outputs("--faces", faces_, {".csv", ".vtp"},
                 "Write each face: ids, shift, area and normal");
  parser.outputs("--graph", graphs_, {".vtp"}, "Write the neighbour graph");
  analysis_.declare(parser);
}

std::vector<Outputs::Path> Outputs::paths(const std::vector<std::string>& extensions) const {
  std::vector<Path> found;
  for (const std::vector<Path>* list : {&cells_, &faces_, &graphs_}) {
    for (const Path& path : *list) {
      if (extensions.empty() || std::ranges::count(extensions, extension_of(path)) > 0)
        found.push_back(path);
    }
  }
  return found;
}

void Outputs::check(const std::vector<std::string>& inputs) const {
  analysis_.check();
  const auto holds_columns = [](const Path& path) {
    return extension_of(path) != ".vtp" && !is_for_solver(path);
  };
  if (analysis_.any() && std::ranges::none_of(cells_, holds_columns)) {
    warn("the analysis goes to no file: add -o with a .csv, .vtu or .pvd");
  }
  std::vector<Path> seen;
  for (const Path& output : paths()) {
    if (std::ranges::count(seen, resolved(output)) > 0) {
      throw UsageError(fmt::format("{} is named as two outputs", output.string()));
    }
    seen.push_back(resolved(output));
    for (const std::string& input : inputs) {
      if (would_replace(output, input)) {
        throw UsageError(
            fmt::format("writing {} would replace the input {}", output.string(), input));
      }
    }
  }
}

void Outputs::check_dimension(int dimension) const {
  for (const Path& path : cells_) {
    if (dimension != 3 && is_for_solver(path))
      throw UsageError(fmt::format("{} needs cells in 3D, and these are in 2D", path.string()));
  }
}

void Outputs::add_columns(detail::LabeledCells& diagram, const SiteFrame& rows) const {
  if (!rows.radii.empty()) diagram.add({"radius", rows.radii});
  analysis_.add_columns(diagram);
  for (const DataArray& array : rows.arrays) diagram.add(array);
}

detail::Table::Of Outputs::subject_of(const Path& table) const {
  return std::ranges::count(faces_, table) > 0 ? detail::Table::Of::faces
                                               : detail::Table::Of::cells;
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

/// ParaView merges frames of equal time and sorts the rest, and a restarted run repeats times.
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
    for (const Path& path : paths({".pvd"})) series_.emplace_back(path);
    for (const Path& path : paths({".csv"})) tables_.emplace_back(path, subject_of(path));
  }
  for (detail::Table& table : tables_) table.add(labeled(diagram));
  if (!series_.empty()) {
    const double shown = next_time(time);
    for (PvdSeries& series : series_) series.add(mesh(diagram), shown);
  }
  ++frames_;
}

void Outputs::finish(Diagram& diagram) {
  for (const Path& path : paths({".vtu"})) write_vtu(path, mesh(diagram));
  for (const Path& path : paths({".pvtu"})) write_pvtu(path, mesh(diagram));
  for (const Path& path : paths({".vtp"})) {
    if (std::ranges::count(graphs_, path) > 0) {
      detail::write_graph(path, labeled(diagram));
    } else {
      detail::write_faces(path, mesh(diagram));
    }
  }
  for (detail::Table& table : tables_) {
    table.commit();
    note_left_out(table);
  }
  for (const Path& path : paths({".geo"})) write_geo(path, mesh(diagram));
  for (const Path& path : paths({".foam"})) foam_ = write_foam(path, mesh(diagram));
}

}  // namespace vorotide::cli
