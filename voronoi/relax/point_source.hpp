#pragma once

#include <cstdint>
#include <random>
#include <vector>
#include <vorotide/voronoi/relax/density.hpp>

namespace vorotide::detail {

/// Draws independent points of a domain, with a density of 1 / size^dimension.
///
/// It uses rejection sampling from blocks that cover the domain. Blocks are halved where they stick
/// out of the domain or the density varies, so a thin wall or a small fine zone costs little more
/// than a plain box.
class PointSource {
 public:
  /// Keeps references. Throws InputError for a domain that is infinite or has no room.
  PointSource(const Domain& domain, const Density& density, std::uint64_t seed);

  Point next();
  /// The integral of the density over the domain, estimated from the draws so far.
  double integral() const;

 private:
  /// A parallelepiped like the domain's box.
  struct Block {
    /// In units of the box's edges.
    Point low, extent;
    /// The facets of walls that may cross the block, and whether the surface of a solid may.
    std::vector<const Halfspace*> facets;
    bool meets_surface = false;
    /// The block's volume times `ceiling`, which is an estimated upper bound of the density in it.
    double weight = 0;
    double ceiling = 0;
    /// A guess at the part of the weight that is rejected.
    double waste = 0;
  };

  void find_box();
  void set_box(const Eigen::VectorXd& low, const Eigen::VectorXd& high);
  void cover();
  /// Fills in a block that has its own `low` and `extent`, but still the `facets` and
  /// `meets_surface` of its parent. Returns false if the block lies outside the domain.
  bool survey(Block& block) const;
  bool holds(const Block& block, const Point& point) const;
  Point place(const Point& fractions) const;
  /// A number in [0, 1), which is the same with every standard library.
  double random() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  const Domain& domain_;
  const Density& density_;
  std::mt19937_64 engine_;
  Point origin_;
  std::array<Point, 3> edges_;
  double box_volume_ = 0;
  std::vector<Block> blocks_;
  std::vector<double> weight_up_to_;
  std::uint64_t tried_ = 0, accepted_ = 0;
};

}  // namespace vorotide::detail
