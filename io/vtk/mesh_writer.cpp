#include <fmt/core.h>
#include <vtkCallbackCommand.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkExecutive.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/vtk/cell_streams.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide {

namespace {

/// A VTK array over memory that it neither owns nor changes.
template <class Array, class Value>
vtkSmartPointer<Array> borrowed(const Value* values, std::size_t size, int components = 1) {
  using Stored = typename Array::ValueType;
  static_assert(sizeof(Stored) == sizeof(Value));
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(components);
  if (size > 0) array->SetArray(reinterpret_cast<Stored*>(const_cast<Value*>(values)), size, 1);
  return array;
}

vtkSmartPointer<vtkAbstractArray> as_vtk_array(const DataArray& array) {
  if (const auto* reals = std::get_if<std::vector<double>>(&array.values)) {
    return borrowed<vtkDoubleArray>(reals->data(), reals->size(), array.components);
  }
  if (const auto* integers = std::get_if<std::vector<std::int64_t>>(&array.values)) {
    return borrowed<vtkTypeInt64Array>(integers->data(), integers->size(), array.components);
  }
  auto texts = vtkSmartPointer<vtkStringArray>::New();
  texts->SetNumberOfComponents(array.components);
  // A zero byte ends a string in the file, and would shift all later rows.
  for (const std::string& text : std::get<std::vector<std::string>>(array.values)) {
    texts->InsertNextValue(text.c_str());
  }
  return texts;
}

/// `rows` is negative where any length will do.
void attach_arrays(vtkFieldData* data, std::span<const DataArray> arrays, Mesh::Index rows) {
  for (const DataArray& array : arrays) {
    const auto size =
        std::visit([](const auto& values) { return std::ssize(values); }, array.values);
    if (array.components < 1 || (rows >= 0 && size != rows * array.components)) {
      throw InputError(fmt::format("array '{}' has {} values for {} rows of {}", array.name, size,
                                   rows, array.components));
    }
    // VTK writes names as they are, and unescapes them when it reads.
    const std::string name = detail::xml_escaped(array.name);
    if (name.empty() || data->HasArray(name.c_str()) != 0) {
      throw InputError(fmt::format("array name '{}' is empty or used twice", array.name));
    }
    const vtkSmartPointer<vtkAbstractArray> converted = as_vtk_array(array);
    converted->SetName(name.c_str());
    data->AddArray(converted);
  }
}

void attach_points(vtkPointSet* set, std::span<const Point> points,
                   std::span<const DataArray> arrays) {
  static_assert(sizeof(Point) == 3 * sizeof(double));
  const vtkNew<vtkPoints> converted;
  converted->SetData(borrowed<vtkDoubleArray>(reinterpret_cast<const double*>(points.data()),
                                              3 * points.size(), 3));
  converted->GetData()->SetName("Points");
  set->SetPoints(converted);
  attach_arrays(set->GetPointData(), arrays, std::ssize(points));
}

vtkSmartPointer<vtkCellArray> as_cell_array(std::span<const Mesh::Index> offsets,
                                            std::span<const Mesh::Index> indices) {
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(borrowed<vtkTypeInt64Array>(offsets.data(), offsets.size()).Get(),
                 borrowed<vtkTypeInt64Array>(indices.data(), indices.size()).Get());
  return cells;
}

/// VTK copies the face stream into a buffer of its own, twice. This makes the stream that buffer.
class GridWriter : public vtkXMLUnstructuredGridWriter {
 public:
  static GridWriter* New() {  // NOLINT(readability-identifier-naming)
    auto* writer = new GridWriter;
    writer->InitializeObjectBase();
    return writer;
  }

  void lend([[maybe_unused]] vtkIdTypeArray* faces) {
#if VTK_MAJOR_VERSION == 9 && VTK_MINOR_VERSION < 4
    Faces->SetArray(faces->GetPointer(0), faces->GetNumberOfValues(), 1);
#endif
  }
};

/// Raw and uncompressed: even LZ4 would take longer than the cells took to compute.
void save_data_set(const std::filesystem::path& path, vtkXMLWriter* writer, vtkDataSet* data) {
  detail::OutputFile file(path);
  // With an observer VTK keeps its complaints off stderr; the error code tells of them.
  const vtkNew<vtkCallbackCommand> silence;
  writer->AddObserver(vtkCommand::ErrorEvent, silence);
  writer->GetExecutive()->AddObserver(vtkCommand::ErrorEvent, silence);
  writer->SetInputData(data);
  writer->SetDataModeToAppended();
  writer->EncodeAppendedDataOff();
  writer->SetCompressorTypeToNone();
  writer->SetHeaderTypeToUInt64();
  writer->SetBlockSize(1 << 18);
  // VTK seeks in its file, and deletes it on failure: neither suits a pipe or a device.
  const bool regular = std::filesystem::is_regular_file(file.temporary());
  writer->SetWriteToOutputString(!regular);
  writer->SetFileName(file.temporary().c_str());
  if (writer->Write() == 0 || writer->GetErrorCode() != vtkErrorCode::NoError) {
    const unsigned long code = writer->GetErrorCode();
    const bool from_system = code != 0 && code < vtkErrorCode::FirstVTKErrorCode;
    file.fail(from_system ? std::strerror(static_cast<int>(code)) : "the disk may be full");
  }
  if (!regular) file.write(writer->GetOutputString());
  file.commit();
}

}  // namespace

void write_vtu(const std::filesystem::path& path, const Mesh& mesh) {
  const detail::CellStreams streams = detail::cell_streams(mesh);
  const Mesh::Index count = mesh.cell_count();
  const vtkNew<vtkUnstructuredGrid> grid;
  attach_points(grid, mesh.points, mesh.point_arrays);
  attach_arrays(grid->GetCellData(), mesh.cell_arrays, count);
  attach_arrays(grid->GetFieldData(), streams.records, -1);

  const vtkNew<vtkUnsignedCharArray> types;
  types->SetNumberOfValues(count);
  std::fill_n(types->GetPointer(0), count, mesh.dimension == 3 ? VTK_POLYHEDRON : VTK_POLYGON);
  const vtkSmartPointer<vtkCellArray> cells = as_cell_array(streams.offsets, streams.points);
  const vtkNew<GridWriter> writer;
  if (mesh.dimension == 3 && count > 0) {
    const Mesh::Index size = streams.face_starts.back();
    const auto faces = borrowed<vtkIdTypeArray>(streams.faces.get(), size);
    grid->SetCells(types, cells, borrowed<vtkIdTypeArray>(streams.face_starts.data(), count),
                   faces);
    writer->lend(faces);
    if (std::max(size, std::ssize(mesh.points)) < std::numeric_limits<std::int32_t>::max()) {
      writer->SetIdTypeToInt32();
    }
  } else {
    grid->SetCells(types, cells, nullptr, nullptr);
  }
  save_data_set(path, writer, grid);
}

void detail::write_shapes(const std::filesystem::path& path, const Shapes& shapes) {
  check_index_lists(shapes.offsets, shapes.indices, std::ssize(shapes.points), "faces");
  const vtkNew<vtkPolyData> data;
  attach_points(data, shapes.points, shapes.point_arrays);
  attach_arrays(data->GetCellData(), shapes.shape_arrays, std::ssize(shapes.offsets) - 1);
  const vtkSmartPointer<vtkCellArray> cells = as_cell_array(shapes.offsets, shapes.indices);
  if (shapes.lines) {
    data->SetLines(cells);
  } else {
    data->SetPolys(cells);
  }
  const vtkNew<vtkXMLPolyDataWriter> writer;
  save_data_set(path, writer, data);
}

DataArray detail::patch_array(const Mesh& mesh) {
  std::vector<std::string> names;
  names.reserve(mesh.face_sides.size());
  for (const Mesh::Sides& sides : mesh.face_sides) {
    const bool has_name = sides.tag >= 0 && sides.tag < std::ssize(mesh.tag_names);
    names.push_back(has_name ? mesh.tag_names[sides.tag] : "");
  }
  return {"patch", std::move(names)};
}

void write_vtp(const std::filesystem::path& path, const Mesh& mesh) {
  if (mesh.dimension != 3) {
    const detail::CellStreams streams = detail::cell_streams(mesh);
    detail::write_shapes(path, {false, mesh.points, streams.offsets, streams.points,
                                mesh.cell_arrays, mesh.point_arrays});
    return;
  }
  std::vector<std::int64_t> owners;
  std::vector<std::int64_t> neighbors;
  std::vector<std::int64_t> tags;
  for (const Mesh::Sides& sides : mesh.face_sides) {
    owners.push_back(sides.owner);
    neighbors.push_back(sides.neighbor);
    tags.push_back(sides.tag);
  }
  std::vector<DataArray> arrays = {
      {"owner", owners}, {"neighbor", std::move(neighbors)}, {"tag", std::move(tags)}};
  if (!mesh.tag_names.empty()) arrays.push_back(detail::patch_array(mesh));
  if (std::ranges::find(owners, Mesh::none) == owners.end()) {
    for (const DataArray& array : mesh.cell_arrays) {
      DataArray by_face = select_rows(array, owners);
      while (find_array(arrays, by_face.name) != nullptr) by_face.name.insert(0, "cell_");
      arrays.push_back(std::move(by_face));
    }
  }
  detail::write_shapes(
      path, {false, mesh.points, mesh.face_offsets, mesh.face_points, arrays, mesh.point_arrays});
}

}  // namespace vorotide
