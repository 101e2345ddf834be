// Heat spreads among drifting particles, by finite volumes on their Voronoi cells.
//
//   mpirun -n 4 example_mpi_diffusion

#include <cmath>
#include <cstdio>
#include <numbers>
#include <vorotide/mpi.hpp>

namespace {

using namespace vorotide;

constexpr int side = 12;
constexpr double wave = 2 * std::numbers::pi;

double sum_over_ranks(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

void diffuse(int rank, int ranks) {
  // Each rank takes a slab of a perturbed grid.
  constexpr int count = side * side * side;
  std::vector<std::int64_t> ids;
  std::vector<Point> positions;
  for (int id = count * rank / ranks; id < count * (rank + 1) / ranks; ++id) {
    const Shift node = {id / (side * side), id / side % side, id % side};
    const Point shake(std::sin(1.1 * id), std::sin(2.3 * id), std::sin(3.7 * id));
    ids.push_back(id);
    positions.emplace_back((Point(node[0], node[1], node[2]) + 0.2 * shake) / side);
  }
  const Domain box = Domain::box({0, 0, 0}, {1, 1, 1}).periodic(Axes::xyz);
  DistributedCells cells(MPI_COMM_WORLD, box, {ids, positions});

  std::vector<double> heat(cells.size());
  for (std::size_t row = 0; row < cells.size(); ++row)
    heat[row] = (1 + std::cos(wave * positions[row].x())) * cells[row].volume();

  constexpr int steps = 25;
  constexpr double dt = 4e-4;
  for (int step = 0; step < steps; ++step) {
    std::vector<double> temperature(cells.size() + cells.ghost_count());
    for (std::size_t row = 0; row < cells.size(); ++row)
      temperature[row] = heat[row] / cells[row].volume();
    cells.exchange(temperature);
    cells.for_each([&](std::size_t row, const Cell& cell) {
      for (const Face& face : cell.faces()) {
        const double beyond = temperature[cells.neighbor(face.neighbor()).row];
        heat[row] += dt * face.area() * (beyond - temperature[row]) / face.separation().norm();
      }
    });
    for (Point& position : positions) position.y() += dt * std::sin(wave * position.z());
    cells.move_all(positions);
  }

  double total = 0;
  double amplitude = 0;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    total += heat[row];
    amplitude += 2 * heat[row] * std::cos(wave * positions[row].x());
  }
  total = sum_over_ranks(total);
  amplitude = sum_over_ranks(amplitude);
  if (rank > 0) return;
  std::printf("heat %.9f, amplitude %.9f (exact %.3f)\n", total, amplitude,
              std::exp(-wave * wave * steps * dt));
}

}  // namespace

int main(int argc, char** argv) {
  int support = 0;
  int rank = 0;
  int ranks = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  diffuse(rank, ranks);
  MPI_Finalize();
}
