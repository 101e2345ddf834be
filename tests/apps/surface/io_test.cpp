// The released API of <vorotide/io.hpp>. Lines may be added, and none changed or removed.

#include <gtest/gtest.h>

#include <numeric>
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
KEEPS(Solid, read_solid("a"), read_solid({"a", "b"}), read_solid(a<std::vector<Path>>()));
KEEPS(Surface, read_surface("a"), read_surface({"a", "b"}),
      read_surface(a<std::vector<Path>>(), {.scale = 0.1,
                                            .split_angle = 0.1,
                                            .cell_size = 0.1,
                                            .note = a<std::function<void(std::string_view)>>()}));
KEEPS(Mesh, read_vtu(a<Path>()));
KEEPS(std::vector<std::vector<Point>>, read_polygons(a<Path>()));
KEEPS(void, write_ine(a<Path>(), read_cdd(a<Path>())),
      write_ext(a<Path>(), read_cdd(a<Path>(), a<Ids>())));

KEEPS(void, write_vtu(a<Path>(), a<Mesh>()), write_vtp(a<Path>(), a<Mesh>()),
      write_pvtu(a<Path>(), a<Mesh>()), write_geo(a<Path>(), a<Mesh>()));
KEEPS(void, write_vtu(a<Path>(), a<Mesh>(), {.compress = true}),
      write_vtp(a<Path>(), a<Mesh>(), a<VtkOptions>()),
      PvdSeries(a<Path>(), a<VtkOptions>()).add(a<Mesh>(), 0.1));
KEEPS(VtkOptions,
      VtkOptions{.convex = true, .for_meshio = true, .outer_faces = true, .faces_between = ""});
KEEPS(std::size_t,
      sizeof(CgnsOptions) + sizeof(FoamOptions) + sizeof(SurfaceOptions) + sizeof(ReadNote));
KEEPS(bool, AngleUnit::unknown != AngleUnit::degrees);
KEEPS(void, write_pvtu(a<Path>(), a<Mesh>(), a<VtkOptions>()));
static_assert(std::is_invocable_r_v<void, decltype(to_vtk), const Mesh&, vtkUnstructuredGrid&>);
static_assert(std::is_invocable_r_v<Mesh, decltype(from_vtk), vtkUnstructuredGrid&>);
KEEPS(void, write_pvtu_index(pvtu_piece(a<Path>(), 1), a<std::vector<int>>(), a<Mesh>()));
KEEPS(FoamSummary, write_foam(a<Path>(), a<Mesh>()));
KEEPS(FoamSummary,
      write_foam(a<Path>(), a<Mesh>(), {.improve = false, .binary = true, .thickness = 0.1}));
KEEPS(double, a<FoamSummary>().thickness);
KEEPS(void, write_cgns(a<Path>(), a<Mesh>()), write_cgns(a<Path>(), a<Mesh>(), {.thickness = 0.1}),
      write_cell_table(a<Path>(), a<Mesh>()), write_face_table(a<Path>(), a<Mesh>()));
KEEPS(FoamSummary, FoamSummary{.cells = 1,
                               .volume = 0.1,
                               .collapsed_edges = 1,
                               .joined_faces = 1,
                               .split_cells = 1,
                               .merged_cells = 1,
                               .bad_cells = 1,
                               .skewness = 0.1,
                               .non_orthogonality = 0.1});
KEEPS(FoamSummary, FoamSummary{.moved_points = 1});
KEEPS(void, PvdSeries(a<Path>()).add(a<Mesh>(), 0.1));
KEEPS(void, own<PvdSeries>().add(0.1, ".pvtu", a<std::function<void(const Path&)>>()));
KEEPS(Path, a<PvdSeries>().frame_path(a<PvdSeries>().size(), ".vtu"));

KEEPS(void, write_restart("a", a<CellManager>()));
KEEPS(CellManager, read_restart("a"));
KEEPS(ReadOptions,
      ReadOptions{
          .gather = a<std::function<std::vector<std::int64_t>(std::span<const std::int64_t>)>>(),
          .periodic = Axes::x,
          .atom_style = "full",
          .datasets = {"a"},
          .topology = "a",
          .select = {"x<1"},
          .first = 0,
          .last = -1,
          .stride = 1});
KEEPS(SiteFrame,
      SiteFrame{.notes = {{.text = "a", .option = "b", .is_refusal = false}}, .rows = {0}});
KEEPS(GrainSizes, read_grain_sizes("a", GrainSizes::Measure::diameter));
KEEPS(std::vector<Orientation>, read_orientations("a", AngleUnit::radians));
KEEPS(void, write_grain_table("a", a<Polycrystal>()), write_tess("a", a<Polycrystal>()),
      write_vti("a", a<Polycrystal>(), {1, 1, 1}), write_damask_material("a", a<Polycrystal>()),
      write_abaqus_sections("a", a<Polycrystal>()));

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

// Written in format 1 by `relax --solid`: an L of height 1 in three cells, of which one is concave.
TEST(Surface, AMeshOfASolidInTheFirstFormatOpensAndIsSliced) {
  const Mesh mesh = read_vtu(STORED_FOLDER "/stored-solid-0.1.vtu");
  EXPECT_EQ(mesh.tag_names.at(6), "surface");
  const Mesh section = slice(mesh, {{0, 0, 1}, 0.5});
  const auto& areas =
      std::get<std::vector<double>>(find_array(section.cell_arrays, "volume")->values);
  EXPECT_NEAR(std::accumulate(areas.begin(), areas.end(), 0.0), 4.8, 1e-13);
}

// Two unit cubes from (1, 2, 3), periodic along y, in two zones with a baffle between them.
TEST(Surface, AMeshInTheSecondFormatOpensWhole) {
  const Mesh mesh = read_vtu(STORED_FOLDER "/stored-format-2.vtu");
  EXPECT_EQ(mesh.face_count(), 12);
  EXPECT_EQ(std::ranges::count(mesh.face_sides, 6, &Mesh::Sides::tag), 2);
  EXPECT_EQ(std::ranges::count(mesh.face_sides, Mesh::none, &Mesh::Sides::twin), 8);
  EXPECT_EQ(mesh.tag_names.at(6), "sheet");
  EXPECT_EQ(mesh.tag_types.at(6), "wall");
  EXPECT_EQ(mesh.zone_names, std::vector<std::string>({"air", "water"}));
  EXPECT_EQ(mesh.box_corner, Point(1, 2, 3));
}

// A plate of 3 x 3 x 1 with a square hole, in two cells whose tops and bottoms are concave.
TEST(Surface, AMeshInTheThirdFormatOpensWhole) {
  const Mesh mesh = read_vtu(STORED_FOLDER "/stored-format-3.vtu");
  EXPECT_EQ(mesh.cell_offsets, Ids({0, 10, 20}));
  EXPECT_EQ(mesh.face_count(), 18);
  EXPECT_EQ(std::ranges::count(mesh.face_sides, 6, &Mesh::Sides::tag), 16);
  EXPECT_EQ(mesh.tag_names.at(6), "surface");
}

}  // namespace vorotide::testing::io_surface
