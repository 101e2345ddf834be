// The released API of <vorotide/voronoi.hpp>. Lines may be added, and none changed or removed.

#include <gtest/gtest.h>

#include <vorotide/tests/apps/surface/keeps.hpp>
#include <vorotide/voronoi.hpp>

namespace vorotide::testing::voronoi_surface {

using Points = std::vector<Point>;
using Numbers = std::vector<double>;
using Ids = std::vector<SiteId>;
using Facets = std::vector<Halfspace>;
using Flat = Eigen::Vector2d;
using Cells = CellManager;
using Visit = std::function<void(const Cell&)>;

KEEPS(Domain,
      Domain::box({0, 0, 0}, {1, 1, 1}).periodic(Axes::xy).wall(a<Halfspace>()).wall(a<Facets>()));
KEEPS(Domain,
      Domain::triclinic(a<Domain>().low(), a<Domain>().high(), a<Domain>().edges()[0], a<Point>()));
KEEPS(Domain, Domain::rectangle(a<Flat>(), a<Flat>()).periodic(a<Domain>().periodic_axes()));
KEEPS(Domain, Domain::parallelogram(a<Flat>(), a<Flat>(), a<Flat>()));
KEEPS(Domain, Domain::unbounded(Domain::unbounded().dimension()));
KEEPS(Domain, Domain::solid(*a<Domain>().as_solid()));
KEEPS(bool, a<Domain>().has_box() && a<Domain>().is_periodic(0));
KEEPS(std::vector<Facets>, a<Domain>().walls());
KEEPS(Facets, own<Facets>() = sphere_wall(a<Point>(), 1.0), sphere_wall(a<Point>(), 1.0, 0.1));
KEEPS(Facets, own<Facets>() = cylinder_wall(a<Point>(), a<Point>(), 1.0),
      cylinder_wall(a<Point>(), a<Point>(), 1.0, 0.1));
KEEPS(Facets, own<Facets>() = cone_wall(a<Point>(), a<Point>(), 1.0),
      cone_wall(a<Point>(), a<Point>(), 1.0, 0.1));
KEEPS(Facets, own<Facets>() = circle_wall(a<Flat>(), 1.0), circle_wall(a<Flat>(), 1.0, 0.1));

KEEPS(SiteId, SiteId(SiteId(1).index(), SiteId().generation()));
KEEPS(double, a<Numbers>()[a<SiteId>()]);
KEEPS(bool, a<SiteId>() < own<SiteId>() || a<SiteId>() == own<SiteId>());
KEEPS(std::size_t, std::hash<SiteId>()(a<SiteId>()));

KEEPS(Cells, own<Cells>() = Cells(Cells(a<Domain>()).domain(), a<Points>()));
KEEPS(Cells, Cells(Cells(a<Domain>(), a<Points>(), a<Numbers>()).domain(), a<Points>(),
                   a<Numbers>(), {.tolerance = 0.1}));
KEEPS(std::size_t, a<Cells>().size() + a<Cells>().index_bound());
KEEPS(bool, a<Cells>().has(a<SiteId>()));
KEEPS(Ids, a<Cells>().ids());
KEEPS(Cell, a<Cells>()[a<SiteId>()]);
KEEPS(std::optional<SiteId>, a<Cells>().locate(a<Point>()));
KEEPS(void, a<Cells>().for_each(a<Visit>()), a<Cells>().validate());
KEEPS(void, for_each_cell(a<Domain>(), a<Points>(), {}, a<Visit>()),
      for_each_cell(a<Domain>(), a<Points>(), a<Numbers>(), a<Visit>(), a<CellOptions>()));
KEEPS(Changes, own<Cells>().insert(a<Point>(), 1.0));
KEEPS(Changes, own<Cells>().remove(own<Cells>().insert({0.3, 0.1, 0.9}).id));
KEEPS(Changes, own<Cells>().move(a<SiteId>(), a<Point>()));
KEEPS(Changes, own<Cells>().set_radius(a<SiteId>(), 1.0));
KEEPS(Changes, own<Cells>().apply(Batch()));
KEEPS(Changes, own<Cells>().move_all(a<Points>()));
KEEPS(Changes, own<Cells>().move_all(a<Points>(), a<Domain>()));
KEEPS(Mesh, a<Cells>().mesh());
KEEPS(Mesh, a<Cells>().mesh(a<Point>(), a<Point>()));
KEEPS(Changes,
      Changes{.cells = a<Ids>(), .inserted = a<Ids>(), .kept = 1, .repaired = 1, .rebuilt = 1});
KEEPS(void, own<Batch>().insert(a<Point>()), own<Batch>().insert(a<Point>(), 1.0),
      own<Batch>().remove(a<SiteId>()), own<Batch>().move(a<SiteId>(), a<Point>()),
      own<Batch>().set_radius(a<SiteId>(), 1.0), own<Batch>().set_domain(a<Domain>()));

KEEPS(std::size_t, a<Cells>().measure({.sites = a<Ids>(),
                                       .each_face_once = true,
                                       .volume = own<Numbers>(),
                                       .surface_area = a<std::span<double>>(),
                                       .centroid = own<Points>(),
                                       .volume_gradient = own<Points>(),
                                       .second_moment = a<OutputArray<double>>(),
                                       .offsets = own<std::vector<std::int64_t>>(),
                                       .neighbor = own<std::vector<std::int64_t>>(),
                                       .wall = own<std::vector<int>>(),
                                       .shift = own<std::vector<Shift>>(),
                                       .separation = own<Points>(),
                                       .area = own<Numbers>(),
                                       .normal = own<Points>(),
                                       .face_centroid = own<Points>(),
                                       .face_volume_gradient = own<Points>()}));

KEEPS(SiteId, a<Cell>().id());
KEEPS(std::string_view, to_string(a<Cell>().status()));
KEEPS(double, a<Cell>().radius() + a<Cell>().volume() + a<Cell>().surface_area());
KEEPS(Point, a<Cell>().site() + a<Cell>().centroid() + a<Cell>().volume_gradient());
KEEPS(Points, a<Cell>().vertices());
KEEPS(Face, *a<Cell>().faces().begin());
KEEPS(Ids, a<Cell>().neighbors());
KEEPS(int, a<Face>().is_wall() ? a<Face>().wall() : a<Face>().vertex_indices()[0]);
KEEPS(SiteId, a<Face>().neighbor());
KEEPS(Shift, a<Face>().shift());
KEEPS(Point, a<Face>().area() * a<Face>().normal() + a<Face>().separation() + a<Face>().centroid() +
                 a<Face>().volume_gradient());
KEEPS(Points, a<Face>().vertices());

KEEPS(int, neighbor_count(a<Cell>()) + neighbor_count(a<Cell>(), {.area = 0.1, .share = 0.1}));
KEEPS(int, voronoi_index(a<Cell>())[3] + voronoi_index(a<Cell>(), a<FaceThreshold>())[3]);
KEEPS(double, minkowski_metric(a<Cell>(), 6) + cavity_radius(a<Cell>()));
KEEPS(Eigen::Matrix3d, inertia_tensor(a<Cell>()));

KEEPS(SizeField, a<std::function<double(const Point&)>>());
KEEPS(Points, own<Points>() = sample_uniform(a<Domain>(), 1),
      sample_uniform(a<Domain>(), 1, {.seed = 1, .size = a<SizeField>()}));
KEEPS(Points, own<Points>() = sample_poisson_disc(a<Domain>(), 1),
      sample_poisson_disc(a<Domain>(), 1, a<SampleOptions>()));
KEEPS(Numbers, relax(own<Cells>()).energies);
KEEPS(double, relax(own<Cells>(), {.iterations = 1,
                                   .size = a<SizeField>(),
                                   .volumes = a<Numbers>(),
                                   .progress = a<std::function<void(int)>>()})
                  .volume_error);
KEEPS(RelaxOptions, RelaxOptions{.pinned = a<std::vector<SiteId>>()});
KEEPS(double, fit_volumes(own<Cells>(), a<Numbers>()).error + a<VolumeFit>().steps);

KEEPS(MesherResult, make_mesh(a<Surface>(), a<MesherOptions>()));
KEEPS(
    MesherOptions,
    MesherOptions{
        .size = 0.1,
        .wall_size = 0.1,
        .patch_sizes = {MesherOptions::PatchSize{.patch = "a", .size = 0.1, .distance = 0.1}},
        .ball_sizes = {MesherOptions::BallSize{.center = a<Point>(), .radius = 0.1, .size = 0.1}},
        .box_sizes = {MesherOptions::BoxSize{.box = a<MesherOptions::Box>(), .size = 0.1}},
        .box = MesherOptions::Box{.low = a<Point>(), .high = a<Point>()},
        .inside = a<Point>(),
        .regions = {MesherOptions::Region{.name = "a", .point = a<Point>()}},
        .dimension = 2,
        .feature_angle = 0.1,
        .patch_types = {MesherOptions::PatchType{.patch = "a", .type = "b"}},
        .layers = MesherOptions::Layers{.count = 1, .first = 0.1, .growth = 0.1, .patches = {"a"}},
        .pinned = a<Points>(),
        .progress = a<std::function<void(std::string_view, std::size_t)>>()});
KEEPS(MesherResult::Patch,
      MesherResult::Patch{.name = "a", .type = "b", .faces = 1, .area = 0.1, .layered = 0.1});
KEEPS(MesherResult, MesherResult{.mesh = a<Mesh>(),
                                 .patches = a<std::vector<MesherResult::Patch>>(),
                                 .bad_cells = a<std::vector<Mesh::Index>>(),
                                 .volume = 0.1,
                                 .non_orthogonality = 0.1,
                                 .skewness = 0.1,
                                 .closed_share = 0.1});
KEEPS(const InputError&, a<LeakError>());
KEEPS(Points, LeakError("a", a<Points>()).path());

using Indices = std::vector<std::int64_t>;
using Shifts = std::vector<Shift>;
KEEPS(bool, a<Domain>().with_outside_sites().has_outside_sites());
KEEPS(std::size_t, a<Cells>().measure({.cut_to_balls = true, .free_area = own<Numbers>()}));
KEEPS(std::size_t, a<Cells>().dual({.site = own<Indices>(),
                                    .shift = own<Shifts>(),
                                    .neighbor = own<Indices>(),
                                    .center = own<Points>()}));
KEEPS(Gradient, a<Cells>().gradient({.each_face_once = true,
                                     .cut_to_balls = true,
                                     .volume = a<Numbers>(),
                                     .surface_area = a<Numbers>(),
                                     .centroid = a<Points>(),
                                     .free_area = a<Numbers>(),
                                     .area = a<Numbers>()}));
KEEPS(Gradient, Gradient{.position = a<Points>(), .weight = a<Numbers>()});
KEEPS(Cells, Cells::from_bytes(a<Cells>().to_bytes()));
KEEPS(VolumeFit, fit_volumes(own<Cells>(), a<Numbers>(), {.cut_to_balls = true}));
KEEPS(Overlaps, trace_rays(a<Cells>(), a<Points>(), a<Points>()));
KEEPS(Overlaps, natural_neighbors(a<Cells>(), a<Points>()));
KEEPS(Overlaps, overlap_volumes(a<Cells>(), a<Cells>()));
KEEPS(Overlaps, Overlaps{.offsets = a<Indices>(),
                         .site = a<Indices>(),
                         .shift = a<Shifts>(),
                         .amount = a<Numbers>(),
                         .entry = a<Numbers>()});
KEEPS(std::complex<double>, bond_order(a<Cell>(), 6, {.edge = 0}));

KEEPS(std::size_t, a<Cells>().measure(a<Measures>()));
KEEPS(std::size_t, a<Cells>().dual(a<Dual>()));
KEEPS(Gradient, a<Cells>().gradient(a<Coefficients>()));
KEEPS(VolumeFit, fit_volumes(own<Cells>(), a<Numbers>(), a<FitOptions>()));
KEEPS(Phase, a<GrainOptions>().phases[0]);

using Figures = GrainStatistics::Figures;
KEEPS(
    Polycrystal,
    Polycrystal(a<Domain>(),
                {.count = GrainOptions::most_grains,
                 .phases = {{.name = "a", .share = 1, .diameter = 1, .diameter_spread = 0}},
                 .sizes = {.measure = GrainSizes::Measure::volume, .values = {1}, .phases = {"a"}},
                 .orientations = {Orientation::from_euler_bunge({0, 0, 0}),
                                  Orientation::from_quaternion({1, 0, 0, 0})},
                 .stretch = a<Point>(),
                 .sphericity = 0,
                 .iterations = 1,
                 .seed = 1,
                 .flat_sides = true,
                 .min_edge = 0,
                 .relative_edge = 0,
                 .progress = a<std::function<void(std::string_view, double)>>()}));
KEEPS(double, a<Orientation>().euler_bunge()[2] + a<Orientation>().quaternion()[3] +
                  a<Orientation>().matrix()(2, 2));
KEEPS(Domain, a<Polycrystal>().domain());
KEEPS(Mesh, a<Polycrystal>().mesh());
KEEPS(std::span<const Grain>, a<Polycrystal>().grains());
KEEPS(Grain, Grain{.phase = 0,
                   .orientation = {},
                   .asked_volume = 1,
                   .volume = 1,
                   .surface_area = 1,
                   .diameter = 1,
                   .sphericity = 1,
                   .centroid = a<Point>(),
                   .neighbors = a<Indices>()});
KEEPS(std::span<const GrainStatistics>, a<Polycrystal>().phases());
KEEPS(Figures, a<Polycrystal>().statistics().asked);
KEEPS(GrainStatistics,
      GrainStatistics{.name = "a",
                      .count = 1,
                      .reached = {.share = 1, .diameter = 1, .diameter_spread = 0, .sphericity = 1},
                      .sphericity_deviation = 0,
                      .volume_error = 0});
KEEPS(double, a<Polycrystal>().edges().shortest + a<Polycrystal::Edges>().short_before +
                  a<Polycrystal::Edges>().short_left);
KEEPS(Voxels, a<Polycrystal>().voxels({1, 1, 1}));
KEEPS(Voxels,
      Voxels{.counts = {1, 1, 1}, .origin = a<Point>(), .spacing = a<Point>(), .grains = {0}});

TEST(Surface, CellsKeepTheirConstants) {
  EXPECT_EQ(CellOptions().tolerance, 1e-10);
  EXPECT_EQ(default_chord_error, 1e-3);
  EXPECT_GE(most_wall_facets, 100'000);
  EXPECT_EQ(RelaxOptions().iterations, 30);
  EXPECT_EQ(SampleOptions().seed, 0U);
  int bits = 0;
  for (const Axes axes :
       {Axes::none, Axes::x, Axes::y, Axes::xy, Axes::z, Axes::xz, Axes::yz, Axes::xyz})
    EXPECT_EQ(static_cast<int>(axes), bits++);
  std::string words;
  for (const Status status :
       {Status::ok, Status::empty, Status::outside, Status::duplicate, Status::unbounded})
    words.append(std::to_string(static_cast<int>(status))).append(to_string(status));
  EXPECT_EQ(words, "0ok1empty2outside3duplicate4unbounded");
}

}  // namespace vorotide::testing::voronoi_surface
