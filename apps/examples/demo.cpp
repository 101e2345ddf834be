// A slab of foam stirred by two vortices: bubbles swirl, some pop and new ones appear.
//
//   example_demo FOLDER      writes FOLDER/demo.pvd for ParaView

#include <cmath>
#include <filesystem>
#include <iostream>
#include <numbers>
#include <random>
#include <vorotide/vorotide.hpp>

using namespace vorotide;

namespace {

/// Two vortices that fill the box, and turn faster towards its top.
Point flow(const Point& p) {
  const double speed = 0.4 + 0.6 * p.z();
  return speed * Point(std::sin(p.x()) * std::cos(p.y()), -std::cos(p.x()) * std::sin(p.y()), 0);
}

void animate(const std::filesystem::path& file) {
  constexpr int bubbles = 2000;
  constexpr int frames = 60;
  constexpr double step = 0.06;
  const Point size(2 * std::numbers::pi, std::numbers::pi, 1);

  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  const auto anywhere = [&]() -> Point {
    return Point{unit(random), unit(random), unit(random)}.cwiseProduct(size);
  };

  std::vector<Point> positions(bubbles);
  std::vector<double> dye(bubbles);
  for (int k = 0; k < bubbles; ++k) {
    positions[k] = anywhere();
    dye[k] = positions[k].y() / size.y();
  }
  CellManager cells(Domain::box(Point::Zero(), size), positions);

  PvdSeries series(file);
  for (int frame = 0; frame < frames; ++frame) {
    // The mesh has one cell for each site, by rising index, as ids() has.
    Mesh mesh = cells.mesh();
    std::vector<double> colors;
    for (const SiteId id : cells.ids()) colors.push_back(dye[id]);
    mesh.cell_arrays.push_back({"dye", colors});
    series.add(mesh, frame * step);

    // Drifting towards its centroid keeps each bubble round, and away from the walls.
    cells.for_each([&](const Cell& cell) {
      const Point start = (cell.site() + cell.centroid()) / 2;
      positions[cell.id()] = start + step * flow(start + step / 2 * flow(start));
    });
    cells.move_all(positions);

    // One bubble pops; a new one takes the dye of the place where it appears.
    cells.remove(*cells.locate(anywhere()));
    const Point place = anywhere();
    const double color = dye[*cells.locate(place)];
    const SiteId added = cells.insert(place).id;
    positions.resize(cells.index_bound());
    dye.resize(cells.index_bound());
    dye[added] = color;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: example_demo FOLDER\n";
    return 2;
  }
  try {
    const std::filesystem::path file = std::filesystem::path(argv[1]) / "demo.pvd";
    std::filesystem::create_directories(argv[1]);
    animate(file);
    std::cout << "Open " << file.string() << " in ParaView, colour by 'dye' and press Play.\n";
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
