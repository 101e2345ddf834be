#pragma once

#include <vorotide/apps/cli/parser.hpp>
#include <vorotide/io/diagram/labeled_cells.hpp>

namespace vorotide::cli {

/// The columns that are computed on request.
class AnalysisOptions {
 public:
  void declare(Parser& parser);
  bool any() const;
  /// Throws UsageError for a threshold out of range.
  void check() const;
  void add_columns(detail::LabeledCells& diagram) const;

 private:
  bool index_ = false;
  bool minkowski_ = false;
  bool inertia_ = false;
  bool cavity_ = false;
  std::optional<double> area_, share_;
};

}  // namespace vorotide::cli
