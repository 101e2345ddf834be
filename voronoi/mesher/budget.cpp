#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <string>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/blocks.hpp>
#include <vorotide/voronoi/mesher/budget.hpp>

namespace vorotide::detail::mesher {
namespace {

/// The memory in use at the peak, when the Voronoi diagram and its mesh both exist. A wall face
/// costs extra because the mirror image of its site has a cell too.
constexpr double bytes_per_cell = 2000, bytes_per_wall_face = 2500;

double memory_bytes() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  // A container or a batch system may allow less than the machine has. Each line names a control
  // group as number:controllers:path, and the limit may be on any group above that one too.
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_version_1 = line.contains(":memory:");
    if (!is_version_1 && !line.starts_with("0::")) continue;
    std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (;; group.resize(group.rfind('/'))) {
      std::ifstream limit(is_version_1 ? "/sys/fs/cgroup/memory" + group + "/memory.limit_in_bytes"
                                       : "/sys/fs/cgroup" + group + "/memory.max");
      if (double allowed = 0; limit >> allowed) bytes = std::min(bytes, allowed);
      if (!group.contains('/')) break;
    }
  }
  return bytes;
}

template <class Term>
double sum_of(std::size_t count, std::size_t block, const Term& term) {
  std::vector<double> sums(count / block + 1);
  for_indices(count, block, [&](std::size_t k) { sums[k / block] += term(k); });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// Estimates the number of cells from one sample point in each block. Blocks that are smaller than
/// `least_side` are not divided.
double cells_by_volume(const Request& request, const Sizes& sizes, const Zones& zones,
                       double least_side) {
  return sum_of(zones.cubes().size(), 64, [&](std::size_t cube) {
    double cells = 0;
    std::uint64_t key = cube << 24;
    const auto is_whole = [&](const Bounds& block, const Sizes::Range& range) {
      return range.most < 2.2 * range.least || (block.high - block.low).maxCoeff() < least_side;
    };
    for_each_block(
        request, sizes, zones, cube, is_whole, [&](const Bounds& block, const Sizes::Range& range) {
          const Point edges = block.high - block.low;
          const Point spot = block.low + edges.cwiseProduct(Point(scatter(key), scatter(key + 1),
                                                                  scatter(key + 2)));
          key += 3;
          if (!zones.is_meshed(chamber_in_cube(zones, cube, spot))) return;
          const double size = range.least == range.most ? range.least : sizes.at(spot);
          cells +=
              edges[0] * edges[1] * (request.dimension == 3 ? edges[2] : 1) / request.measure(size);
        });
    return cells;
  });
}

/// Estimates the sum of `weight(probe, size)` over all wall faces, from a sample of the probes.
/// With `in_closed_gaps` the sum is over the wall faces that the closed gaps would have instead.
template <class Weight>
double sum_over_walls(const Request& request, const Sizes& sizes, const Zones& zones,
                      bool in_closed_gaps, const Weight& weight) {
  constexpr std::size_t stride = 5;
  return sum_of(zones.probes().size() / stride, 256, [&](std::size_t k) {
    const Probe& probe = zones.probes()[stride * k];
    if (!(in_closed_gaps ? zones.is_too_narrow(stride * k)
                         : zones.is_meshed(zones.of_probe(stride * k))))
      return 0.0;
    const double size = sizes.at_wall(probe.foot, request.tag_of(probe.triangle));
    return stride / feet_per_face * request.measure(probe.size / size, 1) * weight(probe, size);
  });
}

}  // namespace

CellCount expected_cells(const Request& request, const Sizes& sizes, const Zones& zones) {
  // A gap is seen from both of its walls, so each wall counts half of the cells.
  const auto lack = [](const Probe& probe, double size) {
    return std::max(0.0, 1 - probe.gap / size) / 2;
  };
  const auto all = [](const Probe& probe, double size) {
    return std::max(1.0, probe.gap / size) / 2;
  };
  return {cells_by_volume(request, sizes, zones, 0),
          sum_over_walls(request, sizes, zones, false, lack),
          sum_over_walls(request, sizes, zones, true, all)};
}

double expected_layer_cells(const Request& request, const Sizes& sizes, const Zones& zones) {
  if (request.options.layers.count == 0) return 0;
  double faces = sum_over_walls(request, sizes, zones, false, [&](const Probe& probe, double) {
    return request.is_layered[request.tag_of(probe.triangle)] ? 1 : 0;
  });
  for (int tag = 0; tag < 2 * request.dimension && request.has_box; ++tag) {
    const Point counts =
        ((request.bounds.high - request.bounds.low) / sizes.of_patch(tag)).cwiseMax(1);
    if (request.is_layered[tag]) faces += counts.prod() / counts[tag / 2];
  }
  return faces * request.options.layers.count;
}

double expected_wall_faces(const Request& request, const Sizes& sizes, const Zones& zones) {
  return sum_over_walls(request, sizes, zones, false, [](const Probe&, double) { return 1; });
}

void check_memory(double cells, double wall_faces) {
  constexpr double most_cells = 2e8;
  const double bytes = memory_bytes();
  const double needed = cells * bytes_per_cell + wall_faces * bytes_per_wall_face;
  if (needed > bytes) {
    throw LimitError(
        fmt::format("these sizes give about {:.2g} cells, which need {:.3g} GB, and there are "
                    "{:.3g} GB; give larger sizes",
                    cells, needed / 1e9, bytes / 1e9));
  }
  if (cells > most_cells)
    throw LimitError(fmt::format("these sizes give about {:.2g} cells, and the limit is {:g}",
                                 cells, most_cells));
}

void check_memory_roughly(const Request& request, const Sizes& sizes) {
  const Point edges = request.bounds.high - request.bounds.low;
  const double finest = sizes.plateaus()[0];
  if (request.measure(edges.maxCoeff() / finest) * bytes_per_cell < memory_bytes()) return;

  // Finding the zones takes memory in proportion to the area of all triangles, whether they bound
  // cells or not.
  double area = 0;
  double wall_faces = 0;
  for (int triangle = 0; triangle < request.surface.size(); ++triangle) {
    const auto [a, b, c] = request.surface.corners(triangle);
    if (request.depth_in_bounds(request.in_plane((a + b + c) / 3)) < 0) continue;
    const double part =
        cross(b - a, c - a).norm() / (request.dimension == 3 ? 2 : 4 * request.options.size);
    area += part;
    wall_faces += part / request.measure(sizes.of_patch(request.tag_of(triangle)), 1);
  }
  constexpr double coarse_faces = 3000;
  const double coarse_size =
      request.dimension == 3 ? std::sqrt(area / coarse_faces) : area / coarse_faces;
  const Zones coarse(request, sizes, coarse_size);
  const double cells = cells_by_volume(request, sizes, coarse,
                                       coarse_size > 0 ? coarse_size / 4 : edges.maxCoeff() / 256);
  // The coarse estimate may be off by a factor of two.
  if (cells * bytes_per_cell > 2 * memory_bytes()) check_memory(cells);
  check_memory(wall_faces, wall_faces);
}

}  // namespace vorotide::detail::mesher
