#pragma once

#include <Eigen/Geometry>
#include <vorotide/tests/lib/cutting/mesh_audit.hpp>
#include <vorotide/tests/lib/decomposition/solids.hpp>

namespace vorotide::test {

/// Uniform in the solid's bounds, so some lie outside it.
inline std::vector<Point> sites_around(const Solid& solid, int count) {
  std::mt19937 random(count);
  std::vector<Point> sites(count);
  for (Point& site : sites) {
    site = solid.low() + random_point(random).cwiseProduct(solid.high() - solid.low());
  }
  return sites;
}

/// The points first + k * step along each axis, for k below `count`.
inline std::vector<Point> grid_sites(int count, double first, double step) {
  std::vector<Point> sites;
  for (int k = 0; k < count * count * count; ++k) {
    const Eigen::Vector3i at(k % count, k / count % count, k / count / count);
    sites.emplace_back(first + step * at.cast<double>().array());
  }
  return sites;
}

inline Point area_of_face(const Mesh& mesh, Mesh::Index face) {
  const auto ring = mesh.points_of(face);
  Point twice = Point::Zero();
  for (std::size_t k = 2; k < ring.size(); ++k) {
    const Point& apex = mesh.points[ring[0]];
    twice += cross(mesh.points[ring[k - 1]] - apex, mesh.points[ring[k]] - apex);
  }
  return twice / 2;
}

/// Each cell is a closed surface of simple polygons, with the volume that the mesh states.
inline void audit_pieces(const Mesh& mesh, double slack = 1e-11) {
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    std::vector<std::pair<Mesh::Index, Mesh::Index>> edges;
    std::vector<std::pair<Mesh::Index, Mesh::Index>> reversed;
    const Point origin = mean_of_face(mesh, mesh.faces_of(cell)[0]);
    double volume = 0;
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      const auto ring = mesh.points_of(face);
      ASSERT_EQ(std::set(ring.begin(), ring.end()).size(), ring.size());
      const bool owns = mesh.face_sides[face].owner == cell;
      for (std::size_t k = 0; k < ring.size(); ++k) {
        (owns ? edges : reversed).emplace_back(ring[k], ring[(k + 1) % ring.size()]);
        (owns ? reversed : edges).emplace_back(ring[(k + 1) % ring.size()], ring[k]);
      }
      volume += dot(mean_of_face(mesh, face) - origin, area_of_face(mesh, face)) / (owns ? 3 : -3);
    }
    std::ranges::sort(edges);
    std::ranges::sort(reversed);
    ASSERT_EQ(edges, reversed) << "cell " << cell;
    ASSERT_EQ(std::ranges::adjacent_find(edges), edges.end()) << "cell " << cell;
    ASSERT_GE(mesh.faces_of(cell).size(), 4);
    ASSERT_GT(volume, 0) << "cell " << cell;
    ASSERT_NEAR(column(mesh, "volume")[cell], volume, slack);
  }
}

/// The mesh fills the solid, and the faces with one cell are its patches and nothing else.
inline void audit_fill(const Mesh& mesh, const Solid& solid, double slack = 1e-10) {
  ASSERT_NO_FATAL_FAILURE(audit_pieces(mesh, slack));
  EXPECT_NEAR(sum_of(column(mesh, "volume")), solid.volume(), slack);
  std::vector<double> areas(solid.patch_names().size());
  for (std::size_t t = 0; t < solid.triangles().size(); ++t) {
    const auto [a, b, c] = solid.triangles()[t];
    const auto points = solid.points();
    areas[solid.patches()[t]] += cross(points[b] - points[a], points[c] - points[a]).norm() / 2;
  }
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    ASSERT_EQ(sides.neighbor == Mesh::none, sides.tag >= 6) << "face " << face;
    if (sides.tag < 6) continue;
    ASSERT_EQ(mesh.tag_names.at(sides.tag), solid.patch_names()[sides.tag - 6]);
    areas[sides.tag - 6] -= area_of_face(mesh, face).norm();
  }
  for (const double area : areas) EXPECT_NEAR(area, 0, 10 * slack);
}

/// A box of side 3 with a unit cavity, in which floats a cube of side 0.5.
inline Shell nested_boxes() {
  Shell shell;
  for (const double gap : {0.0, 1.0, 1.25}) {
    shell.add_box(Point::Constant(gap), Point::Constant(3 - gap));
  }
  return shell;
}

/// A plate with nine square holes.
inline Shell sieve() {
  return blocks(7, [](int x, int y, int z) { return z == 0 && (x % 2 == 0 || y % 2 == 0); });
}

}  // namespace vorotide::test
