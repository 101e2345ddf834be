#include <vorotide/tests/voronoi/mesher/shapes.hpp>

namespace vorotide::test {
namespace {

/// The share of a patch's area whose cells are that thick, within 30%.
double share_as_thick_as(const MesherResult& result, const std::string& patch, double thickness) {
  const Mesh& mesh = result.mesh;
  const detail::Survey survey(mesh);
  double area = 0;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none || mesh.tag_names[sides.tag] != patch) continue;
    const double own = survey.face(face).area.norm();
    if (std::abs(survey.cell(sides.owner).volume / own / thickness - 1) < 0.3) area += own;
  }
  return area / patch_named(result, patch).area;
}

TEST(Layers, LineAPipeAndEndFlatOnItsOpenings) {
  const MesherResult result =
      make_mesh(pipe_surface(256, 0.5, 0.6), {.size = 0.1, .layers = {8, 0.002}});
  audit_result(result, 70);
  EXPECT_GE(share_as_thick_as(result, "wall", 0.002), 0.99);
  EXPECT_NEAR(*patch_named(result, "wall").layered, 1, 1e-12);
  EXPECT_FALSE(patch_named(result, "inlet").layered);
  EXPECT_NEAR(patch_named(result, "inlet").area, std::numbers::pi / 4, 0.003);
  for (const Point& point : result.mesh.points) ASSERT_LE(std::abs(point[2]), 0.6 + 1e-9);

  // Each layer is a ring between two radii.
  std::array<double, 9> volumes = {};
  for (Mesh::Index cell = 0; cell < result.mesh.cell_count(); ++cell)
    volumes.at(column<std::int64_t>(result.mesh, "layer")[cell]) +=
        column(result.mesh, "volume")[cell];
  double outer = 0.5;
  for (int layer = 1; layer <= 8; ++layer) {
    const double inner = outer - 0.002 * std::pow(1.2, layer - 1);
    EXPECT_NEAR(volumes[layer] / (1.2 * std::numbers::pi * (outer * outer - inner * inner)), 1,
                0.03);
    outer = inner;
  }
}

TEST(Layers, RunOverConvexAndConcaveEdgesOfTheChosenPatches) {
  const MesherResult result = make_mesh(surface_of(block({-0.3, -0.4, -1}, {0.4, 0.3, -0.3})),
                                        {.size = 0.2,
                                         .patch_sizes = {{"body", 0.09}, {"zmin", 0.14}},
                                         .box = cube_of_two,
                                         .layers = {3, 0.005, 1.2, {"body", "zmin"}}});
  audit_result(result, 70);
  EXPECT_NEAR(result.volume, 8 - 0.343, 1e-4);
  EXPECT_GE(share_as_thick_as(result, "body", 0.005), 0.97);
  EXPECT_GE(share_as_thick_as(result, "zmin", 0.005), 0.97);
  EXPECT_NEAR(patch_named(result, "xmin").area, 4, 1e-9);
}

TEST(Layers, ThinOutInAGap) {
  const MesherResult result = make_mesh(surface_of(block({0, 0, 0}, {1, 1, 0.1})),
                                        {.size = 0.1, .wall_size = 0.1, .layers = {4, 0.02}});
  audit_result(result, 70);
  EXPECT_NEAR(result.volume, 0.1, 1e-3);
  EXPECT_GE(*patch_named(result, "body").layered, 0.8);
}

TEST(Layers, AreNotSqueezedIntoASlit) {
  const Surface slit = surface_of(block({0, 0, 0}, {1, 1, 0.04}));
  const auto layered = [&](double first) {
    const MesherResult result =
        make_mesh(slit, {.size = 0.1, .wall_size = 0.1, .layers = {1, first}});
    audit_result(result, 70);
    return *patch_named(result, "body").layered;
  };
  EXPECT_LT(layered(0.03), 0.1);
  EXPECT_GT(layered(0.004), 0.8);
}

TEST(Layers, FollowACircleInTwoDimensions) {
  const MesherResult result = make_mesh(surface_of(drum(256, 0.3, 1)), {.size = 0.1,
                                                                        .wall_size = 0.03,
                                                                        .box = cube_of_two,
                                                                        .dimension = 2,
                                                                        .layers = {10, 5e-4, 1.3}});
  audit_result(result, 45);
  EXPECT_NEAR(result.volume, 4 - 0.09 * std::numbers::pi, 2e-4);
  EXPECT_GE(share_as_thick_as(result, "body", 5e-4), 0.999);
}

TEST(Layers, LineBothSidesOfAnInterfaceThatIsNamed) {
  // The rod passes through the box, so the interface ends on its sides.
  const Surface rod = surface_of(drum(96, 0.5, 2), "rod");
  for (const int dimension : {3, 2}) {
    const MesherResult result =
        make_mesh(rod, {.size = 0.15,
                        .box = cube_of_two,
                        .regions = {{"metal", {0, 0, 0}}, {"air", {0.9, 0.9, 0}}},
                        .dimension = dimension,
                        .layers = {.count = 3, .first = 0.006, .patches = {"rod"}}});
    audit_result(result);
    const double length = dimension == 3 ? 2 : 1;
    EXPECT_NEAR(result.volume, 4 * length, 1e-9);
    EXPECT_EQ(result.patches.size(), 2 * dimension);
    const Mesh& mesh = result.mesh;
    const detail::Survey survey(mesh);
    double area = 0, lined = 0;
    for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      if (sides.tag != 6) continue;
      const double own = survey.face(face).area.norm();
      area += own;
      for (const auto& [cell, zone] : {std::pair(sides.owner, 0), {sides.neighbor, 1}}) {
        ASSERT_EQ(column<std::int64_t>(mesh, "zone").at(cell), zone);
        if (std::abs(survey.cell(cell).volume / own / 0.006 - 1) < 0.3) lined += own / 2;
      }
    }
    EXPECT_NEAR(area / length, std::numbers::pi, 0.02);
    EXPECT_GE(lined / area, 0.95);
  }
}

TEST(Layers, KeepRegionsApart) {
  Surface stack = surface_of(block({0, 0, 0}, {1, 1, 0.4}), "lower");
  add_patch(stack, "upper", block({0, 0, 0.4}, {1, 1, 1}));
  const MesherResult result =
      make_mesh(stack, {.size = 0.12,
                        .regions = {{"a", {0.5, 0.5, 0.1}}, {"b", {0.5, 0.5, 0.9}}},
                        .layers = {2, 0.01}});
  audit_result(result, 70);
  const std::vector<std::int64_t>& zones = column<std::int64_t>(result.mesh, "zone");
  double area = 0;
  for (Mesh::Index face = 0; face < result.mesh.face_count(); ++face) {
    const Mesh::Sides& sides = result.mesh.face_sides[face];
    if (sides.neighbor == Mesh::none) continue;
    ASSERT_EQ(zones[sides.owner] != zones[sides.neighbor], sides.tag >= 0);
    if (sides.tag >= 0) area += detail::face_geometry(result.mesh, face).area[2];
  }
  EXPECT_NEAR(area, 1, 1e-6);
  EXPECT_GE(share_as_thick_as(result, "upper", 0.01), 0.95);
}

}  // namespace
}  // namespace vorotide::test
