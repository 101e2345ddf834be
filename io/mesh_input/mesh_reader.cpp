#include <fmt/core.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkGenericCell.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <algorithm>
#include <limits>
#include <vorotide/io/mesh_input/mesh_reader.hpp>
#include <vorotide/io/mesh_input/vtk_input.hpp>
#include <vorotide/io/text/byte_source.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>

namespace vorotide {
namespace {

using Index = Mesh::Index;

struct CellKind {
  int type;
  int dimension;
  /// 0 for any number.
  int points;
};

constexpr std::array<CellKind, 12> cell_kinds = {{{VTK_POLYHEDRON, 3, 0},
                                                  {VTK_TETRA, 3, 4},
                                                  {VTK_HEXAHEDRON, 3, 8},
                                                  {VTK_VOXEL, 3, 8},
                                                  {VTK_WEDGE, 3, 6},
                                                  {VTK_PYRAMID, 3, 5},
                                                  {VTK_PENTAGONAL_PRISM, 3, 10},
                                                  {VTK_HEXAGONAL_PRISM, 3, 12},
                                                  {VTK_POLYGON, 2, 0},
                                                  {VTK_TRIANGLE, 2, 3},
                                                  {VTK_QUAD, 2, 4},
                                                  {VTK_PIXEL, 2, 4}}};

std::vector<DataArray> read_arrays(vtkFieldData& fields) {
  std::vector<DataArray> arrays;
  for (int k = 0; k < fields.GetNumberOfArrays(); ++k) {
    vtkAbstractArray& array = *fields.GetAbstractArray(k);
    if (array.GetName() != nullptr) arrays.push_back(detail::to_data_array(array, array.GetName()));
  }
  return arrays;
}

/// Turns the cells of a grid into those of a mesh that has the grid's points.
class CellImport {
 public:
  CellImport(vtkUnstructuredGrid& grid, Mesh& mesh) : grid_(grid), mesh_(mesh), builder_(mesh) {}

  void add(Index cell) {
    cell_ = cell;
    const int type = grid_.GetCellType(cell);
    const auto* const kind = std::ranges::find(cell_kinds, type, &CellKind::type);
    if (kind == cell_kinds.end() || (cell > 0 && kind->dimension != mesh_.dimension)) {
      fail(
          fmt::format("is a {} (type {}): all must be polyhedra, or all polygons, with straight "
                      "edges",
                      vtkCellTypes::GetClassNameFromTypeId(type), type));
    }
    mesh_.dimension = kind->dimension;
    vtkIdType count = 0;
    const vtkIdType* ids = nullptr;
    grid_.GetCellPoints(cell, count, ids);
    if (kind->points != 0 && count != kind->points) fail(fmt::format("has {} points", count));
    points_.clear();
    ends_.assign(1, 0);
    if (type == VTK_POLYHEDRON) {
      read_face_stream();
    } else if (kind->dimension == 3) {
      read_fixed_faces(type, ids);
    } else {
      add_loop({ids, ids + count}, type == VTK_PIXEL);
    }
    if (face_count() < (kind->dimension == 3 ? 4 : 1)) fail("has too few faces");
    kind->dimension == 3 ? add_polyhedron() : add_polygon();
    builder_.end_cell();
  }

  Index overlap() const { return builder_.overlap(); }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(detail::cell_name(mesh_, cell_) + " " + cause);
  }

  std::size_t face_count() const { return ends_.size() - 1; }
  std::span<Index> loop(std::size_t k) {
    return {points_.data() + ends_[k], points_.data() + ends_[k + 1]};
  }

  /// Meshers write a wedge or a pyramid as a hexahedron with repeated points: drop the repeats.
  void add_loop(std::span<const vtkIdType> ids, bool is_pixel = false) {
    const std::size_t first = points_.size();
    for (std::size_t k = 0; k < ids.size(); ++k) {
      const Index id = ids[is_pixel && k >= 2 ? 5 - k : k];
      if (id < 0 || id >= std::ssize(mesh_.points)) fail(fmt::format("has no point {}", id));
      if (points_.size() == first || points_.back() != id) points_.push_back(id);
    }
    if (points_.size() > first && points_.back() == points_[first]) points_.pop_back();
    points_.size() < first + 3 ? points_.resize(first) : ends_.push_back(points_.size());
  }

  void read_face_stream() {
    vtkIdTypeArray* const stream = grid_.GetFaces();
    vtkIdTypeArray* const starts = grid_.GetFaceLocations();
    if (stream == nullptr || starts == nullptr || cell_ >= starts->GetNumberOfValues()) {
      fail("is a polyhedron without faces");
    }
    vtkIdType at = starts->GetValue(cell_);
    const auto take_count = [&] {
      const vtkIdType left = stream->GetNumberOfValues() - at - 1;
      if (at < 0 || left < 0 || stream->GetValue(at) < 0 || stream->GetValue(at) > left) {
        fail("has a broken list of faces");
      }
      return stream->GetValue(at++);
    };
    for (vtkIdType faces = take_count(); faces > 0; --faces) {
      const vtkIdType size = take_count();
      add_loop({stream->GetPointer(at), static_cast<std::size_t>(size)});
      at += size;
    }
  }

  void read_fixed_faces(int type, const vtkIdType* ids) {
    shape_->SetCellType(type);
    for (vtkIdType k = 0; k < shape_->GetNumberOfPoints(); ++k) shape_->PointIds->SetId(k, ids[k]);
    for (int k = 0; k < shape_->GetNumberOfFaces(); ++k) {
      vtkCell& face = *shape_->GetFace(k);
      add_loop({face.PointIds->begin(), face.PointIds->end()}, face.GetCellType() == VTK_PIXEL);
    }
  }

  detail::FaceShape shape_of(std::size_t k) {
    corners_.clear();
    for (const Index point : loop(k)) corners_.push_back(mesh_.points[point]);
    return detail::face_shape(corners_);
  }

  // VTK does not mind which way faces are wound. A cell whose faces agree with each other is turned
  // as a whole, and only if it is clearly inside out, since a sliver's geometry says little.
  void add_polyhedron() {
    shapes_.clear();
    Point centre = Point::Zero();
    double surface = 0;
    std::uint64_t rim = 0;
    for (std::size_t k = 0; k < face_count(); ++k) {
      const detail::FaceShape& shape = shapes_.emplace_back(shape_of(k));
      centre += shape.mean / static_cast<double>(face_count());
      surface += shape.area.norm();
      rim += detail::rim_checksum(loop(k));
    }
    const double rounding = 64 * std::numeric_limits<double>::epsilon() * centre.norm() * surface;
    const auto pyramid = [&](std::size_t k) {
      return dot(shapes_[k].area, shapes_[k].mean - centre);
    };
    double volume = 0;
    for (std::size_t k = 0; k < face_count(); ++k) volume += pyramid(k);
    for (std::size_t k = 0; k < face_count(); ++k) {
      if (rim == 0 ? volume < -rounding : pyramid(k) < 0) std::ranges::reverse(loop(k));
      builder_.add_face(loop(k));
    }
  }

  void add_polygon() {
    const detail::FaceShape shape = shape_of(0);
    if (cell_ == 0) is_level_ = detail::space_of(mesh_) == 2;
    if (is_level_ && shape.area[2] < 0) std::ranges::reverse(points_);
    for (std::size_t k = 0; k < points_.size(); ++k) {
      builder_.add_face(std::array{points_[k], points_[(k + 1) % points_.size()]});
    }
  }

  vtkUnstructuredGrid& grid_;
  Mesh& mesh_;
  detail::MeshBuilder builder_;
  vtkNew<vtkGenericCell> shape_;
  Index cell_ = 0;
  bool is_level_ = false;
  std::vector<Index> points_;
  std::vector<std::size_t> ends_;
  std::vector<Point> corners_;
  std::vector<detail::FaceShape> shapes_;
};

/// The values of a field array, or none unless it has that type and width.
template <class Value>
std::span<const Value> record_of(std::span<const DataArray> records, const char* name, int width) {
  const DataArray* array = find_array(records, name);
  const auto* values = array ? std::get_if<std::vector<Value>>(&array->values) : nullptr;
  if (values == nullptr || array->components != width) return {};
  return *values;
}

/// A ParaView filter passes the records on unchanged, and they then describe another mesh.
void apply_records(std::span<const DataArray> records, Mesh& mesh) {
  const auto size = record_of<std::int64_t>(records, "mesh_size", 2);
  if (!std::ranges::equal(size, std::array{std::ssize(mesh.points), mesh.cell_count()})) return;
  const auto face_at = [&](Index cell, Index place) {
    if (cell < 0 || cell >= mesh.cell_count() || place < 0 ||
        place >= std::ssize(mesh.faces_of(cell))) {
      throw InputError(
          fmt::format("the field data name face {} of cell {}, which is not there", place, cell));
    }
    return mesh.faces_of(cell)[place];
  };
  const auto small = [](std::int64_t value, std::int64_t least, std::int64_t most) {
    if (value < least || value > most) {
      throw InputError(fmt::format("the field data have a tag or shift of {}", value));
    }
    return static_cast<int>(value);
  };
  const auto tags = record_of<std::int64_t>(records, "face_tags", 3);
  for (std::size_t k = 0; k + 3 <= tags.size(); k += 3) {
    mesh.face_sides[face_at(tags[k], tags[k + 1])].tag =
        small(tags[k + 2], -1, std::numeric_limits<int>::max());
  }
  const auto names = record_of<std::string>(records, "tag_names", 1);
  mesh.tag_names.assign(names.begin(), names.end());
  const auto twins = record_of<std::int64_t>(records, "face_twins", 7);
  for (std::size_t k = 0; k + 7 <= twins.size(); k += 7) {
    Mesh::Sides& sides = mesh.face_sides[face_at(twins[k], twins[k + 1])];
    sides.twin = face_at(twins[k + 2], twins[k + 3]);
    for (int axis = 0; axis < 3; ++axis)
      sides.shift[axis] = small(twins[k + 4 + axis], -1000, 1000);
  }
  const auto periods = record_of<double>(records, "periods", 3);
  for (int axis = 0; periods.size() == 9 && axis < 3; ++axis) {
    mesh.periods[axis] = Point(&periods[3 * axis]);
  }
}

Mesh mesh_from_grid(vtkUnstructuredGrid& grid) {
  if (grid.GetNumberOfCells() == 0) throw InputError("there are no cells in the file");
  if (!grid.GetCells()->IsValid()) throw InputError("the offsets of the cells are out of order");
  Mesh mesh;
  mesh.points.resize(grid.GetNumberOfPoints());
  for (Index k = 0; k < std::ssize(mesh.points); ++k) grid.GetPoint(k, mesh.points[k].data());
  mesh.cell_arrays = read_arrays(*grid.GetCellData());
  mesh.point_arrays = read_arrays(*grid.GetPointData());
  CellImport import(grid, mesh);
  for (Index cell = 0; cell < grid.GetNumberOfCells(); ++cell) import.add(cell);
  apply_records(read_arrays(*grid.GetFieldData()), mesh);
  detail::check_indices(mesh);
  detail::check_convex_cells(mesh, detail::all_indices(mesh.cell_count()));
  if (import.overlap() != Mesh::none && detail::space_of(mesh) == mesh.dimension) {
    throw InputError(detail::cell_name(mesh, mesh.face_sides[import.overlap()].owner) +
                     " has a face with two cells on one side: cells overlap");
  }
  return mesh;
}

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
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(path.c_str());
  detail::run_vtk_reader(name, [&] { reader->Update(); });
  try {
    return mesh_from_grid(*reader->GetOutput());
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace vorotide
