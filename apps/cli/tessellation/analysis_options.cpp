#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/tessellation/analysis_options.hpp>
#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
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

constexpr std::array<const char*, 7> index_names = {"n3", "n4", "n5", "n6", "n7", "n8", "n9plus"};

void add_index_columns(detail::LabeledCells& diagram, const FaceThreshold& threshold) {
  const auto& names = index_names;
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

template <class Value>
const std::vector<Value>& values_named(const detail::LabeledCells& diagram, std::string_view name) {
  return std::get<std::vector<Value>>(find_array(diagram.arrays, name)->values);
}

void summarize_indices(const detail::LabeledCells& diagram, Report& report) {
  using Index = std::array<std::int64_t, index_names.size()>;
  std::array<const std::int64_t*, index_names.size()> columns{};
  for (std::size_t k = 0; k < columns.size(); ++k)
    columns[k] = values_named<std::int64_t>(diagram, index_names[k]).data();
  std::map<Index, std::size_t> counts;
  std::size_t cells = 0;
  for (std::size_t row = 0; row < diagram.sites.size(); ++row) {
    if (diagram.cells[diagram.sites[row]].status() != Status::ok) continue;
    Index index{};
    for (std::size_t k = 0; k < index.size(); ++k) index[k] = columns[k][row];
    ++counts[index];
    ++cells;
  }
  std::vector<std::pair<Index, std::size_t>> common(counts.begin(), counts.end());
  std::ranges::stable_sort(common, std::greater(), &std::pair<Index, std::size_t>::second);
  common.resize(std::min<std::size_t>(common.size(), 10));
  if (!common.empty()) report.say("the commonest Voronoi indices (n3,n4,n5,n6,...):");
  std::vector<Report> entries;
  for (const auto& [index, count] : common) {
    std::string text;
    for (std::size_t k = 0; k < index.size(); ++k) {
      if (k < 4 || std::any_of(index.begin() + k, index.end(), std::identity()))
        text += fmt::format("{}{}", k == 0 ? '(' : ',', index[k]);
    }
    report.say(fmt::format("  {:<18} {:5.1f}%  {}", text + ')', 100.0 * count / cells,
                           counted(count, "cell")));
    Report& entry = entries.emplace_back();
    entry.set("index", std::vector<double>(index.begin(), index.end()));
    entry.set("cells", count);
  }
  report.set("voronoi_indices", entries);
}

void summarize_hexatic(const detail::LabeledCells& diagram, Report& report) {
  const std::vector<double>& real = values_named<double>(diagram, "psi6_re");
  const std::vector<double>& imaginary = values_named<double>(diagram, "psi6_im");
  std::complex<double> sum = 0;
  double moduli = 0;
  double cells = 0;
  for (std::size_t row = 0; row < real.size(); ++row) {
    const Status status = diagram.cells[diagram.sites[row]].status();
    cells += status == Status::ok || status == Status::unbounded ? 1 : 0;
    sum += std::complex(real[row], imaginary[row]);
    moduli += std::hypot(real[row], imaginary[row]);
  }
  cells = std::max(cells, 1.0);
  report.say(fmt::format("hexatic order: |mean psi6| {:.6g}, mean |psi6| {:.6g}",
                         std::abs(sum) / cells, moduli / cells));
  Report order;
  order.set("global", std::abs(sum) / cells);
  order.set("local", moduli / cells);
  report.set("hexatic", order);
}

void summarize_balls(const detail::LabeledCells& diagram, Report& report) {
  const auto total = [&](const char* name) {
    detail::CarefulSum terms;
    for (const double value : values_named<double>(diagram, name)) terms += value;
    const auto sum = static_cast<double>(terms);
    report.set(name, sum);
    return sum;
  };
  const double volume = total("ball_volume");
  report.say(fmt::format("within the balls: volume {:.12g}, free area {:.12g}", volume,
                         total("free_area")));
}

/// Counts in decades[k] the edges whose length is from 10^-(k+1) to 10^-k of their cell's size, for
/// a sample of the cells. Edges shorter than `least` are left out. Returns the number of cells
/// sampled.
std::size_t count_edges_by_decade(const CellManager& cells, double least,
                                  std::array<std::size_t, 17>& decades) {
  const std::vector<SiteId> sites = cells.ids();
  std::size_t sampled = 0;
  for (std::size_t k = 0; k < sites.size(); k += sites.size() / 500 + 1) {
    const Cell cell = cells[sites[k]];
    if (cell.status() != Status::ok) continue;
    ++sampled;
    const double size = detail::size_of_cell(cell.volume(), cells.domain().dimension());
    for (const Face& face : cell.faces()) {
      const std::vector<Point> corners = face.vertices();
      for (std::size_t corner = 0; corner < corners.size(); ++corner) {
        const double length = (corners[corner] - corners[(corner + 1) % corners.size()]).norm();
        if (length >= least)
          ++decades[static_cast<int>(std::clamp(-std::log10(length / size), 0.0, 16.0))];
      }
    }
  }
  return sampled;
}

}  // namespace

void AnalysisOptions::declare(Parser& parser, bool has_probe) {
  parser.group("Analysis (further columns in .csv, .vtu, .pvd, .xyz and .dump)");
  parser.flag("--voronoi-index", index_, "n3 to n8, n9plus: the faces with that many edges");
  parser.flag("--minkowski", minkowski_, "q4, q6: the Minkowski structure metrics");
  parser.flag("--hexatic", hexatic_, "psi6_re, psi6_im: the complex hexatic order, in 2D");
  parser.flag("--inertia", inertia_, "inertia: the tensor about the centroid");
  parser.flag("--cavity-radius", cavity_, "cavity_radius: from the site to its farthest vertex");
  parser.number("--min-face-area", "A", area_,
                "coordination: the neighbours across faces of area A or more");
  parser.number(
      "--min-face-share", "S", share_,
      "coordination: the neighbours across faces with a share S or more of the cell's surface");
  parser.number("--min-edge-length", "L", edge_, "Shorter edges do not count in the Voronoi index");
  if (!has_probe) return;
  parser.number(
      "--probe", "P", probe_,
      "Add P to every radius. ball_volume, free_area: measures of the cell within its ball");
}

bool AnalysisOptions::any() const {
  return index_ || hexatic_ || minkowski_ || inertia_ || cavity_ || area_ || share_ || probe_;
}

void AnalysisOptions::check() const {
  if (probe_.value_or(0) < 0) throw UsageError("--probe must not be negative");
  if (edge_.value_or(0) < 0) throw UsageError("--min-edge-length must not be negative");
  if (edge_ && !index_) throw UsageError("--min-edge-length needs --voronoi-index");
  if (area_.value_or(0) < 0) throw UsageError("--min-face-area must not be negative");
  if (share_.value_or(0) < 0 || share_.value_or(0) > 1)
    throw UsageError("--min-face-share must be from 0 to 1");
}

void AnalysisOptions::add_columns(detail::LabeledCells& diagram) const {
  const FaceThreshold threshold = {area_.value_or(0), share_.value_or(0), edge_.value_or(0)};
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
  if (hexatic_) {
    if (diagram.cells.domain().dimension() != 2)
      throw InputError("--hexatic is for two dimensions; for flat sites add --dimension 2");
    const auto order = [&](const Cell& cell, std::complex<double>* out) {
      *out = bond_order(cell, 6, threshold);
    };
    std::vector<double> real;
    std::vector<double> imaginary;
    for (const std::complex<double> value : per_row<std::complex<double>>(diagram, 1, order)) {
      real.push_back(value.real());
      imaginary.push_back(value.imag());
    }
    diagram.add({"psi6_re", std::move(real)});
    diagram.add({"psi6_im", std::move(imaginary)});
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
  if (probe_) {
    std::vector<double> volumes;
    std::vector<double> areas;
    diagram.cells.measure(
        {.sites = diagram.sites, .cut_to_balls = true, .volume = volumes, .free_area = areas});
    diagram.add({"ball_volume", std::move(volumes)});
    diagram.add({"free_area", std::move(areas)});
  }
}

void AnalysisOptions::summarize(const detail::LabeledCells& diagram, Report& report) const {
  if (index_) summarize_indices(diagram, report);
  if (hexatic_) summarize_hexatic(diagram, report);
  if (probe_) summarize_balls(diagram, report);
}

// Rounding splits the vertices of a crystal where more than four cells meet. That makes many tiny
// edges and none a little longer, whereas in a liquid each decade has fewer than the one above it.
void AnalysisOptions::note_rounding(const CellManager& cells) const {
  if (!index_) return;
  std::array<std::size_t, 17> decades{};
  const std::size_t sampled = count_edges_by_decade(cells, edge_.value_or(0), decades);
  std::size_t shorter = std::reduce(decades.begin() + 2, decades.end());
  std::optional<int> gap;
  if (shorter > sampled / 2 + 1 && 50 * decades[1] < shorter) gap = 1;
  for (int decade = 2; decade + 1 < std::ssize(decades) && (!gap || decades[decade] == 0);
       ++decade) {
    shorter -= decades[decade];
    if (shorter > sampled / 2 + 1 && 50 * decades[decade] < shorter) gap = decade;
  }
  if (!gap) return;
  note(fmt::format(
      "the digits of the coordinates seem to limit the Voronoi index: many edges are far shorter "
      "than all others, as in a rounded crystal; --tolerance 3e-{} merges them",
      *gap + 1));
}

}  // namespace vorotide::cli
