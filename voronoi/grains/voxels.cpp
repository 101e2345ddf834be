#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/domain/lattice.hpp>
#include <vorotide/voronoi/grains/voxels.hpp>

namespace vorotide::detail {
namespace {

/// Finds the cells of points that follow each other closely. From the cell of the last point, it
/// crosses a face that has the new point beyond it until there is no such face. Most points take no
/// step at all.
class CellWalk {
 public:
  /// Where a walk is: in a cell, or in the periodic image of it that has its site at `site`.
  struct Place {
    std::int64_t cell;
    Point site;
  };

  explicit CellWalk(const CellManager& cells) : cells_(cells), is_at_wall_(cells.index_bound()) {
    std::vector<int> walls;
    cells.measure(
        {.offsets = offsets_, .neighbor = neighbors_, .wall = walls, .separation = separations_});
    std::vector<double> weights(cells.index_bound());
    cells.for_each([&](const Cell& cell) { weights[cell.id()] = cell.radius() * cell.radius(); });
    // No point of the grid lies beyond the sides of an upright box.
    const int first_wall = cells.domain().has_box() && is_orthogonal(cells.domain()) ? 6 : 0;
    heights_.resize(walls.size());
    for_indices(weights.size(), 1024, [&](std::size_t cell) {
      for (std::int64_t face = offsets_[cell]; face < offsets_[cell + 1]; ++face) {
        if (walls[face] >= first_wall) is_at_wall_[cell] = 1;
        if (walls[face] >= 0) continue;
        heights_[face] =
            (separations_[face].squaredNorm() + weights[cell] - weights[neighbors_[face]]) / 2;
      }
    });
  }

  Place start(std::int64_t cell) const { return {cell, cells_[SiteId(cell)].site()}; }

  /// The cell that holds the point, or -1 outside the domain.
  std::int64_t find(const Point& point, Place& place) const {
    // Rounding could make the walk circle an edge for ever.
    constexpr int most_steps = 10'000;
    int steps = 0;
    while (steps < most_steps && step_towards(point, place)) ++steps;
    if (steps < most_steps && !is_at_wall_[place.cell]) return place.cell;
    // The point may be beyond the wall, and in a solid even in another cell on the far side of a
    // gap.
    const std::optional<SiteId> holder = cells_.locate(point);
    if (!holder) return -1;
    const auto cell = static_cast<std::int64_t>(holder->index());
    if (cell != place.cell) place = start(cell);
    return cell;
  }

 private:
  /// Crosses the face that the point is farthest beyond, and returns whether there was one. A wall
  /// has a zero separation and height, and so is never crossed.
  bool step_towards(const Point& point, Place& place) const {
    const Point offset = point - place.site;
    std::int64_t exit = -1;
    double farthest = 0;
    for (std::int64_t face = offsets_[place.cell]; face < offsets_[place.cell + 1]; ++face) {
      const double beyond = dot(offset, separations_[face]) - heights_[face];
      if (beyond <= farthest) continue;
      farthest = beyond;
      exit = face;
    }
    if (exit >= 0) place = {neighbors_[exit], place.site + separations_[exit]};
    return exit >= 0;
  }

  const CellManager& cells_;
  std::vector<std::int64_t> offsets_, neighbors_;
  std::vector<Point> separations_;
  /// By face: the dot product of its separation with the offset from the site to any of its points.
  std::vector<double> heights_;
  std::vector<std::uint8_t> is_at_wall_;
};

Bounds bounds_of_domain(const Domain& domain, const Mesh& mesh) {
  Bounds box = {domain.low(), domain.high()};
  if (const Solid* solid = domain.as_solid()) box = {solid->low(), solid->high()};
  if (fills_its_bounds(domain) || (domain.as_solid() && domain.walls().empty())) return box;
  Bounds filled;
  for (const Point& point : mesh.points) filled.stretch(point);
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.is_periodic(axis)) continue;
    filled.low[axis] = box.low[axis];
    filled.high[axis] = box.high[axis];
  }
  return filled;
}

}  // namespace

bool fills_its_bounds(const Domain& domain) {
  return domain.has_box() && is_orthogonal(domain) && domain.walls().empty() && !domain.as_solid();
}

void check_voxels(const Domain& domain, const std::array<std::int64_t, 3>& counts) {
  const auto [x, y, z] = counts;
  if (std::ranges::min(counts) < 1)
    throw InputError(fmt::format("a grid cannot have {} by {} by {} voxels", x, y, z));
  constexpr std::int64_t most_voxels = std::int64_t{1} << 30;
  if (x > most_voxels / y / z)
    throw LimitError(fmt::format("{} by {} by {} voxels are more than {}", x, y, z, most_voxels));
  if (domain.dimension() == 2 && z != 1)
    throw InputError(fmt::format("in two dimensions there is one layer of voxels, not {}", z));
  if (domain.periodic_axes() != Axes::none && !is_orthogonal(domain))
    throw InputError("voxels along the axes cannot repeat with a periodic box that is tilted");
}

Voxels voxel_grid(const Domain& domain, const Mesh& mesh,
                  const std::array<std::int64_t, 3>& counts) {
  check_voxels(domain, counts);
  const Bounds bounds = bounds_of_domain(domain, mesh);
  Voxels voxels = {.counts = counts, .origin = bounds.low};
  for (int axis = 0; axis < 3; ++axis)
    voxels.spacing[axis] =
        (bounds.high[axis] - bounds.low[axis]) / static_cast<double>(counts[axis]);
  if (domain.dimension() == 2) voxels.spacing[2] = voxels.spacing[0];
  return voxels;
}

void fill_voxels(Voxels& voxels, const CellManager& cells, const Point& factors) {
  const CellWalk walk(cells);
  const std::int64_t width = voxels.counts[0];
  const std::int64_t depth = voxels.counts[1];
  const std::int64_t rows = depth * voxels.counts[2];
  const auto coordinate = [&](int axis, std::int64_t index) {
    if (axis == cells.domain().dimension()) return 0.0;
    return (voxels.origin[axis] + (static_cast<double>(index) + 0.5) * voxels.spacing[axis]) /
           factors[axis];
  };
  const auto outside = static_cast<std::int64_t>(cells.size());
  voxels.grains.resize(rows * width);
  for_blocks(rows, 1 + 65536 / width, [&](std::int64_t begin, std::int64_t end) {
    CellWalk::Place place = walk.start(0);
    for (std::int64_t row = begin; row < end; ++row) {
      Point point(0, coordinate(1, row % depth), coordinate(2, row / depth));
      for (std::int64_t k = 0; k < width; ++k) {
        // Every other row goes backwards, and so begins where the last one has ended.
        const std::int64_t column = row % 2 == 0 ? k : width - 1 - k;
        point[0] = coordinate(0, column);
        const std::int64_t cell = walk.find(point, place);
        voxels.grains[row * width + column] = static_cast<std::int32_t>(cell < 0 ? outside : cell);
      }
    }
  });
}

}  // namespace vorotide::detail
