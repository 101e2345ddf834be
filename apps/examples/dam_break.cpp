// A column of water collapses in a tank, in two dimensions.
//
// Each particle has a fixed volume of water: its power cell, cut to a disc. After every step the
// radii are fitted again, so the water is incompressible and the discs form its free surface. A
// spring pulls each particle to the centroid of its water, which is how pressure acts. This is the
// scheme of Gallouet and Merigot.
//
//   example_dam_break [PARTICLES_ACROSS [FILE.csv]]
//
// Prints a row for every tenth of a second. The file gets the particles at those times.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>
#include <vorotide/vorotide.hpp>

using namespace vorotide;

int main(int argc, char** argv) try {
  constexpr double gravity = 9.81;
  constexpr double friction = 1.5;
  constexpr double column_width = 0.4;
  const int across = argc > 1 ? std::stoi(argv[1]) : 10;
  std::ofstream particles;
  particles.exceptions(std::ios::failbit | std::ios::badbit);
  if (argc > 2) particles.open(argv[2]);
  if (particles.is_open()) particles << "time,x,y,radius,pressure,speed\n";

  const double spacing = column_width / across;
  std::vector<Point> positions;
  for (int row = 0; row < 2 * across; ++row) {
    for (int column = 0; column < across; ++column)
      positions.emplace_back((column + 0.4 + 0.2 * (row % 2)) * spacing, (row + 0.5) * spacing, 0);
  }
  std::vector<Point> velocities(positions.size(), Point::Zero());
  const std::vector<double> volumes(positions.size(), spacing * spacing);
  // A fast particle may overshoot a wall, while its water stays in the tank.
  CellManager cells(Domain::rectangle({0, 0}, {1.6, 1.6}).with_outside_sites(), positions);

  // Under gravity the springs sag by a tenth of the spacing. A time step is a small fraction of
  // their period of oscillation.
  const double stiffness = gravity / (0.1 * spacing);
  const int steps_a_row = static_cast<int>(std::ceil(0.1 * std::sqrt(stiffness) / 0.3));
  const double step = 0.1 / steps_a_row;

  std::puts("time,volume,front,mean_height,mean_pressure");
  std::vector<double> water;
  std::vector<Point> centroids;
  for (int count = 0; count <= 50 * steps_a_row; ++count) {
    fit_volumes(cells, volumes, {.cut_to_balls = true});
    cells.measure({.cut_to_balls = true, .volume = water, .centroid = centroids});

    if (count % steps_a_row == 0) {
      double volume = 0, front = 0, height = 0, mean_pressure = 0;
      for (const SiteId id : cells.ids()) {
        const double radius = cells[id].radius();
        // For water of unit density.
        const double pressure = stiffness * radius * radius / 2;
        volume += water[id];
        front = std::max(front, centroids[id][0]);
        height += water[id] * centroids[id][1];
        mean_pressure += water[id] * pressure;
        if (!particles.is_open()) continue;
        particles << count * step << ',' << positions[id][0] << ',' << positions[id][1] << ','
                  << radius << ',' << pressure << ',' << velocities[id].norm() << '\n';
      }
      std::printf("%.1f,%.10f,%.5f,%.5f,%.5f\n", count * step, volume, front, height / volume,
                  mean_pressure / volume);
    }

    for (const SiteId id : cells.ids()) {
      const Point pull = stiffness * (centroids[id] - positions[id]);
      velocities[id] += step * (pull - friction * velocities[id] - gravity * Point::UnitY());
      positions[id] += step * velocities[id];
    }
    cells.move_all(positions);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
