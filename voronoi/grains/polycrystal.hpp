#pragma once

#include <array>
#include <memory>
#include <span>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/grains/grain_options.hpp>

namespace vorotide {

namespace detail {
struct StoredPolycrystal;
}

/// One grain as it is in the mesh, with all its pieces.
struct Grain {
  /// An index into Polycrystal::phases().
  int phase = 0;
  Orientation orientation;
  double asked_volume = 0;
  double volume = 0;
  double surface_area = 0;
  double diameter = 0;
  double sphericity = 0;
  /// In a periodic box this is the centroid of the whole grain, before it is cut to flat sides.
  Point centroid = Point::Zero();
  /// The other grains with which it shares a face, in rising order.
  std::vector<std::int64_t> neighbors;
};

/// The statistics of one phase or of all grains, as they were asked for and as they were reached.
struct GrainStatistics {
  struct Figures {
    /// The share of the domain's volume.
    double share = 0;
    /// The mean diameter of the grains.
    double diameter = 0;
    /// The standard deviation of the diameters over their mean.
    double diameter_spread = 0;
    /// The mean sphericity. In `asked` it is 0 if none was asked for.
    double sphericity = 0;
  };

  /// The name of the phase. It is empty for all grains together.
  std::string name;
  std::size_t count = 0;
  Figures asked, reached;
  /// The standard deviation of the sphericities.
  double sphericity_deviation = 0;
  /// The largest error of a grain's volume, as a share of that asked for.
  double volume_error = 0;
};

/// A grid along the axes.
struct Voxels {
  std::array<std::int64_t, 3> counts = {0, 0, 0};
  /// The low corner of the grid.
  Point origin = Point::Zero();
  /// The lengths of a voxel's edges.
  Point spacing = Point::Zero();
  /// The grain that holds the centre of each voxel, with x running fastest and z slowest. Outside
  /// the domain it is the number of grains.
  std::vector<std::int32_t> grains;
};

/// Grains of given sizes that fill a domain: the cells of a power diagram, perhaps stretched. Their
/// ids count from 0. A polycrystal never changes and is thread-safe, and copies share their data.
class Polycrystal {
 public:
  /// The same options give the same grains, with any number of threads. Each volume is met to 1e-6
  /// before short edges are collapsed.
  ///
  /// Throws InputError for a bad option, an infinite domain or volumes that cannot be reached, as
  /// in a solid of separate parts. Throws LimitError for over `most_grains`, and if one volume is
  /// over 1e12 times another.
  Polycrystal(const Domain& domain, const GrainOptions& options);

  const Domain& domain() const;
  /// The grains, indexed by their ids.
  std::span<const Grain> grains() const;
  std::span<const GrainStatistics> phases() const;
  /// The statistics of all grains together.
  const GrainStatistics& statistics() const;

  /// A cell for each grain, or with flat sides and in a solid for each piece of one. Beside the
  /// arrays of CellManager::mesh() it has `phase`, `euler_bunge` and `quaternion`, and unless the
  /// grains are stretched, `radius`. A face in a flat side has both the side's tag and a twin.
  const Mesh& mesh() const;

  /// The numbers of short edges and the length of the shortest, as in Regularized. All are zero if
  /// no edges were to be collapsed.
  struct Edges {
    std::size_t short_before = 0, short_left = 0;
    double shortest = 0;
  };
  const Edges& edges() const;

  /// A grid over the bounds of the domain, with the grains as they were before any edge was
  /// collapsed. In two dimensions it has one layer, as thick as a voxel is long along x.
  ///
  /// Throws InputError for a count that is not positive, more than one layer in two dimensions or a
  /// periodic box that is tilted, and LimitError for over 2^30 voxels.
  Voxels voxels(const std::array<std::int64_t, 3>& counts) const;

 private:
  friend detail::StoredPolycrystal;
  struct State;
  explicit Polycrystal(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

}  // namespace vorotide
