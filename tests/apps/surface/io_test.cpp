// The released API of <vorotide/io.hpp>. Lines may be added, and none changed or removed.

#include <gtest/gtest.h>

#include <vorotide/io.hpp>
#include <vorotide/tests/apps/surface/keeps.hpp>

namespace vorotide::testing::io_surface {

using Path = std::filesystem::path;
using Ids = std::vector<std::int64_t>;

KEEPS(SiteFrame, SiteFrame{.dimension = 3,
                           .ids = a<Ids>(),
                           .positions = a<std::vector<Point>>(),
                           .radii = a<std::vector<double>>(),
                           .arrays = a<std::vector<DataArray>>(),
                           .domain = a<std::optional<Domain>>(),
                           .time = a<std::optional<double>>()});
KEEPS(ReadOptions, ReadOptions{.format = "",
                               .columns = a<std::vector<std::string>>(),
                               .radius_column = "",
                               .type_radii = a<std::map<std::string, double>>(),
                               .encoding = "",
                               .decimal_comma = true,
                               .dimension = 2,
                               .check_ids = false,
                               .part = 1,
                               .parts = 2});
KEEPS(SiteFrame, read_sites("a"));
KEEPS(SiteFrame, read_sites(a<Path>(), a<ReadOptions>()));
KEEPS(std::optional<SiteFrame>, SiteReader(a<Path>()).next());
KEEPS(std::optional<double>, SiteReader(a<Path>(), a<ReadOptions>()).progress());
KEEPS(bool,
      (own<SiteReader>() = SiteReader(a<std::vector<Path>>(), a<ReadOptions>())).is_cut_off());
KEEPS(Solid, read_solid(a<Path>()));
KEEPS(Mesh, read_vtu(a<Path>()));
KEEPS(std::vector<std::vector<Point>>, read_polygons(a<Path>()));
KEEPS(void, write_ine(a<Path>(), read_cdd(a<Path>())),
      write_ext(a<Path>(), read_cdd(a<Path>(), a<Ids>())));

KEEPS(void, write_vtu(a<Path>(), a<Mesh>()), write_vtp(a<Path>(), a<Mesh>()),
      write_pvtu(a<Path>(), a<Mesh>()), write_geo(a<Path>(), a<Mesh>()));
KEEPS(void, write_pvtu_index(pvtu_piece(a<Path>(), 1), a<std::vector<int>>(), a<Mesh>()));
KEEPS(FoamSummary, write_foam(a<Path>(), a<Mesh>()));
KEEPS(FoamSummary, FoamSummary{.cells = 1,
                               .volume = 0.1,
                               .collapsed_edges = 1,
                               .joined_faces = 1,
                               .split_cells = 1,
                               .merged_cells = 1,
                               .bad_cells = 1,
                               .skewness = 0.1,
                               .non_orthogonality = 0.1});
KEEPS(void, PvdSeries(a<Path>()).add(a<Mesh>(), 0.1));
KEEPS(void, own<PvdSeries>().add(0.1, ".pvtu", a<std::function<void(const Path&)>>()));
KEEPS(Path, a<PvdSeries>().frame_path(a<PvdSeries>().size(), ".vtu"));

// Written by version 0.1: two unit cubes along x, periodic that way, with the patch "lid" on top.
TEST(Surface, AMeshOfTheFirstReleaseOpensWhole) {
  const Mesh mesh = read_vtu(STORED_MESH);
  ASSERT_EQ(mesh.cell_count(), 2);
  EXPECT_EQ(mesh.points.size(), 12U);
  EXPECT_EQ(mesh.periods[0], Point(2, 0, 0));
  EXPECT_EQ(std::get<Ids>(find_array(mesh.cell_arrays, "id")->values), Ids({0, 1}));
  EXPECT_EQ(std::get<std::vector<std::string>>(find_array(mesh.cell_arrays, "kind")->values)[1],
            "<b>");
  ASSERT_EQ(mesh.tag_names.size(), 6U);
  EXPECT_EQ(mesh.tag_names[5], "lid");
  std::map<int, int> tags;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    ++tags[sides.tag];
    if (sides.twin == Mesh::none) continue;
    ++tags[-2];
    EXPECT_EQ(mesh.points[mesh.points_of(sides.twin)[0]].x() + 2 * sides.shift[0],
              mesh.points[mesh.points_of(face)[0]].x());
  }
  EXPECT_EQ(tags, (std::map<int, int>{{-2, 2}, {-1, 3}, {2, 2}, {3, 2}, {4, 2}, {5, 2}}));
}

}  // namespace vorotide::testing::io_surface
