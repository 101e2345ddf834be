#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <vorotide/bench/cells/workload.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>

namespace vorotide::bench {

using testing::make_cloud;
using testing::unit_box;

void build_table(const Sizes& sizes) {
  fmt::print(
      "\nUniform sites to volumes and neighbours, in microseconds a cell\n\n"
      "| sites | box | ours | Voro++ | ratio | CGAL | ratio | two threads | speed-up |\n"
      "|---|---|---|---|---|---|---|---|---|\n");
  for (const int count : sizes) {
    const Cloud cloud = make_cloud("uniform", count);
    const std::vector<Coordinates> coordinates = to_coordinates(cloud.positions);
    const double cgal = best_seconds(repeats_for(count), [&] { cgal_cells(coordinates); });
    for (const Axes axes : {Axes::none, Axes::xyz}) {
      const double ours = our_seconds(unit_box(axes), cloud);
      const double two = our_seconds(unit_box(axes), cloud, 2);
      const double voropp = voropp_seconds(unit_box(axes), cloud);
      const double unit = 1e6 / count;
      fmt::print("| {} | {} | {:.2f} | {:.1f} | {:.1f}x | {:.1f} | {:.1f}x | {:.2f} | {:.2f}x |\n",
                 count, axes == Axes::none ? "walled" : "periodic", ours * unit, voropp * unit,
                 voropp / ours, cgal * unit, cgal / ours, two * unit, ours / two);
    }
  }
}

void family_table(const Sizes& sizes) {
  fmt::print(
      "\nOther inputs in a walled box, in microseconds a cell\n\n"
      "| sites | family | ours | over uniform | Voro++ | ratio |\n|---|---|---|---|---|---|\n");
  for (const int count : sizes) {
    double uniform = 0;
    for (const std::string family : {"uniform", "plummer", "mild_radii", "cubic", "fcc", "bcc"}) {
      const Cloud cloud = make_cloud(family, count);
      const double unit = 1e6 / static_cast<double>(cloud.positions.size());
      const double ours = our_seconds(unit_box(), cloud) * unit;
      if (family == "uniform") uniform = ours;
      fmt::print("| {} | {} | {:.2f} | {:.2f}x | ", cloud.positions.size(), family, ours,
                 ours / uniform);
      // On a cluster Voro++'s even grid makes it quadratic.
      if (family == "plummer" && count > 20'000) {
        fmt::print("not run | |\n");
      } else {
        const double voropp = voropp_seconds(unit_box(), cloud) * unit;
        fmt::print("{:.1f} | {:.1f}x |\n", voropp, voropp / ours);
      }
    }
  }
}

void scale_table(const Sizes& sizes) {
  fmt::print(
      "\nUniform periodic sites by number\n\n"
      "| sites | microseconds a cell | bytes a site | after a step |\n|---|---|---|---|\n");
  for (const int count : sizes) {
    std::vector<Point> points = make_cloud("uniform", count).positions;
    with_threads(1, [&] {
      const double before = heap_bytes();
      std::optional<CellManager> cells;
      const double time = seconds([&] { read_cells(cells.emplace(unit_box(Axes::xyz), points)); });
      const double built = heap_bytes() - before;
      testing::Random random(1);
      shake(points, 1e-4, random);
      cells->move_all(points);
      fmt::print("| {} | {:.2f} | {:.0f} | {:.0f} |\n", count, time * 1e6 / count, built / count,
                 (heap_bytes() - before) / count);
      return 0;
    });
  }
}

void mesh_table(const Sizes& sizes) {
  fmt::print(
      "\nMesh and .vtu of uniform sites, one thread, in microseconds a cell\n\n"
      "| sites | mesh | .vtu | Voro++ computing the cells | ratio |\n|---|---|---|---|---|\n");
  const auto path =
      std::filesystem::temp_directory_path() / fmt::format("vorotide-bench-{}.vtu", getpid());
  for (const int count : sizes) {
    const Cloud cloud = make_cloud("uniform", count);
    const CellManager cells(unit_box(), cloud.positions);
    Mesh mesh;
    const double meshing = with_threads(1, [&] { return seconds([&] { mesh = cells.mesh(); }); });
    const double writing = with_threads(1, [&] { return seconds([&] { write_vtu(path, mesh); }); });
    std::filesystem::remove(path);
    const double voropp = voropp_seconds(unit_box(), cloud);
    const double unit = 1e6 / count;
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.1f}x |\n", count, meshing * unit,
               writing * unit, voropp * unit, voropp / (meshing + writing));
  }
}

}  // namespace vorotide::bench
