#include <vtkCellArray.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <algorithm>
#include <utility>
#include <vorotide/io/text/byte_source.hpp>
#include <vorotide/io/vtk/mesh_reader.hpp>
#include <vorotide/io/vtk/vtk_grid.hpp>
#include <vorotide/io/vtk/vtk_input.hpp>
#include <vorotide/io/vtk/vtk_version.hpp>

namespace vorotide {
namespace {

/// Guards against two crashes in VTK's reader. VTK 9.1 crashes while formatting its message about
/// an array that it cannot read, and both 9.1 and 9.6 crash on a broken stream of faces.
// NOLINTBEGIN(readability-identifier-naming): the names are VTK's.
class GuardedGridReader : public vtkXMLUnstructuredGridReader {
 public:
  static GuardedGridReader* New() {
    auto* reader = new GuardedGridReader;
    reader->InitializeObjectBase();
    return reader;
  }

  bool has_bad_array = false;
  /// An upper bound on the number of values in an array, from the size of the file.
  vtkIdType most_values = 0;

  /// The grid that was read. VTK before 9.4 does not know the newer layout of polyhedra, so the
  /// faces from read_face_lists() are added here.
  vtkUnstructuredGrid& grid() {
    vtkUnstructuredGrid& grid = *GetOutput();
#if !VOROTIDE_VTK_FACE_LISTS
    if (face_starts_->GetNumberOfValues() > 0 && grid.GetFaces() == nullptr)
      grid.SetCells(grid.GetCellTypesArray(), grid.GetCells(), face_starts_, faces_);
#endif
    return grid;
  }

 private:
  std::vector<vtkIdType> cell_list(const char* name, vtkIdType size, double least = 0) {
    vtkXMLDataElement* const element = FindDataArrayWithName(CellElements[Piece], name);
    const auto array = vtk::TakeSmartPointer(element != nullptr ? CreateArray(element) : nullptr);
    vtkDataArray* const numbers = vtkDataArray::SafeDownCast(array);
    has_bad_array |=
        numbers == nullptr || numbers->GetNumberOfComponents() != 1 || size > most_values;
    if (has_bad_array || size == 0) return {};
    numbers->SetNumberOfTuples(size);
    has_bad_array = ReadArrayValues(element, 0, numbers, 0, size) == 0;
    std::vector<vtkIdType> list;
    for (vtkIdType k = 0; k < size && !has_bad_array; ++k) {
      const double value = numbers->GetComponent(k, 0);
      has_bad_array = !(value >= least && value < 0x1p53);
      if (!has_bad_array) list.push_back(static_cast<vtkIdType>(value));
    }
    return list;
  }

  /// Checks the face stream of the classic layout, since VTK follows its counts without bounds
  /// checks.
  bool has_broken_stream() {
    if (CellElements[Piece] == nullptr ||
        FindDataArrayWithName(CellElements[Piece], "faces") == nullptr ||
        FindDataArrayWithName(CellElements[Piece], "faceoffsets") == nullptr)
      return false;
    // Cells that are not polyhedra have the offset -1.
    std::vector<vtkIdType> ends = cell_list("faceoffsets", NumberOfCells[Piece], -1);
    std::erase(ends, -1);
    const std::vector<vtkIdType> stream = cell_list("faces", ends.empty() ? 0 : ends.back());
    std::size_t at = 0;
    for (std::size_t cell = 0; cell < ends.size() && !has_bad_array; ++cell) {
      vtkIdType faces = at < stream.size() ? stream[at++] : -1;
      for (; faces > 0 && at < stream.size(); --faces) at += 1 + stream[at];
      has_bad_array = faces != 0 || at > stream.size();
    }
    return has_bad_array;
  }

  int ReadPieceData() override {
    if (has_broken_stream()) return 1;
    const int status = vtkXMLUnstructuredGridReader::ReadPieceData();
#if !VOROTIDE_VTK_FACE_LISTS
    if (status != 0) read_face_lists();
#endif
    return status;
  }

#if !VOROTIDE_VTK_FACE_LISTS
  // Converts the layout of VTK 9.4 to a classic face stream. In the newer layout each cell lists
  // the numbers of its faces, and each face its points.
  void read_face_lists() {
    if (CellElements[Piece] == nullptr || NumberOfCells[Piece] == 0 ||
        FindDataArrayWithName(CellElements[Piece], "polyhedron_offsets") == nullptr)
      return;
    const auto highest = [](const std::vector<vtkIdType>& list) {
      return list.empty() ? 0 : std::ranges::max(list);
    };
    const std::vector<vtkIdType> cell_ends = cell_list("polyhedron_offsets", NumberOfCells[Piece]);
    const std::vector<vtkIdType> faces = cell_list("polyhedron_to_faces", highest(cell_ends));
    const std::vector<vtkIdType> face_ends =
        cell_list("face_offsets", faces.empty() ? 0 : highest(faces) + 1);
    const std::vector<vtkIdType> points = cell_list("face_connectivity", highest(face_ends));
    has_bad_array |= !std::ranges::is_sorted(cell_ends) || !std::ranges::is_sorted(face_ends);
    while (face_starts_->GetNumberOfValues() < StartCell) face_starts_->InsertNextValue(-1);
    for (std::size_t cell = 0, k = 0; cell < cell_ends.size() && !has_bad_array; ++cell) {
      face_starts_->InsertNextValue(
          faces_->InsertNextValue(cell_ends[cell] - static_cast<vtkIdType>(k)));
      for (; std::cmp_less(k, cell_ends[cell]) && !has_bad_array; ++k) {
        const vtkIdType first = faces[k] == 0 ? 0 : face_ends[faces[k] - 1];
        has_bad_array = faces_->InsertNextValue(face_ends[faces[k]] - first) > most_values;
        for (vtkIdType at = first; at < face_ends[faces[k]]; ++at)
          faces_->InsertNextValue(StartPoint + points[at]);
      }
    }
  }

  vtkNew<vtkIdTypeArray> faces_, face_starts_;
#endif

  int ReadArrayForPoints(vtkXMLDataElement* element, vtkAbstractArray* array) override {
    has_bad_array |=
        !array || vtkXMLUnstructuredGridReader::ReadArrayForPoints(element, array) == 0;
    return 1;
  }
  int ReadArrayForCells(vtkXMLDataElement* element, vtkAbstractArray* array) override {
    has_bad_array |= !array || vtkXMLUnstructuredGridReader::ReadArrayForCells(element, array) == 0;
    return 1;
  }
};
// NOLINTEND(readability-identifier-naming)

}  // namespace

Mesh read_vtu(const std::filesystem::path& path) {
  const std::string name = path.string();
  detail::ByteSource bytes(path);
  const std::optional<std::uint64_t> size = bytes.remaining();
  if (path == "-" || !size) {
    throw InputError(name + ": a .vtu file cannot be gzipped or come through a pipe");
  }
  const std::string_view head = bytes.peek(std::size_t{1} << 16);
  if (head.find("<VTKFile") == head.npos || head.find("<UnstructuredGrid") == head.npos) {
    throw InputError(name + ": this is no .vtu file (a VTK XML unstructured grid)");
  }
  if (!detail::has_vtk_ending(path, head)) throw InputError(name + ": the file is cut off");
  detail::check_vtk_counts(head, *size, name);
  const vtkNew<GuardedGridReader> reader;
  reader->SetFileName(path.c_str());
  // zlib packs by at most about a thousand to one.
  reader->most_values = 1000 * static_cast<vtkIdType>(*size);
  detail::run_vtk_reader(name, [&] { reader->Update(); });
  if (reader->has_bad_array)
    throw InputError(name + ": VTK cannot read it: an array is damaged or too short");
  if (reader->GetOutput()->GetNumberOfCells() == 0)
    throw InputError(name + ": there are no cells in the file");
  try {
    return from_vtk(reader->grid());
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace vorotide
