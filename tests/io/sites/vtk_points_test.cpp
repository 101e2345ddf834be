#include <vorotide/tests/io/sites/site_files.hpp>

namespace vorotide {
namespace {

using VtkPoints = SiteFiles;

std::string legacy_points(const std::string& count, const std::string& rest) {
  return "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET POLYDATA\nPOINTS " + count +
         " double\n" + rest;
}

std::string xml_array(const std::string& type, const std::string& name, int width,
                      const std::string& numbers) {
  return "<DataArray type=\"" + type + "\" Name=\"" + name + "\" NumberOfComponents=\"" +
         std::to_string(width) + R"(" format="ascii">)" + numbers + "</DataArray>";
}

std::string xml_points(const std::string& count, const std::string& data) {
  return R"(<?xml version="1.0"?><VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid>)"
         R"(<Piece NumberOfCells="1" NumberOfPoints=")" +
         count + "\">" + data + "<Points>" + xml_array("Float32", "p", 3, "0.5 1 2 3 4 5") +
         "</Points><Cells>" + xml_array("Int64", "connectivity", 1, "0 1") +
         xml_array("Int64", "offsets", 1, "2") + xml_array("UInt8", "types", 1, "3") +
         "</Cells></Piece></UnstructuredGrid></VTKFile>";
}

TEST_F(VtkPoints, LegacyAndXmlGivePointsWithTheirArrays) {
  for (const std::string& text : {
           legacy_points(
               "2",
               "0.5 1 2 3 4 5\nPOINT_DATA 2\nSCALARS id vtktypeint64\nLOOKUP_TABLE default\n"
               "9007199254740993 4\nSCALARS Radius float\nLOOKUP_TABLE default\n0.25 1\n"
               "VECTORS v double\n1 2 3 4 5 6\n"),
           xml_points("2", "<PointData>" + xml_array("Int64", "id", 1, "9007199254740993 4") +
                               xml_array("Float64", "v", 3, "1 2 3 4 5 6") +
                               xml_array("Float32", "diameter", 1, "0.5 2") + "</PointData>"),
       }) {
    const SiteFrame frame = read(text);
    EXPECT_THAT(frame.positions, ElementsAre(Point(0.5, 1, 2), Point(3, 4, 5)));
    EXPECT_THAT(frame.ids, ElementsAre(9007199254740993, 4));
    EXPECT_THAT(frame.radii, ElementsAre(0.25, 1));
    EXPECT_THAT(values<double>(frame, "v"), ElementsAre(1, 2, 3, 4, 5, 6));
    EXPECT_EQ(frame.arrays.size(), 1U);
  }
}

TEST_F(VtkPoints, AMeshOfCellsGivesItsSites) {
  const SiteFrame frame = read(
      xml_points("2", "<CellData>" + xml_array("Float64", "site", 3, "7 8 9") + "</CellData>"));
  EXPECT_THAT(frame.positions, ElementsAre(Point(7, 8, 9)));
}

TEST_F(VtkPoints, AppendedDataThatIsCutOffIsNotTakenAsZeros) {
  const std::string start =
      R"(<VTKFile type="PolyData" version="0.1" byte_order="LittleEndian"><PolyData>)"
      R"(<Piece NumberOfPoints="1"><Points><DataArray type="Int8" NumberOfComponents="3" )"
      R"(format="appended" offset="0"/></Points></Piece></PolyData><AppendedData encoding="raw">_)";
  const std::string data("\3\0\0\0\7\10\11", 7);
  EXPECT_THAT(read(start + data + "</AppendedData></VTKFile>").positions,
              ElementsAre(Point(7, 8, 9)));
  expect_cuts(start, data, 0);
  expect_cuts("# vtk DataFile Version 3.0\nvtk output\nASCII\nDATASET POLYDATA\nPOINTS 1 float\n",
              "1 2 3.25\n", 0);
}

TEST_F(VtkPoints, FaultsAreThrownAndNotPrinted) {
  testing::internal::CaptureStderr();
  expect_error(legacy_points("2", "0 1 2 3\n"), "VTK cannot read it");
  expect_error(xml_points("3", ""), "VTK cannot read it");
  EXPECT_TRUE(read_all(xml_points("2", "").substr(0, 200)).is_cut_off);
  expect_error(legacy_points("2000000000", "0 1 2\n"), "the file can hold");
  expect_error(xml_points("2000000000", ""), "the file can hold");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace vorotide
