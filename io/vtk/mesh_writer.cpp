#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/io/vtk/xml_file.hpp>
#include <vorotide/lib/cutting/convex_pieces.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>
#include <vorotide/lib/mesh_export/face_parts.hpp>
#include <vorotide/lib/mesh_export/sorted_cells.hpp>

namespace vorotide {

namespace {

/// Opens the file's only Piece element, and adds its arrays and points but not its cells. `counts`
/// has the XML attributes that give the numbers of cells.
void open_piece(detail::VtkXmlFile& xml, std::string_view counts, std::span<const Point> points,
                std::span<const DataArray> point_arrays, Mesh::Index cells,
                std::span<const DataArray> cell_arrays) {
  static_assert(sizeof(Point) == 3 * sizeof(double));
  xml.open("Piece", fmt::format(R"( NumberOfPoints="{}"{})", points.size(), counts));
  xml.add_all("PointData", point_arrays, std::ssize(points));
  xml.add_all("CellData", cell_arrays, cells);
  xml.open("Points");
  xml.add("Float64", "Points", points, R"( NumberOfComponents="3")");
  xml.close();
}

/// VTK's XML files store only the end offset of each list, so the leading 0 is dropped.
void add_point_lists(detail::VtkXmlFile& xml, std::span<const Mesh::Index> offsets,
                     std::span<const Mesh::Index> points) {
  xml.add("Int64", "connectivity", points);
  xml.add("Int64", "offsets", offsets.subspan(1));
}

void write_cells(detail::OutputFile& file, const Mesh& mesh, const VtkOptions& options) {
  detail::CellStreams streams = detail::cell_streams(mesh);
  if (options.for_meshio) std::erase_if(streams.records, detail::holds_text);
  const Mesh::Index count = mesh.cell_count();
  detail::VtkXmlFile xml("UnstructuredGrid");
  xml.add_all("FieldData", streams.records, -1);
  open_piece(xml, fmt::format(R"( NumberOfCells="{}")", count), mesh.points, mesh.point_arrays,
             count, mesh.cell_arrays);
  xml.open("Cells");
  add_point_lists(xml, streams.offsets, streams.points);
  constexpr std::uint8_t vtk_polygon = 7;
  constexpr std::uint8_t vtk_polyhedron = 42;
  const std::vector<std::uint8_t> types(count, mesh.dimension == 3 ? vtk_polyhedron : vtk_polygon);
  xml.add("UInt8", "types", types);
  const auto add_faces = [&](const auto& stream) {
    xml.add_indices("faces", stream.numbers);
    xml.add_indices("faceoffsets", stream.ends);
  };
  if (mesh.dimension == 3 && count > 0) std::visit(add_faces, streams.faces);
  xml.write(file, options);
}

void write_whole_shapes(const std::filesystem::path& path, const detail::Shapes& shapes,
                        const VtkOptions& options) {
  const Mesh::Index count = std::ssize(shapes.offsets) - 1;
  constexpr std::array<std::string_view, 4> kinds = {"Verts", "Lines", "Strips", "Polys"};
  const std::string_view used = shapes.lines ? "Lines" : "Polys";
  std::string counts;
  for (const std::string_view kind : kinds)
    counts += fmt::format(R"( NumberOf{}="{}")", kind, kind == used ? count : 0);
  detail::VtkXmlFile xml("PolyData");
  open_piece(xml, counts, shapes.points, shapes.point_arrays, count, shapes.shape_arrays);
  for (const std::string_view kind : kinds) {
    xml.open(kind);
    add_point_lists(xml, kind == used ? shapes.offsets : shapes.offsets.first(1),
                    kind == used ? shapes.indices : shapes.indices.first(0));
    xml.close();
  }
  detail::OutputFile file(path);
  xml.write(file, options);
  file.commit();
}

/// Polygons in which the concave ones are replaced by their FaceParts. Each part gets its polygon's
/// row of the arrays, and its share of the area.
struct DividedShapes {
  DividedShapes(const detail::Shapes& shapes, const detail::FaceParts& parts) {
    std::vector<Point> corners;
    const auto area_of = [&](std::span<const Mesh::Index> ring) {
      corners.clear();
      for (const Mesh::Index point : ring) corners.push_back(shapes.points[point]);
      return detail::face_shape(corners).area.stableNorm();
    };
    std::vector<Mesh::Index> rows;
    std::vector<double> shares;
    const auto add = [&](Mesh::Index row, std::span<const Mesh::Index> ring, double share) {
      indices.insert(indices.end(), ring.begin(), ring.end());
      offsets.push_back(std::ssize(indices));
      rows.push_back(row);
      shares.push_back(share);
    };
    for (Mesh::Index row = 0; row + 1 < std::ssize(shapes.offsets); ++row) {
      const auto whole = shapes.indices.first(shapes.offsets[row + 1]).subspan(shapes.offsets[row]);
      if (parts.count(row) == 0) {
        add(row, whole, 1);
        continue;
      }
      const double area = area_of(whole);
      for (Mesh::Index k = 0; k < parts.count(row); ++k)
        add(row, parts.part(row, k), area_of(parts.part(row, k)) / area);
    }
    for (const DataArray& array : shapes.shape_arrays) {
      auto* areas =
          std::get_if<std::vector<double>>(&arrays.emplace_back(select_rows(array, rows)).values);
      if (areas != nullptr && array.name == shapes.area_array && array.components == 1)
        std::ranges::transform(*areas, shares, areas->begin(), std::multiplies());
    }
  }

  std::vector<Mesh::Index> offsets = {0};
  std::vector<Mesh::Index> indices;
  std::vector<DataArray> arrays;
};

}  // namespace

void detail::write_vtu(OutputFile& file, const Mesh& mesh, const VtkOptions& options) {
  if (!options.convex && !options.for_meshio) return write_cells(file, mesh, options);
  Mesh changed = options.convex ? convex_pieces(mesh) : Mesh();
  if (options.for_meshio) {
    changed = sorted_by_point_count(options.convex ? changed : mesh);
    std::erase_if(changed.cell_arrays, holds_text);
    std::erase_if(changed.point_arrays, holds_text);
  }
  write_cells(file, changed, options);
}

void write_vtu(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options) {
  detail::OutputFile file(path);
  detail::write_vtu(file, mesh, options);
  file.commit();
}

void write_vtu(const std::filesystem::path& path, const Mesh& mesh) { write_vtu(path, mesh, {}); }

void detail::write_shapes(const std::filesystem::path& path, const Shapes& shapes,
                          const VtkOptions& options) {
  check_index_lists(shapes.offsets, shapes.indices, std::ssize(shapes.points), "faces");
  const FaceParts parts =
      shapes.lines ? FaceParts() : FaceParts(shapes.points, shapes.offsets, shapes.indices);
  if (parts.empty()) return write_whole_shapes(path, shapes, options);
  const DividedShapes divided(shapes, parts);
  write_whole_shapes(
      path,
      {false, shapes.points, divided.offsets, divided.indices, divided.arrays, shapes.point_arrays},
      options);
}

void detail::write_simplices(const std::filesystem::path& path, int dimension, const Shapes& shapes,
                             const VtkOptions& options) {
  const Mesh::Index count = std::ssize(shapes.indices) / (dimension + 1);
  std::vector<Mesh::Index> offsets(count + 1);
  for (Mesh::Index k = 0; k <= count; ++k) offsets[k] = k * (dimension + 1);
  constexpr std::uint8_t vtk_triangle = 5;
  constexpr std::uint8_t vtk_tetrahedron = 10;
  const std::vector<std::uint8_t> types(count, dimension == 3 ? vtk_tetrahedron : vtk_triangle);
  VtkXmlFile xml("UnstructuredGrid");
  std::vector<DataArray> numbers;
  if (options.for_meshio)
    std::ranges::remove_copy_if(shapes.point_arrays, std::back_inserter(numbers), holds_text);
  open_piece(xml, fmt::format(R"( NumberOfCells="{}")", count), shapes.points,
             options.for_meshio ? numbers : shapes.point_arrays, count, shapes.shape_arrays);
  xml.open("Cells");
  add_point_lists(xml, offsets, shapes.indices);
  xml.add("UInt8", "types", types);
  OutputFile file(path);
  xml.write(file, options);
  file.commit();
}

}  // namespace vorotide
