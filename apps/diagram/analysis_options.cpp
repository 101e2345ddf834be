#include <algorithm>
#include <array>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/diagram/analysis_options.hpp>
#include <vorotide/voronoi/analysis/cell_analysis.hpp>

namespace vorotide::cli {

namespace {

/// The values that `compute` writes for each cell, by row.
template <class Value, class Compute>
std::vector<Value> per_row(const detail::LabeledCells& diagram, int components,
                           const Compute& compute) {
  std::vector<Value> values(diagram.sites.size() * components);
  diagram.cells.for_each([&](const Cell& cell) {
    const std::int64_t row = diagram.row_of[cell.id()];
    if (row < std::ssize(diagram.sites)) compute(cell, &values[row * components]);
  });
  return values;
}

void add_index_columns(detail::LabeledCells& diagram, const FaceThreshold& threshold) {
  constexpr std::array<const char*, 7> names = {"n3", "n4", "n5", "n6", "n7", "n8", "n9plus"};
  const auto counts =
      per_row<std::int64_t>(diagram, names.size(), [&](const Cell& cell, std::int64_t* out) {
        const std::vector<int> index = voronoi_index(cell, threshold);
        for (std::size_t edges = 3; edges < index.size(); ++edges) {
          out[std::min(edges - 3, names.size() - 1)] += index[edges];
        }
      });
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::vector<std::int64_t> column(diagram.sites.size());
    for (std::size_t row = 0; row < column.size(); ++row)
      column[row] = counts[row * names.size() + k];
    diagram.add({names[k], std::move(column)});
  }
}

}  // namespace

void AnalysisOptions::declare(Parser& parser) {
  parser.group("Analysis (further columns in .csv, .vtu and .pvd)");
  parser.flag("--voronoi-index", index_, "n3 to n8, n9plus: the faces with that many edges");
  parser.flag("--minkowski", minkowski_, "q4, q6: the Minkowski structure metrics");
  parser.flag("--inertia", inertia_, "inertia: the tensor about the centroid");
  parser.flag("--cavity-radius", cavity_, "cavity_radius: from the site to its farthest vertex");
  parser.number("--min-face-area", "A", area_,
                "coordination: the neighbours across faces of area A or more");
  parser.number("--min-face-share", "S", share_, "The same for a share S of the cell's surface");
}

bool AnalysisOptions::any() const {
  return index_ || minkowski_ || inertia_ || cavity_ || area_ || share_;
}

void AnalysisOptions::check() const {
  if (area_.value_or(0) < 0) throw UsageError("--min-face-area must not be negative");
  if (share_.value_or(0) < 0 || share_.value_or(0) > 1)
    throw UsageError("--min-face-share must be from 0 to 1");
}

void AnalysisOptions::add_columns(detail::LabeledCells& diagram) const {
  const FaceThreshold threshold = {area_.value_or(0), share_.value_or(0)};
  if (area_ || share_) {
    const auto count = [&](const Cell& cell, std::int64_t* out) {
      *out = neighbor_count(cell, threshold);
    };
    diagram.add({"coordination", per_row<std::int64_t>(diagram, 1, count)});
  }
  if (index_) add_index_columns(diagram, threshold);
  if (minkowski_) {
    for (const int degree : {4, 6}) {
      const auto metric = [degree](const Cell& cell, double* out) {
        *out = minkowski_metric(cell, degree);
      };
      diagram.add({degree == 4 ? "q4" : "q6", per_row<double>(diagram, 1, metric)});
    }
  }
  if (inertia_) {
    const auto tensor = [](const Cell& cell, double* out) {
      const Eigen::Matrix3d inertia = inertia_tensor(cell);
      for (int k = 0; k < 3; ++k) {
        out[k] = inertia(k, k);
        out[3 + k] = inertia(k, (k + 1) % 3) + 0.0;  // no "-0"
      }
    };
    diagram.add({"inertia", per_row<double>(diagram, 6, tensor), 6});
  }
  if (cavity_) {
    const auto radius = [](const Cell& cell, double* out) { *out = cavity_radius(cell); };
    diagram.add({"cavity_radius", per_row<double>(diagram, 1, radius)});
  }
}

}  // namespace vorotide::cli
