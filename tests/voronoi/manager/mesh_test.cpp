#include <gtest/gtest.h>

#include <map>
#include <set>
#include <vorotide/tests/voronoi/families.hpp>

namespace vorotide::testing {
namespace {

using Index = Mesh::Index;

/// Checks that a cell is a closed surface and returns the volume, or in 2D the area, inside it.
double enclosed_by(const Mesh& mesh, Index cell) {
  std::map<std::pair<Index, Index>, int> edges;
  std::map<Index, int> ends;
  const Point origin = mesh.points[mesh.points_of(mesh.faces_of(cell)[0])[0]];
  double volume = 0;
  for (const Index face : mesh.faces_of(cell)) {
    std::vector<Index> ring(mesh.points_of(face).begin(), mesh.points_of(face).end());
    EXPECT_EQ(std::set(ring.begin(), ring.end()).size(), ring.size());
    if (mesh.face_sides[face].owner != cell) {
      EXPECT_EQ(mesh.face_sides[face].neighbor, cell);
      std::ranges::reverse(ring);
    }
    const auto at = [&](std::size_t k) {
      return Point(mesh.points[ring[k % ring.size()]] - origin);
    };
    if (mesh.dimension == 2) {
      ++ends[ring[0]];
      --ends[ring[1]];
      volume += cross(at(0), at(1))[2] / 2;
      continue;
    }
    for (std::size_t k = 0; k < ring.size(); ++k) {
      ++edges[{ring[k], ring[(k + 1) % ring.size()]}];
      volume += dot(at(0), cross(at(k), at(k + 1))) / 6;
    }
  }
  for (const auto& [edge, count] : edges)
    EXPECT_TRUE(count == 1 && edges.contains({edge.second, edge.first}));
  for (const auto& [point, balance] : ends) EXPECT_EQ(balance, 0);
  return volume;
}

void expect_conforming(const Mesh& mesh, double slack) {
  const auto& volumes =
      std::get<std::vector<double>>(find_array(mesh.cell_arrays, "volume")->values);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    ASSERT_NEAR(enclosed_by(mesh, cell), volumes[cell], slack);
  Index sides = 0;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto& [owner, neighbor, twin, shift, tag] = mesh.face_sides[face];
    ASSERT_EQ((neighbor != Mesh::none) + (twin != Mesh::none) + (tag >= 0), 1);
    sides += neighbor == Mesh::none ? 1 : 2;
    if (twin == Mesh::none) continue;
    ASSERT_EQ(mesh.face_sides[twin].twin, face);
    ASSERT_EQ(mesh.points_of(twin).size(), mesh.points_of(face).size());
    Point gap = Point::Zero();
    for (const Index point : mesh.points_of(face)) gap += mesh.points[point];
    for (const Index point : mesh.points_of(twin)) {
      gap -= mesh.points[point] + shift[0] * mesh.periods[0] + shift[1] * mesh.periods[1] +
             shift[2] * mesh.periods[2];
    }
    ASSERT_LT(gap.norm(), 1e-13);
  }
  EXPECT_EQ(sides, std::ssize(mesh.cell_faces));
}

TEST(Mesh, ConformsForEveryFamily) {
  for (const std::string& family : families) {
    SCOPED_TRACE(family);
    Cloud cloud = make_cloud(family, 250);
    for (const Axes axes : {Axes::none, Axes::xyz}) {
      expect_conforming(CellManager(unit_box(axes), cloud.positions, cloud.radii).mesh(), 1e-11);
    }
    for (Point& point : cloud.positions) point[2] = 0;
    expect_conforming(CellManager(Domain::rectangle({0, 0}, {1, 1}).periodic(Axes::y),
                                  cloud.positions, cloud.radii)
                          .mesh(),
                      1e-10);
  }
}

TEST(Mesh, StaysClosedHoweverMuchIsMerged) {
  for (const char* family : {"uniform", "radii", "jittered", "sphere"}) {
    for (const double tolerance : {0.0, 1e-15, 1e-3, 0.05}) {
      SCOPED_TRACE(family + std::to_string(tolerance));
      const Cloud cloud = make_cloud(family, 250);
      expect_conforming(
          CellManager(unit_box(Axes::xy), cloud.positions, cloud.radii, {.tolerance = tolerance})
              .mesh(),
          1e-13 + tolerance / 5);
    }
  }
}

TEST(Mesh, OfACubicLatticeIsAGrid) {
  const Mesh walled = CellManager(unit_box(), lattice("cubic", 5)).mesh();
  EXPECT_EQ(walled.points.size(), 216U);
  EXPECT_EQ(walled.face_count(), 3 * 25 * 6);
  const Mesh lone = CellManager(unit_box(Axes::xyz), lattice("cubic", 1)).mesh();
  EXPECT_EQ(lone.points.size(), 8U);
  EXPECT_EQ(lone.face_count(), 6);
  expect_conforming(lone, 1e-15);
}

// Four sites on a circle have their vertex anywhere on the edge between them.
TEST(Mesh, OfATurnedLatticeHasNoPointOnAnEdge) {
  const std::vector<Point> sites = turned_lattice(8);
  const CellManager cells(unit_box(), sites);
  const Mesh mesh = cells.mesh();
  expect_conforming(mesh, 1e-14);
  int inner = 0;
  for (const SiteId id : cells.ids()) {
    if ((sites[id] - Point::Constant(0.5)).norm() > 0.2) continue;
    ++inner;
    EXPECT_EQ(cells[id].vertices().size(), 8U);
    for (const Face& face : cells[id].faces()) EXPECT_EQ(face.vertices().size(), 4U);
    for (const Index face : mesh.faces_of(static_cast<Index>(id.index())))
      EXPECT_EQ(mesh.points_of(face).size(), 4U);
  }
  EXPECT_GT(inner, 50);
}

}  // namespace
}  // namespace vorotide::testing
