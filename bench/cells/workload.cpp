#include <malloc.h>
#include <tbb/task_arena.h>

#include <vorotide/bench/cells/workload.hpp>
#include <vorotide/tests/voronoi/voropp.hpp>

namespace vorotide::bench {
namespace {

/// Keeps the compiler from dropping the reads.
thread_local volatile double sink = 0;

}  // namespace

double with_threads(int threads, const std::function<double()>& work) {
  return tbb::task_arena(threads).execute(work);
}

void read_cells(const CellManager& cells) {
  cells.for_each([](const Cell& cell) {
    sink = cell.volume() + static_cast<double>(cell.neighbors().size());
  });
}

double our_seconds(const Domain& domain, const Cloud& cloud, int threads) {
  return with_threads(threads, [&] {
    double best = INFINITY;
    for (int run = 0; run < repeats_for(cloud.positions.size()); ++run) {
      std::optional<CellManager> cells;
      best = std::min(
          best, seconds([&] { read_cells(cells.emplace(domain, cloud.positions, cloud.radii)); }));
    }
    return best;
  });
}

double voropp_seconds(const Domain& domain, const Cloud& cloud) {
  return best_seconds(repeats_for(cloud.positions.size()), [&] {
    testing::for_each_voropp_cell(domain, cloud,
                                  [](int, double volume, const std::vector<int>& neighbors) {
                                    sink = volume + static_cast<double>(neighbors.size());
                                  });
  });
}

std::vector<Coordinates> to_coordinates(std::span<const Point> points) {
  std::vector<Coordinates> coordinates;
  coordinates.reserve(points.size());
  for (const Point& point : points) coordinates.push_back({point[0], point[1], point[2]});
  return coordinates;
}

void shake(std::vector<Point>& points, double step, testing::Random& random) {
  const double deviation = step / std::cbrt(static_cast<double>(points.size()));
  for (Point& point : points) point += deviation * random.gaussian();
}

double heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace vorotide::bench
