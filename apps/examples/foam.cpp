// A dry foam lowers its surface energy, and its bubbles become Kelvin's truncated octahedra.
//
// The energy is the area of all cells, plus a penalty for each volume that differs from 1. The
// sites and their weights slide down its gradient, which one call gives.
//
//   example_foam [FILE.pvd]
//
// Prints the mean surface area of a bubble. With flat faces, Kelvin's cell has 5.3147.

#include <cmath>
#include <cstdio>
#include <numeric>
#include <optional>
#include <random>
#include <vector>
#include <vorotide/vorotide.hpp>

using namespace vorotide;

int main(int argc, char** argv) try {
  constexpr int side = 4;
  constexpr double stiffness = 4;
  constexpr double step = 0.01;
  std::optional<PvdSeries> series;
  if (argc > 1) series.emplace(argv[1]);

  // The sites start on a body-centred lattice, displaced so far that hardly any cell has the faces
  // of Kelvin's cell.
  const double cube = std::cbrt(2.0);
  std::mt19937 engine(1);
  const auto shake = [&] {
    return 0.7 * (static_cast<double>(engine()) / std::mt19937::max() - 0.5);
  };
  std::vector<Point> positions;
  for (int k = 0; k < 2 * side * side * side; ++k) {
    const Shift corner = {k / 2 % side, k / 2 / side % side, k / 2 / side / side};
    Point& position = positions.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      position[axis] = cube * (corner[axis] + 0.5 * (k % 2)) + shake();
  }
  const std::vector<double> ones(positions.size(), 1);
  const Domain box = Domain::box(Point::Zero(), Point::Constant(side * cube)).periodic(Axes::xyz);
  CellManager cells(box, positions, ones);

  std::puts("iteration,surface_area,faces,volume_error");
  std::vector<double> volumes, areas;
  std::vector<double> pressures(positions.size());
  for (int iteration = 0; iteration <= 1000; ++iteration) {
    const std::size_t faces = cells.measure({.volume = volumes, .surface_area = areas});
    double error = 0;
    for (const SiteId id : cells.ids()) {
      pressures[id] = stiffness * (volumes[id] - 1);
      error = std::max(error, std::abs(volumes[id] - 1));
    }
    if (iteration % 50 == 0) {
      const auto count = static_cast<double>(cells.size());
      std::printf("%d,%.8f,%.3f,%.2g\n", iteration, std::reduce(areas.begin(), areas.end()) / count,
                  static_cast<double>(faces) / count, error);
      if (series) series->add(cells.mesh(), iteration);
    }

    const Gradient gradient = cells.gradient({.volume = pressures, .surface_area = ones});
    Batch batch;
    for (const SiteId id : cells.ids()) {
      const Cell cell = cells[id];
      batch.move(id, cell.site() - 4 * step * gradient.position[id]);
      batch.set_radius(id, std::sqrt(cell.radius() * cell.radius() - step * gradient.weight[id]));
    }
    cells.apply(batch);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
