#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include <vorotide/tests/voronoi/mesher/shapes.hpp>

namespace vorotide::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(Mesher, SmoothShapesAreGoodAtAnyResolutionOfTheInput) {
  for (const int sides : {24, 96, 1536}) {
    SCOPED_TRACE(sides);
    const MesherResult result = make_mesh(pipe_surface(sides, 0.5, 0.6), {.size = 0.09});
    audit_result(result, 45);
    EXPECT_LE(result.skewness, 2);
    const double area = 0.125 * sides * std::sin(2 * std::numbers::pi / sides);
    EXPECT_NEAR(result.volume, 1.2 * area, 0.003);
    EXPECT_NEAR(patch_named(result, "inlet").area, area, 0.005);
    EXPECT_EQ(patch_named(result, "inlet").type, "patch");
    EXPECT_EQ(patch_named(result, "wall").type, "wall");
    std::set<Mesh::Index> wall_cells;
    for (const Mesh::Sides& face : result.mesh.face_sides) {
      if (face.tag == 6) wall_cells.insert(face.owner);
    }
    EXPECT_LE(patch_named(result, "wall").faces, 1.02 * wall_cells.size());
  }
}

TEST(Mesher, KeepsTheCornersOfATurnedAndDistantBlock) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const double scale = std::pow(100.0, seed - 3);
    Shell shell = block({0, 0, 0}, {1, 0.7, 0.9});
    for (Point& point : shell.points)
      point = scale * (seeded_turn(seed) * point + Point(300, -200, 100));
    if (seed % 2 == 1) std::swap(shell.triangles[3][0], shell.triangles[3][1]);
    const MesherResult result = make_mesh(surface_of(shell), {.size = 0.11 * scale});
    audit_result(result);
    EXPECT_NEAR(result.volume / std::pow(scale, 3), 0.63, 1e-4);
    for (const Point& corner : shell.points) {
      const auto distance = [&](const Point& point) { return (point - corner).norm(); };
      EXPECT_LT(distance(std::ranges::min(result.mesh.points, {}, distance)), 1e-6 * scale);
    }
  }
}

TEST(Mesher, GoesAroundBodiesThatOverlapAndCrossTheBox) {
  Surface town = surface_of(block({0.4, 0.4, -0.2}, {0.6, 0.6, 0.3}), "house");
  add_patch(town, "annex", block({0.55, 0.45, 0}, {0.8, 0.55, 0.15}));
  const MesherResult result =
      make_mesh(town, {.size = 0.1, .wall_size = 0.04, .box = {{{0, 0, 0}, {1, 1, 1}}}});
  audit_result(result);
  EXPECT_NEAR(result.volume, 0.985, 2e-5);
  EXPECT_NEAR(patch_named(result, "zmin").area, 0.94, 2e-4);
  EXPECT_NEAR(patch_named(result, "annex").area, 0.095, 1e-3);
}

TEST(Mesher, FillsTheUnionOfBodiesAndLeavesACavity) {
  Surface pair = surface_of(globe({0, 0, 0}, 0.5), "left");
  add_patch(pair, "right", globe({0.5, 0, 0}, 0.5));
  const MesherResult joined = make_mesh(pair, {.size = 0.08});
  audit_result(joined);
  EXPECT_NEAR(joined.volume / (ball_volume(0.5) * (2 - 5.0 / 16)), 1, 0.01);
  EXPECT_NEAR(patch_named(joined, "left").area / (0.75 * std::numbers::pi), 1, 0.01);

  Surface hollow = surface_of(globe({0, 0, 0}, 0.5), "outer");
  add_patch(hollow, "inner", globe({0, 0, 0}, 0.3));
  const MesherResult shell = make_mesh(hollow, {.size = 0.08});
  audit_result(shell);
  EXPECT_NEAR(shell.volume / (ball_volume(0.5) - ball_volume(0.3)), 1, 0.01);
}

TEST(Mesher, LeavesNoWallBetweenBodiesThatOverlapOrTouch) {
  // The pad is sunk into the base or stands on it, and sticks out by much, little or nothing.
  for (const auto& [bottom, top] : {std::pair(0.3, 0.8), {0.6, 0.8}, {0.3, 0.601}, {0.3, 0.6}}) {
    for (const int seed : {1, 2}) {
      SCOPED_TRACE(::testing::Message() << bottom << " " << top << " " << seed);
      Surface pair = surface_of(block({0, 0, 0}, {1, 1, 0.6}), "base");
      add_patch(pair, "pad", block({0.25, 0.25, bottom}, {0.75, 0.75, top}));
      for (Point& point : pair.points) point = seeded_turn(seed) * point;
      const MesherResult result = make_mesh(pair, {.size = 0.1, .wall_size = 0.1});
      audit_result(result);
      double area = 0;
      for (const MesherResult::Patch& patch : result.patches) area += patch.area;
      EXPECT_NEAR(area, 4.4 + 2 * (top - 0.6), 0.01);
      EXPECT_NEAR(result.volume, 0.6 + 0.25 * (top - 0.6), 1e-3);
      EXPECT_LT(std::ranges::max(column(result.mesh, "volume")), 2e-3);
    }
  }
}

TEST(Mesher, JoinsOutlinesThatOverlap) {
  Surface pair = surface_of(block({0, 0, -1}, {1, 0.6, 1}), "base");
  add_patch(pair, "pad", block({0.25, 0.3, -2}, {0.75, 0.8, 2}));
  const MesherResult result = make_mesh(pair, {.size = 0.01, .dimension = 2});
  audit_result(result);
  EXPECT_NEAR(result.volume, 0.7, 1e-6);
  EXPECT_NEAR(patch_named(result, "base").area, 2.7, 1e-6);
  EXPECT_NEAR(patch_named(result, "pad").area, 0.9, 1e-6);
}

TEST(Mesher, LeavesTheCavityBetweenTwoCups) {
  // Each cup is half of a hollow ball, with its own flat rim.
  constexpr int rows = 24, half = 2 * rows * rows;
  Surface cups;
  for (const double side : {1, -1}) {
    Shell cup = globe({0, 0, 0}, 0.5, rows);
    const Shell inner = globe({0, 0, 0}, 0.25, rows);
    // The lower half is folded into the upper one, and a new row of points makes the rim.
    for (int k = half / 2 + 2 * rows; k < std::ssize(cup.points); ++k) {
      const Point& point = inner.points[k < half ? k - 2 * rows : k];
      cup.points[k] = {point[0], point[1], std::abs(point[2])};
    }
    for (Point& point : cup.points) point[2] *= side;
    add_patch(cups, side > 0 ? "upper" : "lower", cup);
  }
  const MesherResult result = make_mesh(cups, {.size = 0.08});
  audit_result(result);
  EXPECT_NEAR(result.volume / (ball_volume(0.5) - ball_volume(0.25)), 1, 0.02);
}

TEST(Mesher, ClosesSeamsAndHolesSmallerThanACell) {
  Shell shell = globe({0, 0, 0}, 0.5, 48, 1);
  for (const auto& corners : std::span(shell.triangles).subspan(192 * 20, 192)) {
    shell.points.emplace_back(shell.points[corners[0]] - Point(0, 0, 0.01));
  }
  for (int k = 0; k < 192; ++k)
    shell.triangles[192 * 20 + k][0] = static_cast<int>(shell.points.size()) - 192 + k;
  for (const bool has_box : {false, true}) {
    const MesherResult result =
        make_mesh(surface_of(shell),
                  {.size = 0.1, .box = has_box ? std::optional(cube_of_two) : std::nullopt});
    audit_result(result);
    EXPECT_NEAR(has_box ? 8 - result.volume : result.volume, ball_volume(0.5), 0.008);
  }
}

TEST(Mesher, ALeakGivesItsPlaceAndAWayThroughIt) {
  const Surface pot = surface_of(globe({0, 0, 0}, 0.5, 48, 5));
  const std::vector<MesherOptions> requests = {
      {.size = 0.08},
      {.size = 0.08, .inside = Point(0, 0.1, -0.2)},
      {.size = 0.08, .box = cube_of_two, .regions = {{"in", {0, 0, 0}}, {"out", {0.9, 0, -0.9}}}}};
  for (const MesherOptions& options : requests) {
    try {
      make_mesh(pot, options);
      ADD_FAILURE() << "no leak was found";
    } catch (const LeakError& error) {
      EXPECT_THAT(error.what(), HasSubstr("there is a leak at"));
      const std::vector<Point>& path = error.path();
      ASSERT_NE(path.front().norm() < 0.5, path.back().norm() < 0.5);
      for (std::size_t k = 1; k < path.size(); ++k) {
        if ((path[k - 1].norm() < 0.5) == (path[k].norm() < 0.5)) continue;
        EXPECT_LT((path[k] - Point(0, 0, 0.5)).norm(), 0.25);
      }
    }
  }
}

TEST(Mesher, ASheetBecomesAWallWithTwoSidesEvenIfGivenTwice) {
  Shell sheet;
  sheet.add({{-0.4, -0.3, 0}, {0.4, -0.3, 0.6}, {0.4, 0.3, 0.6}, {-0.4, 0.3, 0}});
  Surface surface = surface_of(sheet, "sail");
  add_patch(surface, "shadow", sheet);
  const MesherResult result =
      make_mesh(surface, {.size = 0.2, .wall_size = 0.08, .box = cube_of_two});
  audit_result(result);
  EXPECT_NEAR(result.volume, 8, 1e-9);
  EXPECT_NEAR(patch_named(result, "sail").area, 2 * 0.6, 0.01);
}

TEST(Mesher, RegionsConformWhereBodiesShareAFace) {
  Surface stack = surface_of(block({0, 0, 0}, {1, 1, 0.4}), "lower");
  add_patch(stack, "upper", block({0, 0, 0.4}, {1, 1, 1}));
  add_patch(stack, "ball", globe({0.5, 0.5, 0.7}, 0.2));
  const MesherResult result = make_mesh(
      stack, {.size = 0.1,
              .wall_size = 0.06,
              .regions = {{"a", {0.5, 0.5, 0.1}}, {"b", {0.1, 0.1, 0.9}}, {"c", {0.5, 0.5, 0.7}}}});
  audit_result(result);
  const Mesh& mesh = result.mesh;
  EXPECT_THAT(mesh.zone_names, ::testing::ElementsAre("a", "b", "c"));
  const std::vector<std::int64_t>& zones = column<std::int64_t>(mesh, "zone");
  std::array<double, 3> volumes = {};
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell)
    volumes.at(zones[cell]) += column(mesh, "volume")[cell];
  EXPECT_NEAR(volumes[0], 0.4, 1e-4);
  EXPECT_NEAR(volumes[2] / ball_volume(0.2), 1, 0.015);
  EXPECT_NEAR(result.volume, 1, 1e-4);
  for (const Mesh::Sides& sides : mesh.face_sides) {
    if (sides.neighbor == Mesh::none) continue;
    ASSERT_EQ(zones[sides.owner] != zones[sides.neighbor], sides.tag >= 0);
  }
}

TEST(Mesher, KeepsToTheSizesThatAreGiven) {
  std::size_t expected = 0;
  const MesherResult result =
      make_mesh(surface_of(globe({0, 0, 0}, 0.3)),
                {.size = 0.25,
                 .patch_sizes = {{"b*y", 0.04}, {"xmin", 0.1, 0.3}},
                 .ball_sizes = {{{0.7, 0.7, 0.7}, 0.25, 0.06}},
                 .box_sizes = {{{{0.4, -1, -1}, {1, -0.5, -0.5}}, 0.07}},
                 .box = cube_of_two,
                 .progress = [&](std::string_view, std::size_t cells) { expected = cells; }});
  audit_result(result);
  const Mesh& mesh = result.mesh;
  EXPECT_NEAR(static_cast<double>(expected) / mesh.cell_count(), 1, 0.15);
  EXPECT_NEAR(mean_size(mesh, [](const Point& p) { return p.norm() < 0.34; }), 0.04, 0.004);
  EXPECT_NEAR(mean_size(mesh, [](const Point& p) { return p[0] < -0.75 && p.norm() > 1.1; }), 0.1,
              0.01);
  EXPECT_NEAR(
      mean_size(mesh, [](const Point& p) { return (p.array() - 0.7).matrix().norm() < 0.2; }), 0.06,
      0.006);
  EXPECT_NEAR(
      mean_size(mesh, [](const Point& p) { return p[0] > 0.5 && p[1] < -0.6 && p[2] < -0.6; }),
      0.07, 0.007);
}

TEST(Mesher, RefinesForCurvatureAndGapsWithinSixTimesTheCells) {
  Surface plate = surface_of(block({-1, -1, -0.1}, {1, 1, 0.1}), "plate");
  const MesherResult thin = make_mesh(plate, {.size = 0.15});
  audit_result(thin);
  EXPECT_GT(thin.mesh.cell_count(), 2 * 0.8 / std::pow(0.15, 3));
  EXPECT_LE(thin.mesh.cell_count(), 6 * 0.8 / std::pow(0.15, 3));
  EXPECT_NEAR(thin.volume, 0.8, 1e-3);

  const MesherResult round =
      make_mesh(surface_of(globe({0, 0, 0}, 0.12)), {.size = 0.2, .box = cube_of_two});
  audit_result(round, 45);
  EXPECT_LE(round.mesh.cell_count(), 6000);
  EXPECT_NEAR((8 - round.volume) / ball_volume(0.12), 1, 0.04);
}

TEST(Mesher, RefinesAlongAStepThatIsLowerThanACell) {
  Surface stairs = surface_of(block({0, 0, 0}, {1, 1, 0.6}), "base");
  add_patch(stairs, "pad", block({0.25, 0.25, 0.3}, {0.75, 0.75, 0.635}));
  const MesherResult result = make_mesh(stairs, {.size = 0.1});
  audit_result(result);
  EXPECT_LE(result.mesh.cell_count(), 6 * 609);
  EXPECT_NEAR(patch_named(result, "pad").area, 0.25 + 2 * 0.035, 0.003);
}

TEST(Mesher, SaysHowMuchIsTooThinForTheGivenSize) {
  Surface parts = surface_of(block({0, 0, 0}, {1, 1, 1}), "cube");
  add_patch(parts, "foil", block({2, 0, 0}, {3, 1, 0.01}));
  const MesherResult result = make_mesh(parts, {.size = 0.1, .wall_size = 0.1});
  audit_result(result);
  EXPECT_NEAR(result.volume, 1, 1e-6);
  EXPECT_NEAR(result.closed_share, 2.0 / 8, 0.02);
}

TEST(Mesher, PinnedSitesGetTheirOwnCells) {
  const std::vector<Point> wells = {{0.13, 0.21, -0.4}, {0.7, -0.93, 0.2}};
  const Mesh mesh = make_mesh({}, {.size = 0.2, .box = cube_of_two, .pinned = wells}).mesh;
  const std::vector<std::int64_t>& pinned = column<std::int64_t>(mesh, "pinned");
  const detail::Survey survey(mesh);
  for (std::int64_t well = 0; well < 2; ++well) {
    ASSERT_EQ(std::ranges::count(pinned, well), 1);
    const Mesh::Index cell = std::ranges::find(pinned, well) - pinned.begin();
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      const double side = mesh.face_sides[face].owner == cell ? 1 : -1;
      EXPECT_GT(
          side * dot(survey.face(face).area.normalized(), survey.face(face).centre - wells[well]),
          0.04);
    }
  }
}

TEST(Mesher, MeshesASectionOrAFlatOutlineWithPolygons) {
  Surface channel = surface_of(block({-1, -0.5, 0}, {2, 0.5, 0.3}), "sides");
  add_patch(channel, "post", drum(128, 0.2, 1));
  const MesherResult result =
      make_mesh(channel, {.size = 0.05, .inside = Point(1, 0, 0.1), .dimension = 2});
  audit_result(result, 45);
  EXPECT_EQ(result.mesh.dimension, 2);
  EXPECT_NEAR(result.volume, 3 - 0.04 * std::numbers::pi, 5e-4);

  Shell ell;
  ell.add({{0, 0, 2}, {2, 0, 2}, {2, 1, 2}, {1, 1, 2}});
  ell.add({{0, 0, 2}, {1, 1, 2}, {1, 2, 2}, {0, 2, 2}});
  const MesherResult flat = make_mesh(surface_of(ell), {.size = 0.1, .dimension = 2});
  audit_result(flat, 45);
  EXPECT_NEAR(flat.volume, 3, 1e-9);
  EXPECT_NEAR(patch_named(flat, "body").area, 8, 1e-9);
}

TEST(Mesher, GivesTheSameMeshOnAnyNumberOfThreads) {
  Surface surface = surface_of(globe({0.1, 0, -0.8}, 0.4), "ball");
  add_patch(surface, "bar", block({-0.7, -0.1, -0.6}, {0.8, 0.2, -0.4}));
  const auto mesh_on = [&](int threads) {
    return tbb::task_arena(threads).execute([&] {
      return make_mesh(surface, {.size = 0.12, .box = cube_of_two, .layers = {2, 0.004}}).mesh;
    });
  };
  const Mesh one = mesh_on(1);
  const Mesh many = mesh_on(4);
  EXPECT_TRUE(one.points == many.points);
  EXPECT_EQ(one.face_points, many.face_points);
  EXPECT_EQ(one.cell_faces, many.cell_faces);
}

TEST(Mesher, RefusesWhatDescribesNoMesh) {
  const Surface ball = surface_of(globe({0, 0, 0}, 0.5, 12));
  const auto refuses = [&](const MesherOptions& options, const char* cause) {
    EXPECT_THAT([&] { make_mesh(ball, options); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refuses({}, "size must be positive");
  refuses({.size = 0.2, .wall_size = 0.3}, "the wall size is 0.3");
  refuses({.size = 0.2, .patch_sizes = {{"wing*", 0.1}}},
          "no patch matches 'wing*'; there are body");
  refuses({.size = 0.2, .box = cube_of_two, .inside = Point(2, 0, 0)}, "lies outside the box");
  refuses({.size = 0.2, .inside = Point(0.49, 0.49, 0.49)}, "not enclosed");
  refuses({.size = 0.2, .inside = Point(0, 0, 0.5)}, "lies on the surface");
  refuses({.size = 0.2, .inside = Point(0, 0, 3), .dimension = 2}, "misses the surface");
  refuses({.size = 0.2, .layers = {3}}, "first layer");
  refuses({.size = 0.2, .pinned = {{0.6, 0, 0}}}, "not in the space to mesh");
  refuses({.size = 0.2, .pinned = {{0.1, 0, 0}, {0.1, 0, 0}}}, "given twice");
  EXPECT_THROW(make_mesh(ball, {.size = 1e-5}), LimitError);
  // A cube leaves the coarse search no room outside it. The volume must still be counted.
  try {
    make_mesh(surface_of(block({0, 0, 0}, {1, 1, 1})), {.size = 1e-4});
    ADD_FAILURE();
  } catch (const LimitError& error) {
    const std::string message = error.what();
    EXPECT_NEAR(std::stod(message.substr(message.find("about") + 5)), 1e12, 5e11) << message;
  }
  EXPECT_THROW(make_mesh(ball, {.size = 1, .ball_sizes = {{{0, 0, 0}, 0.2, 1e-5}}}), LimitError);
  EXPECT_THROW(make_mesh({{{0, 0, 0}}, {{0, 1, 2}}}, {.size = 1}), InputError);
}

}  // namespace
}  // namespace vorotide::test
