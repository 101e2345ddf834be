#include <algorithm>
#include <cmath>
#include <utility>

#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/grains/grain_measures.hpp>
#include <vorotide/voronoi/grains/shaping.hpp>
#include <vorotide/voronoi/relax/sampling.hpp>
#include <vorotide/voronoi/relax/volumes.hpp>

// relax() fits the volumes exactly after every move, which takes many builds each time, and very
// many from a poor first guess. Here the target volumes start equal and grow apart gradually while
// the sites move. Each sweep costs one update, and fit_volumes() runs once, from close to its
// answer.
namespace vorotide::detail {
namespace {

class GrainShaper {
 public:
  GrainShaper(CellManager& cells, std::span<const double> volumes)
      : cells_(cells),
        dimension_(cells.domain().dimension()),
        final_(volumes),
        sites_(volumes.size()),
        weights_(volumes.size()) {
    measure();
  }

  /// Sets the targets in proportion to the final volumes raised to this power. The power 0 gives
  /// equal targets.
  void aim(double power) {
    targets_.resize(final_.size());
    double wanted = 0;
    double room = 0;
    for (std::size_t cell = 0; cell < final_.size(); ++cell) {
      wanted += targets_[cell] = std::pow(final_[cell], power);
      room += volumes_[cell];
    }
    for (double& target : targets_) target *= room / wanted;
  }

  /// Moves each site towards its centroid.
  void round_off() {
    sweep([&](std::size_t cell) -> Point { return centroids_[cell] - sites_[cell]; });
  }

  /// Moves each site along a random direction of its own, by about that share of its cell's size.
  void roughen(double share, std::uint64_t seed) {
    sweep([&](std::size_t cell) -> Point {
      Point direction = Point::Zero();
      for (int axis = 0; axis < dimension_; ++axis)
        direction[axis] =
            static_cast<double>(scrambled(~seed - 3 * cell - axis) >> 11) * 0x1p-52 - 1;
      return share * size(targets_[cell]) * direction;
    });
  }

  /// Changes only the weights.
  void resize() {
    sweep([](std::size_t) -> Point { return Point::Zero(); });
  }

  /// Repeats resize() until each volume is near its target, at most 20 times.
  void settle() {
    const auto is_near = [](double volume, double target) {
      return std::abs(volume - target) < 0.15 * target;
    };
    for (int made = 0; made < 20 && !std::ranges::equal(volumes_, targets_, is_near); ++made)
      resize();
  }

  double mean_sphericity(const Point& factors) const {
    std::vector<Point> normals;
    cells_.measure({.normal = normals});
    const double growth = factors.prod();
    double sum = 0;
    for (std::size_t cell = 0; cell < volumes_.size(); ++cell) {
      double surface = 0;
      for (std::int64_t face = offsets_[cell]; face < offsets_[cell + 1]; ++face)
        surface += areas_[face] * normals[face].cwiseQuotient(factors).norm();
      if (surface > 0) sum += sphericity_of(growth * volumes_[cell], growth * surface, dimension_);
    }
    return sum / static_cast<double>(volumes_.size());
  }

 private:
  void measure() {
    cells_.for_each([&](const Cell& cell) { sites_[cell.id()] = cell.site(); });
    cells_.measure({.volume = volumes_,
                    .centroid = centroids_,
                    .offsets = offsets_,
                    .neighbor = neighbors_,
                    .separation = separations_,
                    .area = areas_,
                    .face_centroid = face_centroids_});
  }

  /// Gives the cells these positions and the present weights, and measures them. If a weight is
  /// negative, one number is first added to all, which does not change the cells.
  void place(std::span<const Point> sites) {
    const double least = std::min(std::ranges::min(weights_), 0.0);
    Batch batch;
    for (std::size_t cell = 0; cell < sites.size(); ++cell) {
      const SiteId id(cell);
      const double radius = std::sqrt(weights_[cell] -= least);
      if (sites[cell] != sites_[cell]) batch.move(id, sites[cell]);
      if (radius != cells_[id].radius()) batch.set_radius(id, radius);
    }
    cells_.apply(batch);
    measure();
  }

  double size(double volume) const { return size_of_cell(volume, dimension_); }

  /// Moves the sites, and changes the weights so that the volumes come closer to their targets. No
  /// site leaves the domain.
  void sweep(const std::function<Point(std::size_t)>& wanted_step) {
    std::vector<Point> steps(sites_.size(), Point::Zero());
    const int axes = static_cast<int>(cells_.domain().periodic_axes());
    const bool has_walls = axes != (1 << dimension_) - 1;
    for_indices(steps.size(), 1024, [&](std::size_t cell) {
      const Point step = wanted_step(cell);
      if (!has_walls || cells_.locate(sites_[cell] + step)) steps[cell] = step;
    });
    const std::vector<double> changes = changes_of_weights(steps);
    std::vector<Point> sites = sites_;
    for (std::size_t cell = 0; cell < sites.size(); ++cell) {
      sites[cell] += steps[cell];
      weights_[cell] += changes[cell];
    }
    const double least = std::ranges::min(weights_);
    for (double& weight : weights_) weight -= least;
    place(sites);
    for (int tries = 0; tries < 2 && revive(); ++tries) continue;
  }

  /// The changes of the weights that bring the volumes near their targets when the sites take these
  /// steps. To first order, a face moves along its normal by the sum of the effects of its two
  /// sites' steps and weights. A few Gauss-Seidel rounds remove the local errors of the volumes.
  /// The remaining error varies so slowly in space that it does not matter for the shapes.
  std::vector<double> changes_of_weights(std::span<const Point> steps) const {
    const std::size_t count = steps.size();
    std::vector<double> stiffness(areas_.size()), lack(count), total(count), changes(count);
    for_indices(count, 1024, [&](std::size_t cell) {
      if (!(volumes_[cell] > 0)) return;
      // The width of a cell is about linear in its weight, but its volume is not. So the wanted
      // change is derived from the ratio of the widths.
      lack[cell] = dimension_ * volumes_[cell] *
                   (std::clamp(size(targets_[cell] / volumes_[cell]), 0.7, 2.0) - 1);
      for (std::int64_t face = offsets_[cell]; face < offsets_[cell + 1]; ++face) {
        if (neighbors_[face] < 0 || neighbors_[face] == static_cast<std::int64_t>(cell)) continue;
        const Point arm = face_centroids_[face] - sites_[cell];
        total[cell] += stiffness[face] = areas_[face] / (2 * separations_[face].norm());
        lack[cell] -=
            2 * stiffness[face] *
            (dot(arm, steps[cell]) - dot(arm - separations_[face], steps[neighbors_[face]]));
      }
    });
    for (int round = 0; round < 8; ++round) {
      for (std::size_t cell = 0; cell < count; ++cell) {
        double sum = lack[cell];
        for (std::int64_t face = offsets_[cell]; face < offsets_[cell + 1]; ++face) {
          if (neighbors_[face] >= 0) sum += stiffness[face] * changes[neighbors_[face]];
        }
        if (total[cell] > 0) changes[cell] = sum / total[cell];
      }
    }
    return changes;
  }

  /// Moves each site that has lost its cell to near a corner of the cell that now holds it, where
  /// it displaces the least, and gives it a weight to get a cell there. Returns whether there was
  /// such a site.
  bool revive() {
    std::vector<Point> sites = sites_;
    bool found = false;
    for (std::size_t cell = 0; cell < sites.size(); ++cell) {
      if (volumes_[cell] > 0) continue;
      const std::optional<SiteId> host = cells_.locate(sites_[cell]);
      if (!host) continue;
      found = true;
      const Point& centre = sites_[*host];
      const std::vector<Point> corners = cells_[*host].vertices();
      if (corners.empty()) continue;
      // The place is random, so that no two sites get the same one, and a site that fails again
      // tries another.
      const std::uint64_t chance = scrambled(++revivals_);
      const Point& corner = corners[chance % corners.size()];
      const double reach = (corner - centre).norm();
      const double depth = std::min(size(targets_[cell]), reach) / 8;
      const Point site = corner + (0.25 + static_cast<double>(chance >> 11) * 0x1p-54) * depth /
                                      reach * (centre - corner);
      if (cells_.locate(site)) sites[cell] = site;

      weights_[cell] = weights_[*host] - (sites[cell] - centre).squaredNorm() + 2 * reach * depth;
    }

    if (found) place(sites);
    return found;
  }

  CellManager& cells_;
  int dimension_;
  std::span<const double> final_;
  std::size_t revivals_ = 0;
  /// By cell.
  std::vector<Point> sites_, centroids_;
  std::vector<double> weights_, targets_, volumes_;
  std::vector<std::int64_t> offsets_;
  /// By face.
  std::vector<std::int64_t> neighbors_;
  std::vector<Point> separations_, face_centroids_;
  std::vector<double> areas_;
};

/// Lowers the mean sphericity to the goal by moving the sites off their centroids in small steps.
/// Once the goal is near, the secant through the last two steps gives the length of the next.
void lower_sphericity(GrainShaper& shaper, const Point& factors, const GrainOptions& options) {
  constexpr double longest_step = 0.06;
  double excess = shaper.mean_sphericity(factors) - options.sphericity;
  if (excess <= 0) return;
  double step = longest_step / 2;
  for (int made = 0; made < 12 && std::abs(excess) > 2e-4; ++made) {
    shaper.roughen(step, options.seed);
    shaper.settle();
    const double before =
        std::exchange(excess, shaper.mean_sphericity(factors) - options.sphericity);
    const double fall = (before - excess) / step;
    step = fall > 0 ? std::clamp(excess / fall, -longest_step, longest_step)
                    : std::copysign(longest_step, excess);
  }
}

}  // namespace

CellManager shape_grains(const Domain& domain, std::span<const double> volumes,
                         const Point& factors, const GrainOptions& options) {
  const auto tell = [&](std::string_view stage, double share) {
    if (options.progress) options.progress(stage, share);
  };
  tell("placing sites", 0);
  CellManager cells(domain, sample_poisson_disc(domain, volumes.size(), {.seed = options.seed}));
  GrainShaper shaper(cells, volumes);
  // The ratio of the largest volume to the smallest doubles with each sweep.
  const auto [least, most] = std::ranges::minmax(volumes);
  const int growing = 1 + static_cast<int>(std::log2(most / least));
  const int sweeps = growing + options.iterations;
  for (int made = 0; made < sweeps; ++made) {
    tell("shaping grains", made / static_cast<double>(sweeps));
    if (made >= growing && options.sphericity > 0 &&
        shaper.mean_sphericity(factors) >= options.sphericity)
      break;
    shaper.aim(std::min(1.0, (made + 1.0) / growing));
    shaper.round_off();
  }
  tell("fitting volumes", 0);
  shaper.settle();
  if (options.sphericity > 0) lower_sphericity(shaper, factors, options);
  fit_volumes(cells, volumes);
  return cells;
}

}  // namespace vorotide::detail
