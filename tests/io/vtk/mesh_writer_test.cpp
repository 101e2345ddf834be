#include <gmock/gmock.h>
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <csignal>
#include <vorotide/io/vtk/mesh_reader.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/pvd_series.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/io/file/scratch_folder.hpp>
#include <vorotide/tests/voronoi/families.hpp>

namespace vorotide {
namespace {

using ::testing::ElementsAre;

/// Two tetrahedra of volumes 1/6 and 1/3, on either side of face 0.
Mesh two_tetrahedra() {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -2}};
  mesh.face_points = {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3, 1, 0, 4, 2, 1, 4, 0, 2, 4};
  mesh.face_offsets = {0, 3, 6, 9, 12, 15, 18, 21};
  mesh.face_sides = {{0, 1}, {0}, {0}, {0}, {1}, {.owner = 1, .tag = 8}, {1}};
  mesh.cell_faces = {0, 1, 2, 3, 4, 0, 5, 6};
  mesh.cell_offsets = {0, 4, 8};
  return mesh;
}

template <class Reader>
auto read_with_vtk(const std::filesystem::path& path) {
  const vtkNew<Reader> reader;
  reader->SetFileName(path.c_str());
  reader->Update();
  return vtkSmartPointer(reader->GetOutput());
}

std::vector<std::string> values_of(vtkFieldData* data, const std::string& name) {
  std::vector<std::string> values;
  vtkAbstractArray* array = data->GetAbstractArray(name.c_str());
  for (vtkIdType k = 0; array != nullptr && k < array->GetNumberOfValues(); ++k) {
    values.push_back(array->GetVariantValue(k).ToString());
  }
  return values;
}

TEST(MeshWriter, PolyhedraFaceOutwardsAndKeepTheirTags) {
  const test::ScratchFolder folder;
  const Mesh mesh = two_tetrahedra();
  write_vtu(folder / "a.vtu", mesh);
  const auto grid = read_with_vtk<vtkXMLUnstructuredGridReader>(folder / "a.vtu");
  ASSERT_EQ(grid->GetNumberOfCells(), 2);
  EXPECT_EQ(grid->GetPoints()->GetDataType(), VTK_DOUBLE);
  for (const int cell : {0, 1}) {
    EXPECT_EQ(grid->GetCellType(cell), VTK_POLYHEDRON);
    EXPECT_EQ(grid->GetCell(cell)->GetNumberOfPoints(), 4);
    const vtkNew<vtkIdList> stream;
    grid->GetFaceStream(cell, stream);
    ASSERT_EQ(stream->GetNumberOfIds(), 17);
    double six_volumes = 0;
    for (int k = 2; k < 17; k += 4) {
      const auto corner = [&](int n) -> Point {
        return mesh.points[stream->GetId(k + n)] + Point(1, 2, 3);
      };
      six_volumes += dot(corner(0), cross(corner(1), corner(2)));
    }
    EXPECT_EQ(six_volumes, cell + 1);
  }
  EXPECT_THAT(values_of(grid->GetFieldData(), "face_tags"), ElementsAre("1", "2", "8"));
}

TEST(MeshWriter, NamesAndTextStayText) {
  const test::ScratchFolder folder;
  Mesh mesh = two_tetrahedra();
  const std::string name = "a\"/><b>&amp;\u00c5";
  mesh.cell_arrays = {{name, std::vector<std::string>{"</AppendedData>", ""}},
                      {"id", std::vector<std::int64_t>{9007199254740993, 2}}};
  mesh.point_arrays = {{"height", std::vector<double>{0, 0, 0, 1, -2}}};
  write_vtu(folder / "a.vtu", mesh);
  const auto grid = read_with_vtk<vtkXMLUnstructuredGridReader>(folder / "a.vtu");
  EXPECT_THAT(values_of(grid->GetCellData(), name), ElementsAre("</AppendedData>", ""));
  EXPECT_THAT(values_of(grid->GetCellData(), "id"), ElementsAre("9007199254740993", "2"));
  EXPECT_THAT(values_of(grid->GetPointData(), "height"), ElementsAre("0", "0", "0", "1", "-2"));
}

TEST(MeshWriter, EdgesInAnyOrderBecomePolygons) {
  const test::ScratchFolder folder;
  Mesh mesh;
  mesh.dimension = 2;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
  mesh.face_points = {2, 0, 1, 2, 0, 1, 3, 0, 2, 3};
  mesh.face_offsets = {0, 2, 4, 6, 8, 10};
  mesh.face_sides = {{0, 1}, {0}, {0}, {1}, {1}};
  mesh.cell_faces = {0, 1, 2, 0, 3, 4};
  mesh.cell_offsets = {0, 3, 6};
  write_vtu(folder / "a.vtu", mesh);
  const auto grid = read_with_vtk<vtkXMLUnstructuredGridReader>(folder / "a.vtu");
  EXPECT_EQ(grid->GetCellType(1), VTK_POLYGON);
  vtkIdList* loop = grid->GetCell(1)->GetPointIds();
  EXPECT_THAT(std::vector(loop->begin(), loop->end()), ElementsAre(0, 2, 3));
  mesh.face_points[9] = 1;
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
}

TEST(MeshWriter, SurfaceHasEachFaceOnce) {
  const test::ScratchFolder folder;
  write_vtp(folder / "a.vtp", two_tetrahedra());
  const auto faces = read_with_vtk<vtkXMLPolyDataReader>(folder / "a.vtp");
  EXPECT_EQ(faces->GetNumberOfPolys(), 7);
  EXPECT_THAT(values_of(faces->GetCellData(), "owner"),
              ElementsAre("0", "0", "0", "0", "1", "1", "1"));
}

TEST(MeshWriter, TakesAnEmptyMeshAndRefusesABrokenOne) {
  const test::ScratchFolder folder;
  write_vtu(folder / "a.vtu", Mesh());
  const std::string old = folder.read("a.vtu");
  EXPECT_THAT(old, ::testing::HasSubstr("NumberOfCells=\"0\""));
  Mesh mesh = two_tetrahedra();
  mesh.cell_arrays = {{"short", std::vector<double>{1}}};
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  mesh = two_tetrahedra();
  mesh.face_points[4] = 5;
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  mesh = two_tetrahedra();
  mesh.face_offsets[2] = mesh.face_offsets[1];
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  EXPECT_EQ(folder.read("a.vtu"), old);
}

/// Its file is several blocks of the writer long, and has all kinds of array.
Mesh large_labeled_mesh() {
  Mesh mesh =
      CellManager(testing::unit_box(Axes::xy), testing::make_cloud("uniform", 5000).positions)
          .mesh();
  std::vector<std::string> labels;
  labels.reserve(mesh.cell_count());
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell)
    labels.push_back("cell " + std::to_string(cell));
  mesh.cell_arrays.push_back({"label", std::move(labels)});
  // These bytes are a whole number of packed blocks.
  mesh.cell_arrays.push_back({"filler", std::vector<std::string>(mesh.cell_count())});
  std::get<std::vector<std::string>>(mesh.cell_arrays.back().values)[0].assign(
      32768 - mesh.cell_count(), 'x');
  return mesh;
}

TEST(MeshWriter, ThreadsChangeNoByteAndCompressionNoValue) {
  const test::ScratchFolder folder;
  const Mesh mesh = large_labeled_mesh();
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 4);
  for (const bool compress : {false, true}) {
    const std::string name = compress ? "packed.vtu" : "raw.vtu";
    tbb::task_arena(1).execute([&] { write_vtu(folder / "one.vtu", mesh, {compress}); });
    tbb::task_arena(4).execute([&] { write_vtu(folder / name, mesh, {compress}); });
    EXPECT_TRUE(folder.read("one.vtu") == folder.read(name));

    const Mesh back = read_vtu(folder / name);
    EXPECT_TRUE(back.points == mesh.points);
    EXPECT_EQ(back.face_count(), mesh.face_count());
    const auto has_twin = [](const Mesh::Sides& sides) { return sides.twin != Mesh::none; };
    EXPECT_EQ(std::ranges::count_if(back.face_sides, has_twin),
              std::ranges::count_if(mesh.face_sides, has_twin));
    ASSERT_EQ(back.cell_arrays.size(), mesh.cell_arrays.size());
    for (const DataArray& array : mesh.cell_arrays)
      EXPECT_TRUE(find_array(back.cell_arrays, array.name)->values == array.values) << array.name;
  }
  EXPECT_LT(folder.read("packed.vtu").size(), 0.6 * folder.read("raw.vtu").size());
}

TEST(MeshWriter, SurfacesSeriesAndEmptyMeshesCanBeCompressed) {
  const test::ScratchFolder folder;
  write_vtp(folder / "a.vtp", two_tetrahedra(), {.compress = true});
  EXPECT_THAT(
      values_of(read_with_vtk<vtkXMLPolyDataReader>(folder / "a.vtp")->GetCellData(), "tag"),
      ElementsAre("-1", "-1", "-1", "-1", "-1", "8", "-1"));
  PvdSeries(folder / "b.pvd", {.compress = true}).add(Mesh(), 0);
  const auto grid = read_with_vtk<vtkXMLUnstructuredGridReader>(folder / "b_000000.vtu");
  EXPECT_THAT(values_of(grid->GetFieldData(), "mesh_size"), ElementsAre("0", "0"));
  for (const char* name : {"a.vtp", "b_000000.vtu"})
    EXPECT_THAT(folder.read(name), ::testing::HasSubstr("vtkZLibDataCompressor"));
}

// Debian 12's Expat is too old to show what happens otherwise; see blanks_before_data().
TEST(MeshWriter, TheDataOpensAcrossTheEndOfABlock) {
  const test::ScratchFolder folder;
  Mesh mesh = two_tetrahedra();
  for (const int length : {1, 2, 2500, 7000}) {
    mesh.cell_arrays = {{std::string(length, 'x'), std::vector<double>(2)}};
    write_vtu(folder / "a.vtu", mesh);
    EXPECT_THAT(4096 - folder.read("a.vtu").find("<AppendedData") % 4096,
                ::testing::AllOf(::testing::Ge(15), ::testing::Le(21)));
  }
}

TEST(MeshWriter, AWriteThatFailsHalfwayLeavesTheOldFile) {
  const test::ScratchFolder folder;
  write_vtu(folder / "a.vtu", two_tetrahedra());
  const std::string old = folder.read("a.vtu");
  const Mesh mesh = large_labeled_mesh();
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight = {3'000'000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(folder.read("a.vtu"), old);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "."), {}), 1);
}

TEST(PvdSeries, IsWholeAfterEveryFrame) {
  const test::ScratchFolder folder;
  PvdSeries series(folder / "a&b.pvd");
  const std::string first =
      "    <DataSet timestep=\"0.5\" part=\"0\" file=\"a&#38;b_000000.vtu\"/>\n";
  const std::string second =
      "    <DataSet timestep=\"2\" part=\"0\" file=\"a&#38;b_000001.vtu\"/>\n";
  const std::string tail = "  </Collection>\n</VTKFile>\n";
  series.add(two_tetrahedra(), 0.5);
  EXPECT_THAT(folder.read("a&b.pvd"), ::testing::EndsWith("<Collection>\n" + first + tail));
  series.add(two_tetrahedra(), 2);
  EXPECT_THROW(series.add(two_tetrahedra(), 2), InputError);
  EXPECT_THAT(folder.read("a&b.pvd"),
              ::testing::EndsWith("<Collection>\n" + first + second + tail));
  EXPECT_TRUE(folder.has("a&b_000001.vtu"));
}

}  // namespace
}  // namespace vorotide
