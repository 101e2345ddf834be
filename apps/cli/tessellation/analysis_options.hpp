#pragma once

#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/apps/cli/frame/report.hpp>
#include <vorotide/io/tables/labeled_cells.hpp>

namespace vorotide::cli {

/// The columns that are computed on request.
class AnalysisOptions {
 public:
  void declare(Parser& parser, bool has_probe = true);
  bool any() const;
  /// Whether there is something for summarize() to tell.
  bool has_summary() const { return index_ || hexatic_ || probe_; }
  std::optional<double> probe() const { return probe_; }
  /// Throws UsageError for a threshold out of range.
  void check() const;
  void add_columns(detail::LabeledCells& diagram) const;
  /// Reports from those columns the commonest Voronoi indices, the mean hexatic order, and the
  /// total volume and free area within the balls.
  void summarize(const detail::LabeledCells& diagram, Report& report) const;
  /// Prints a note if the Voronoi indices seem to count edges that only the rounding of the input
  /// has made.
  void note_rounding(const CellManager& cells) const;

 private:
  bool index_ = false;
  bool minkowski_ = false;
  bool inertia_ = false;
  bool cavity_ = false;
  bool hexatic_ = false;
  std::optional<double> area_, share_, edge_, probe_;
};

}  // namespace vorotide::cli
