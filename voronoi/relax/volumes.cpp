#include <fmt/core.h>

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>
#include <cmath>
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
  VolumeSolver(CellManager& cells, std::span<const double> volumes)
      : cells_(cells),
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
    if (volumes_.minCoeff() <= 0) set_weights(Eigen::VectorXd::Zero(weights_.size()));
    for (const SiteId id : ids_) {
      const Status status = cells_[id].status();
      if (status == Status::ok) continue;
      throw InputError(fmt::format("site {} cannot be given a volume: its status is '{}'",
                                   id.index(), to_string(status)));
    }
    targets_ /= targets_.maxCoeff();
    targets_ *= volumes_.sum() / targets_.sum();
  }

  void measure() {
    volumes_.resize(weights_.size());
    cells_.for_each([&](const Cell& cell) { volumes_[row_[cell.id()]] = cell.volume(); });
  }

  void set_weights(const Eigen::VectorXd& weights) {
    weights_ = weights.array() - weights.minCoeff();
    Batch batch;
    for (std::size_t k = 0; k < ids_.size(); ++k) batch.set_radius(ids_[k], std::sqrt(weights_[k]));
    cells_.apply(batch);
    measure();
  }

  double error() const {
    return (volumes_ - targets_).cwiseQuotient(targets_).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  }
  double residual() const { return (volumes_ - targets_).stableNorm(); }

  /// The lower triangle. A face moves by half the change of a weight over the sites' distance.
  Eigen::SparseMatrix<double> hessian() const {
    std::vector<std::vector<Eigen::Triplet<double>>> rows(ids_.size());
    cells_.for_each([&](const Cell& cell) {
      const int row = row_[cell.id()];
      for (const Face& face : cell.faces()) {
        if (face.is_wall() || row_[face.neighbor()] >= row) continue;
        rows[row].emplace_back(row, row_[face.neighbor()],
                               -face.area() / (2 * face.separation().norm()));
      }
    });
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(weights_.size());
    for (const auto& row : rows) {
      for (const Eigen::Triplet<double>& entry : row) {
        entries.push_back(entry);
        diagonal[entry.row()] -= entry.value();
        diagonal[entry.col()] -= entry.value();
      }
    }
    // Adding one number to all weights changes nothing, so the matrix is singular without this.
    for (int k = 0; k < diagonal.size(); ++k) entries.emplace_back(k, k, diagonal[k] * (1 + 1e-10));
    Eigen::SparseMatrix<double> matrix(diagonal.size(), diagonal.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  Eigen::VectorXd newton_direction(double error) const {
    const Eigen::SparseMatrix<double> matrix = hessian();
    Eigen::VectorXd lack = targets_ - volumes_;
    lack -= lack.sum() / targets_.sum() * targets_;
    // The solver squares the entries.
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
  std::vector<SiteId> ids_;
  std::vector<int> row_;
  Eigen::VectorXd targets_, weights_, volumes_;
};

}  // namespace

VolumeFit fit_volumes(CellManager& cells, std::span<const double> volumes) {
  if (volumes.size() != cells.index_bound()) {
    throw InputError(
        fmt::format("there are {} volumes for {} sites", volumes.size(), cells.index_bound()));
  }
  if (cells.size() == 0) return {};
  VolumeSolver solver(cells, volumes);
  const detail::Placement before(cells);
  try {
    return solver.solve();
  } catch (...) {
    before.restore(cells);
    throw;
  }
}

}  // namespace vorotide
