#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/blocks.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {
namespace {

/// In sizes: how far a site of a lattice keeps from the surface, and from other kinds of sites.
constexpr double wall_distance = 0.97, site_distance = 0.62;

/// One lattice for each of a series of sizes. The series has all sizes that were asked for, and
/// steps between them. A place belongs to the lattice whose size is nearest to the size there.
class Lattices {
 public:
  Lattices(const Request& request, const Sizes& sizes) : request_(request) {
    constexpr double largest_step = 1.45;
    for (const double size : sizes.plateaus()) {
      const double last = sizes_.empty() ? size : sizes_.back();
      const int steps = static_cast<int>(std::ceil(std::log(size / last) / std::log(largest_step)));
      for (int step = 1; step < steps; ++step)
        sizes_.push_back(last * std::pow(size / last, static_cast<double>(step) / steps));
      sizes_.push_back(size);
    }
  }

  int level_of(double size) const {
    int level = 0;
    while (level + 1 < std::ssize(sizes_) && size * size > sizes_[level] * sizes_[level + 1])
      ++level;
    return level;
  }
  double size_of(int level) const { return sizes_[level]; }

  /// Visits the points of a lattice within a block. The lattice is body-centred cubic, or hexagonal
  /// in two dimensions. If there is a box, the period along each axis is stretched a little to fit
  /// it, so that the last sites stand a quarter of a period from the sides.
  template <class Visit>
  void for_each_point(int level, const Bounds& block, const Visit& visit) const {
    const Point wanted =
        sizes_[level] * (request_.dimension == 3 ? Point::Constant(std::cbrt(2.0))
                                                 : Point(std::sqrt(2 / std::sqrt(3.0)),
                                                         std::sqrt(2 * std::sqrt(3.0)), 1));
    const Point edges = request_.bounds.high - request_.bounds.low;
    Point period = edges.cwiseQuotient(Point(edges.cwiseQuotient(wanted).array().round().max(1)));
    if (!request_.has_box) period = wanted;
    for (const double phase : {0.25, 0.75}) {
      // A box that is thinner than a cell has all its sites in the middle.
      Point phases = Point::Constant(phase);
      for (int axis = 0; axis < 3; ++axis) {
        if (edges[axis] < 0.6 * wanted[axis]) phases[axis] = 0.5;
      }
      const auto index = [&](const Point& bound, int axis) {
        if (axis == request_.dimension) return long{&bound == &block.high};
        return static_cast<long>(std::ceil(
            (bound[axis] - request_.bounds.low[axis]) / period[axis] - phases[axis] - 1e-7));
      };
      for (long i = index(block.low, 0); i < index(block.high, 0); ++i) {
        for (long j = index(block.low, 1); j < index(block.high, 1); ++j) {
          for (long k = index(block.low, 2); k < index(block.high, 2); ++k)
            visit(request_.in_plane(request_.bounds.low +
                                    period.cwiseProduct(Point(i, j, k) + phases)));
        }
      }
    }
  }

 private:
  const Request& request_;
  std::vector<double> sizes_;
};

struct Block {
  Bounds bounds;
  Sizes::Range range;
  std::size_t cube;
};

/// The sites next to a side of the box that gets layers stand in one row, so that no cell has only
/// a small face there.
Point in_row_at_box(const Request& request, Point point, double size) {
  for (int side = 0; side < first_patch_tag; ++side) {
    const int axis = side / 2;
    if (!request.has_layers_on_box(side) ||
        request.bounds.high[axis] - request.bounds.low[axis] < 3 * size)
      continue;
    const double depth = point[axis] - request.side_level(side);
    if (std::abs(depth) < 1.1 * size)
      point[axis] += std::copysign(0.45 * size, depth) - 0.9 * depth;
  }
  return point;
}

void fill_block(const Request& request, const Sizes& sizes, const Zones& zones,
                const Lattices& lattices, const Block& block, std::vector<Site>& out) {
  const Cube& cube = zones.cubes()[block.cube];
  const int first = lattices.level_of(block.range.least);
  const int last = lattices.level_of(block.range.most);
  const Point edges = block.bounds.high - block.bounds.low;
  const Sizes::Range around = first == last ? sizes.over(block.bounds.low + edges / 2,
                                                         edges.norm() / 2 + 1.5 * block.range.most)
                                            : block.range;
  const bool is_uniform = lattices.level_of(around.least) == lattices.level_of(around.most);
  for (int level = first; level <= last; ++level) {
    const double size = lattices.size_of(level);
    lattices.for_each_point(level, block.bounds, [&](const Point& origin) {
      const Point point = in_row_at_box(request, origin, size);
      const double room = cube.clearance - (point - cube.middle).norm();
      const auto is_near = [&](double distance) {
        return room < distance && request.surface.is_within(point, distance);
      };
      if ((first != last && lattices.level_of(sizes.at(origin)) != level) ||
          is_near(wall_distance * size))
        return;
      const int chamber = chamber_in_cube(zones, block.cube, point);
      const bool is_regular =
          is_uniform && request.depth_in_bounds(point) > 1.5 * size && !is_near(3 * size);
      if (zones.is_meshed(chamber))
        out.push_back({point, size, chamber, is_regular ? Site::Kind::regular : Site::Kind::loose});
    });
  }
}

}  // namespace

void add_volume_sites(const Request& request, const Sizes& sizes, const Zones& zones,
                      Layout& layout) {
  const Lattices lattices(request, sizes);
  const std::vector<Block> blocks =
      collect<Block>(zones.cubes().size(), 128, [&](std::size_t cube, auto& out) {
        const auto is_whole = [&](const Bounds& block, const Sizes::Range& range) {
          const double cells = (block.high - block.low).maxCoeff() / range.least;
          return cells <= (range.least == range.most ? 8 : 3);
        };
        for_each_block(request, sizes, zones, cube, is_whole,
                       [&](const Bounds& block, const Sizes::Range& range) {
                         out.push_back({block, range, cube});
                       });
      });
  std::vector<Site> inner = collect<Site>(blocks.size(), 64, [&](std::size_t k, auto& out) {
    fill_block(request, sizes, zones, lattices, blocks[k], out);
  });

  // A site is dropped if it is too near a fixed site or a site of a finer lattice.
  std::vector<Site> rivals = layout.sites;
  std::ranges::copy_if(inner, std::back_inserter(rivals),
                       [](const Site& site) { return site.kind == Site::Kind::loose; });
  const BoxTree tree = tree_of_points(rivals, [](const Site& site) { return site.position; });
  const BoxTree pinned = tree_of_points(request.pinned, std::identity());
  for_indices(inner.size(), 1024, [&](std::size_t k) {
    Site& site = inner[k];
    pinned.within(site.position, 3 * site.size, [&](int) { site.kind = Site::Kind::loose; });
    if (site.kind == Site::Kind::regular) return;
    tree.within(site.position, site_distance * site.size, [&](int other) {
      const Site& rival = rivals[other];
      const bool is_finer = rival.size < site.size &&
                            (rival.position - site.position).norm() < site_distance * rival.size;
      if (rival.kind == Site::Kind::fixed || is_finer) site.chamber = Chambers::none;
    });
  });
  layout.sites.reserve(layout.sites.size() + inner.size() + zones.cubes().size() / 16);
  std::ranges::copy_if(inner, std::back_inserter(layout.sites),
                       [](const Site& site) { return site.chamber != Chambers::none; });

  // A few sites go outside the zones. Without them, the cells behind a curved wall would be long
  // needles that are slow to build.
  for (std::size_t k = 0; k < zones.cubes().size(); ++k) {
    const Cube& cube = zones.cubes()[k];
    if (zones.is_meshed(zones.of_cube(k)) || cube.clearance < std::max(cube.side, 2 * cube.size) ||
        scatter(k) > 0.3)
      continue;
    const Point shake(scatter(3 * k + 1) - 0.5, scatter(3 * k + 2) - 0.5, scatter(3 * k + 3) - 0.5);
    const Point position = request.in_plane(cube.middle + 0.3 * cube.side * shake);
    if (request.depth_in_bounds(position) > 0)
      layout.sites.push_back({position, cube.size, Chambers::none});
  }
}

}  // namespace vorotide::detail::mesher
