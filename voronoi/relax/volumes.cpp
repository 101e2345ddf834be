#include <fmt/format.h>

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vorotide/voronoi/relax/outside_sites.hpp>
#include <vorotide/voronoi/relax/placement.hpp>
#include <vorotide/voronoi/relax/volumes.hpp>

// The volumes are the gradient of a convex function of the weights (the squared radii), and its
// Hessian is a graph Laplacian. Newton's method converges from any start without empty cells if
// each step is halved until no cell is nearly empty and the residual has fallen (Kitagawa, Merigot
// and Thibert).
namespace vorotide {
namespace {

constexpr double promised_error = 1e-6;
constexpr double wanted_error = 1e-8;

class VolumeSolver {
 public:
  VolumeSolver(CellManager& cells, std::span<const double> volumes, bool cut_to_balls)
      : cells_(cells),
        cut_to_balls_(cut_to_balls),
        ids_(cells.ids()),
        row_(cells.index_bound()),
        targets_(ids_.size()),
        weights_(ids_.size()) {
    for (std::size_t k = 0; k < ids_.size(); ++k) {
      row_[ids_[k]] = static_cast<int>(k);
      targets_[k] = volumes[ids_[k]];
      weights_[k] = std::pow(cells[ids_[k]].radius(), 2);
      if (!(targets_[k] > 0) || !std::isfinite(targets_[k])) {
        throw InputError(fmt::format("the volume for site {} is {}: it must be positive and finite",
                                     ids_[k].index(), targets_[k]));
      }
    }
  }

  VolumeFit solve() {
    start();
    const double least = std::min(volumes_.minCoeff(), targets_.minCoeff()) / 2;
    VolumeFit fit = {0, error()};
    // A step that had to be short is seldom followed by a full one.
    double length = 1;
    while (fit.error > wanted_error && fit.steps < 1000) {
      length = std::min(4 * length, 1.0);
      const bool has_moved = step(newton_direction(fit.error), least, length);
      fit.error = error();
      if (!has_moved) break;
      ++fit.steps;
    }
    if (!(fit.error <= promised_error)) {
      throw InputError(fmt::format(
          "the volumes cannot be reached: after {} Newton steps one is still off by {:.2g} of "
          "itself. They may differ too much, or the domain may be in separate parts",
          fit.steps, fit.error));
    }
    return fit;
  }

 private:
  void start() {
    measure();
    if (volumes_.minCoeff() <= 0) set_weights(first_weights());
    for (const SiteId id : ids_) {
      const Status status = cells_[id].status();
      if (status == Status::ok || (cut_to_balls_ && status == Status::unbounded)) continue;
      const bool has_remedy = status == Status::outside && !cells_.domain().has_outside_sites();
      throw InputError(fmt::format(
          "site {} cannot be given a volume: its status is '{}'{}", id.index(), to_string(status),
          has_remedy ? ". A domain with_outside_sites() would give it a cell" : ""));
    }
    if (!cut_to_balls_) {
      targets_ /= targets_.maxCoeff();
      targets_ *= volumes_.sum() / targets_.sum();
      return;
    }
    cells_.measure({.volume = by_index_});
    const double room = std::accumulate(by_index_.begin(), by_index_.end(), 0.0);
    if (!(targets_.sum() < room * (1 - 1e-9))) {
      throw InputError(
          fmt::format("the volumes add up to {}, which leaves no free surface in a domain of {}",
                      targets_.sum(), room));
    }
  }

  /// Weights with which every site has a cell, and with cut_to_balls_ a cell that meets its ball.
  Eigen::VectorXd first_weights() const {
    const bool in_2d = cells_.domain().dimension() == 2;
    const auto radius_of = [&](double volume) {
      return in_2d ? std::sqrt(volume / std::numbers::pi)
                   : std::cbrt(0.75 * volume / std::numbers::pi);
    };
    const double radius = radius_of(cut_to_balls_ ? targets_.mean() : 0);
    Eigen::VectorXd weights = Eigen::VectorXd::Constant(weights_.size(), radius * radius);
    if (!cells_.domain().has_outside_sites()) return weights;
    const double spacing = cut_to_balls_ ? radius : radius_of(volumes_.mean());
    const std::vector<double> reaching = detail::weights_to_reach_domain(cells_, spacing);
    for (int k = 0; k < weights.size(); ++k) weights[k] += reaching[ids_[k]];
    return weights;
  }

  void measure() {
    cells_.measure({.cut_to_balls = cut_to_balls_, .volume = by_index_});
    volumes_.resize(weights_.size());
    for (int k = 0; k < volumes_.size(); ++k) volumes_[k] = by_index_[ids_[k]];
  }

  void set_weights(const Eigen::VectorXd& weights) {
    // Adding one number to all weights changes the volumes only if the cells are cut to balls.
    weights_ = (weights.array() - (cut_to_balls_ ? 0 : weights.minCoeff())).max(0);
    Batch batch;
    for (std::size_t k = 0; k < ids_.size(); ++k) batch.set_radius(ids_[k], std::sqrt(weights_[k]));
    cells_.apply(batch);
    measure();
  }

  double error() const {
    return (volumes_ - targets_).cwiseQuotient(targets_).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  }
  double residual() const { return (volumes_ - targets_).stableNorm(); }

  /// The lower triangle of the Hessian. A change dw of a weight moves a face by dw / (2 d), where d
  /// is the distance between its sites, and a free surface by dw / (2 r), where r is the radius.
  Eigen::SparseMatrix<double> hessian() const {
    std::vector<std::int64_t> offsets, neighbors;
    std::vector<Point> separations;
    std::vector<double> areas, free_areas;
    cells_.measure({.each_face_once = true,
                    .cut_to_balls = cut_to_balls_,
                    .free_area = cut_to_balls_ ? free_areas : OutputArray<double>(),
                    .offsets = offsets,
                    .neighbor = neighbors,
                    .separation = separations,
                    .area = areas});
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(areas.size() + ids_.size());
    Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(weights_.size());
    for (const SiteId id : ids_) {
      if (cut_to_balls_) diagonal[row_[id]] += free_areas[id] / (2 * std::sqrt(weights_[row_[id]]));
      for (std::int64_t face = offsets[id]; face < offsets[id + 1]; ++face) {
        if (neighbors[face] < 0 || row_[neighbors[face]] == row_[id]) continue;
        const double stiffness = areas[face] / (2 * separations[face].norm());
        entries.emplace_back(row_[neighbors[face]], row_[id], -stiffness);
        diagonal[row_[id]] += stiffness;
        diagonal[row_[neighbors[face]]] += stiffness;
      }
    }
    // Without balls, adding one number to all weights changes nothing, so the matrix is singular. A
    // slightly larger diagonal makes it definite.
    for (int k = 0; k < diagonal.size(); ++k) entries.emplace_back(k, k, diagonal[k] * (1 + 1e-10));
    Eigen::SparseMatrix<double> matrix(diagonal.size(), diagonal.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  Eigen::VectorXd newton_direction(double error) const {
    const Eigen::SparseMatrix<double> matrix = hessian();
    Eigen::VectorXd lack = targets_ - volumes_;
    if (!cut_to_balls_) lack -= lack.sum() / targets_.sum() * targets_;
    // The right-hand side is scaled, because the solver squares its entries, which could overflow
    // or underflow.
    const double scale = lack.cwiseAbs().maxCoeff();
    Eigen::ConjugateGradient<Eigen::SparseMatrix<double>> solver(matrix);
    solver.setTolerance(std::clamp(error / 100, 1e-6, 1e-3));
    solver.setMaxIterations(10'000);
    return scale * solver.solve(lack / scale);
  }

  /// Halves `length` until the step is good. Returns false, with the old weights, if none is.
  bool step(const Eigen::VectorXd& direction, double least, double& length) {
    if (!direction.allFinite()) return false;
    const Eigen::VectorXd from = weights_;
    const double before = residual();
    // Close to the answer only rounding can spoil a full step.
    const double shortest = error() <= promised_error ? length : 1e-9;
    while (length >= shortest) {
      set_weights(from + length * direction);
      if (volumes_.minCoeff() >= least && residual() <= (1 - length / 2) * before) return true;
      length /= 2;
    }
    set_weights(from);
    return false;
  }

  CellManager& cells_;
  bool cut_to_balls_;
  std::vector<SiteId> ids_;
  std::vector<int> row_;
  Eigen::VectorXd targets_, weights_, volumes_;
  std::vector<double> by_index_;
};

}  // namespace

VolumeFit fit_volumes(CellManager& cells, std::span<const double> volumes) {
  return fit_volumes(cells, volumes, {});
}

VolumeFit fit_volumes(CellManager& cells, std::span<const double> volumes,
                      const FitOptions& options) {
  if (volumes.size() != cells.index_bound()) {
    throw InputError(
        fmt::format("there are {} volumes for {} sites", volumes.size(), cells.index_bound()));
  }
  if (cells.size() == 0) return {};
  VolumeSolver solver(cells, volumes, options.cut_to_balls);
  const detail::Placement before(cells);
  try {
    return solver.solve();
  } catch (...) {
    before.restore(cells);
    throw;
  }
}

}  // namespace vorotide
