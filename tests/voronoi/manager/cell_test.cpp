#include <gtest/gtest.h>

#include <vorotide/tests/voronoi/compare.hpp>
#include <vorotide/tests/voronoi/families.hpp>

namespace vorotide::testing {
namespace {

TEST(Cell, HasTheMeasuresOfACornerCutOffByAWall) {
  const CellManager cells(unit_box().wall({{1, 1, 1}, 1}), std::vector<Point>{{0, 0, 1}});
  const Cell cell = cells[SiteId(0)];
  EXPECT_NEAR(cell.volume(), 1.0 / 6, 1e-16);
  EXPECT_NEAR(cell.surface_area(), 1.5 + std::sqrt(0.75), 1e-15);
  EXPECT_LT((cell.centroid() - Point::Constant(0.25)).norm(), 1e-15);
  EXPECT_EQ(cell.vertices().size(), 4U);
  EXPECT_EQ(face_names(cell), (FaceNames{{-7, {}}, {-5, {}}, {-3, {}}, {-1, {}}}));
}

TEST(Cell, HasTheMeasuresOfAPolygonInTwoDimensions) {
  const CellManager cells(Domain::rectangle({0, 0}, {4, 4}),
                          std::vector<Point>{{1, 1, 0}, {3, 3, 0}});
  const Cell cell = cells[SiteId(0)];
  EXPECT_DOUBLE_EQ(cell.volume(), 8);
  EXPECT_DOUBLE_EQ(cell.surface_area(), 8 + std::sqrt(32));
  EXPECT_LT((cell.centroid() - Point(4, 4, 0) / 3).norm(), 1e-15);
  const std::vector<Face> edges = cell.faces();
  ASSERT_EQ(edges.size(), 3U);
  for (std::size_t k = 0; k < 3; ++k) {
    const std::vector<Point> ends = edges[k].vertices();
    ASSERT_EQ(ends.size(), 2U);
    EXPECT_EQ(ends[1], edges[(k + 1) % 3].vertices()[0]);
    EXPECT_LT(
        (cross(ends[1] - ends[0], Point::UnitZ()) - edges[k].area() * edges[k].normal()).norm(),
        1e-14);
  }
}

TEST(Cell, ASliverKeepsTheDigitsOfItsVolume) {
  const double gap = 0x1p-40;
  const std::vector<Point> points = {Point::Constant(0.5 - gap), Point::Constant(0.5),
                                     Point::Constant(0.5 + gap)};
  const CellManager cells(unit_box(), points);
  // A slab of thickness gap sqrt(3) on the cube's regular hexagon.
  EXPECT_NEAR(cells[SiteId(1)].volume() / (2.25 * gap), 1, 1e-14);
  EXPECT_EQ(cells[SiteId(1)].faces().size(), 8U);
}

TEST(Face, IsTheSameFromBothSidesAndClosesItsCell) {
  for (const std::string& family : families) {
    const Cloud cloud = make_cloud(family, 150);
    const CellManager cells(unit_box(Axes::yz), cloud.positions, cloud.radii);
    for (const SiteId id : cells.ids()) {
      Point closure = Point::Zero();
      double volume = 0;
      for (const Face& face : cells[id].faces()) {
        closure += face.area() * face.normal();
        volume += face.area() * dot(face.normal(), face.centroid() - cells[id].site()) / 3;
        const std::vector<Point> ring = face.vertices();
        Point area = Point::Zero();
        for (std::size_t k = 2; k < ring.size(); ++k)
          area += cross(ring[k - 1] - ring[0], ring[k] - ring[0]) / 2;
        ASSERT_LT((area - face.area() * face.normal()).norm(), 1e-10) << family;
        if (face.is_wall()) continue;

        const Shift shift = face.shift();
        const std::vector<Face> others = cells[face.neighbor()].faces();
        const auto twin = std::ranges::find_if(others, [&](const Face& other) {
          return other.neighbor() == id && other.shift() == Shift{-shift[0], -shift[1], -shift[2]};
        });
        ASSERT_NE(twin, others.end()) << family;
        ASSERT_EQ(twin->vertex_indices().size(), ring.size()) << family;
        ASSERT_NEAR(twin->area(), face.area(), 1e-12) << family;
        const Point image = cells[face.neighbor()].site() + Point(shift[0], shift[1], shift[2]);
        ASSERT_LT((cells[id].site() + face.separation() - image).norm(), 1e-15);
      }
      ASSERT_LT(closure.norm(), 1e-10) << family;
      ASSERT_NEAR(volume, cells[id].volume(), 1e-11) << family;
    }
  }
}

TEST(Face, VolumeGradientsMatchFiniteDifferences) {
  for (const int count : {3, 40}) {
    const Cloud cloud = make_cloud("mild_radii", count);
    CellManager cells(unit_box(Axes::xy), cloud.positions, cloud.radii);
    const SiteId own(1);
    std::vector<Point> gradients(count, Point::Zero());
    gradients[own] = cells[own].volume_gradient();
    for (const Face& face : cells[own].faces()) {
      if (!face.is_wall()) gradients[face.neighbor()] += face.volume_gradient();
    }
    Random random(3);
    for (const SiteId id : cells.ids()) {
      const Point step = 1e-6 * random.direction();
      const auto volume_at = [&](double side) {
        cells.move(id, cloud.positions[id] + side * step);
        return cells[own].volume();
      };
      EXPECT_NEAR((volume_at(1) - volume_at(-1)) / 2, dot(gradients[id], step), 1e-14);
      volume_at(0);
    }
  }
}

}  // namespace
}  // namespace vorotide::testing
