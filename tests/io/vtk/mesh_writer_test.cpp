#include <gmock/gmock.h>
#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/pvd_series.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/io/file/scratch_folder.hpp>

namespace vorotide {
namespace {

using testing::ElementsAre;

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
  EXPECT_THAT(old, testing::HasSubstr("NumberOfCells=\"0\""));
  Mesh mesh = two_tetrahedra();
  mesh.cell_arrays = {{"short", std::vector<double>{1}}};
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  mesh = two_tetrahedra();
  mesh.face_points[4] = 5;
  EXPECT_THROW(write_vtu(folder / "a.vtu", mesh), InputError);
  EXPECT_EQ(folder.read("a.vtu"), old);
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
  EXPECT_THAT(folder.read("a&b.pvd"), testing::EndsWith("<Collection>\n" + first + tail));
  series.add(two_tetrahedra(), 2);
  EXPECT_THROW(series.add(two_tetrahedra(), 2), InputError);
  EXPECT_THAT(folder.read("a&b.pvd"), testing::EndsWith("<Collection>\n" + first + second + tail));
  EXPECT_TRUE(folder.has("a&b_000001.vtu"));
}

}  // namespace
}  // namespace vorotide
