#pragma once

#include <list>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/apps/cli/tessellation/analysis_options.hpp>
#include <vorotide/apps/cli/tessellation/diagram.hpp>
#include <vorotide/apps/cli/tessellation/group_options.hpp>
#include <vorotide/apps/cli/tessellation/padded_bounds.hpp>
#include <vorotide/io/tables/atom_file.hpp>
#include <vorotide/io/tables/tables.hpp>
#include <vorotide/io/vtk/pvd_series.hpp>

namespace vorotide::cli {

/// The files that a tessellating command writes.
class Outputs {
 public:
  using Path = std::filesystem::path;

  void declare(Parser& parser, bool has_probe);
  /// Throws UsageError if an output would replace an input or another output.
  void check(const std::vector<std::string>& inputs) const;

  /// Adds a frame to the formats that hold many.
  void add_frame(Diagram& diagram, std::optional<double> time);
  /// Writes the frame added last to the formats that hold one, and completes the others.
  void finish(Diagram& diagram);
  /// Discards the files that are not complete.
  void discard();
  /// Reports the analysis and the groups of the last frame. Call it after finish().
  void summarize(Report& report) const;

  /// What is added to every radius, if the cells are to be cut to their balls.
  std::optional<double> probe() const { return analysis_.probe(); }
  /// The outputs that have one of these extensions, or all outputs if none is given.
  std::vector<Path> paths(const std::vector<std::string>& extensions = {}) const;
  /// The box that the last frame's unbounded cells were cut to, if any file shows them.
  const std::optional<Bounds>& view_box() const { return view_box_; }
  /// The summary of the OpenFOAM case, if one was written.
  const std::optional<FoamSummary>& foam() const { return foam_; }

 protected:
  /// Adds the radii, the analysis and the input's other columns.
  void add_columns(detail::LabeledCells& diagram, const SiteFrame& rows) const;
  /// The time at which a series shows the frame that is being added.
  double next_time(std::optional<double> time);
  detail::Table::Of subject_of(const Path& table) const;
  static void note_left_out(const detail::TableText& table);

  std::vector<Path> cells_, faces_, graphs_;
  AnalysisOptions analysis_;
  VtkOptions vtk_;
  std::vector<PvdSeries> series_;
  std::optional<Bounds> view_box_;
  std::size_t frames_ = 0;

 private:
  /// The frame added last, made once for all the files that need it.
  const detail::LabeledCells& labeled(Diagram& diagram);
  const Mesh& mesh(Diagram& diagram);

  std::vector<Path> duals_;
  GroupOptions groups_;
  /// Whether the summary shows the analysis and the groups. Under MPI it does not.
  bool can_summarize_ = false;
  std::list<detail::Table> tables_;
  std::list<detail::AtomFile> atom_files_;
  std::optional<detail::LabeledCells> labeled_;
  std::optional<Mesh> mesh_;
  std::optional<FoamSummary> foam_;
  double time_ = 0;
  double time_step_ = 1;
  bool has_warned_of_time_ = false;
};

}  // namespace vorotide::cli
