#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkGenericCell.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <vorotide/io/vtk/vtk_grid.hpp>
#include <vorotide/io/vtk/vtk_input.hpp>
#include <vorotide/io/vtk/vtk_version.hpp>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>
#include <vorotide/lib/mesh_export/face_parts.hpp>

#if __has_include(<vtkCellTypeUtilities.h>)
#include <vtkCellTypeUtilities.h>
using CellTypeNames = vtkCellTypeUtilities;
#else
#include <vtkCellTypes.h>
using CellTypeNames = vtkCellTypes;
#endif

namespace vorotide {
namespace {

using Index = Mesh::Index;

struct CellKind {
  int type;
  int dimension;
  /// The number of points, or 0 if it may be any.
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

/// The values of a field array. Empty if it is missing, or has another type or number of
/// components.
template <class Value>
std::span<const Value> record_of(std::span<const DataArray> records, const char* name, int width) {
  const DataArray* array = find_array(records, name);
  const auto* values = array ? std::get_if<std::vector<Value>>(&array->values) : nullptr;
  if (values == nullptr || array->components != width) return {};
  return *values;
}

/// Turns the cells of a grid into those of a mesh that has the grid's points.
class CellImport {
 public:
  /// With `turns`, polyhedra that are inside out have their faces reversed.
  CellImport(vtkUnstructuredGrid& grid, Mesh& mesh, std::span<const DataArray> records, bool turns)
      : grid_(grid), mesh_(mesh), builder_(mesh), turns_(turns) {
    const auto baffles = record_of<std::int64_t>(records, "baffles", 2);
    for (std::size_t k = 0; k + 2 <= baffles.size(); k += 2)
      baffles_.emplace(baffles[k], baffles[k + 1]);
    const auto parts = record_of<std::int64_t>(records, "face_parts", 3);
    for (std::size_t k = 0; k + 3 <= parts.size(); k += 3)
      part_counts_[parts[k]][parts[k + 1]] = parts[k + 2];
    for (Index cell = 0; cell < grid.GetNumberOfCells(); ++cell) add(cell);
  }

  /// The mesh's face for the face at index `place` of a cell in the grid. If the writer split a
  /// face into parts, each part gives the whole face.
  Index face_at(Index cell, Index place) const {
    const auto joined = whole_places_.find(cell);
    const bool is_whole = joined == whole_places_.end();
    if (cell < 0 || cell >= mesh_.cell_count() || place < 0 ||
        place >= (is_whole ? std::ssize(mesh_.faces_of(cell)) : std::ssize(joined->second))) {
      throw InputError(
          fmt::format("the field data name face {} of cell {}, which is not there", place, cell));
    }
    return mesh_.faces_of(cell)[is_whole ? place : joined->second[place]];
  }

  Index overlap() const { return builder_.overlap(); }
  /// The total signed volume of the polyhedra, before any is reversed.
  double volume() const { return volume_; }

 private:
  void add(Index cell) {
    cell_ = cell;
    const int type = grid_.GetCellType(cell);
    const auto* const kind = std::ranges::find(cell_kinds, type, &CellKind::type);
    if (kind == cell_kinds.end() || (cell > 0 && kind->dimension != mesh_.dimension)) {
      fail(
          fmt::format("is a {} (type {}): all must be polyhedra, or all polygons, with straight "
                      "edges",
                      CellTypeNames::GetClassNameFromTypeId(type), type));
    }
    mesh_.dimension = kind->dimension;
    vtkIdType count = 0;
    const vtkIdType* ids = nullptr;
    grid_.GetCellPoints(cell, count, ids);
    if (kind->points != 0 && count != kind->points) fail(fmt::format("has {} points", count));
    loops_.clear();
    if (type == VTK_POLYHEDRON) {
      read_listed_faces();
      if (part_counts_.contains(cell)) join_parts();
    } else if (kind->dimension == 3) {
      read_fixed_faces(type, ids);
    } else {
      add_loop({ids, ids + count}, type == VTK_PIXEL);
    }
    if (face_count() < (kind->dimension == 3 ? 4 : 1)) fail("has too few faces");
    kind->dimension == 3 ? add_polyhedron() : add_polygon();
    builder_.end_cell();
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(detail::cell_name(mesh_, cell_) + " " + cause);
  }

  Index face_count() const { return loops_.size(); }
  std::span<Index> loop(Index k) {
    return {loops_.items.data() + loops_.offsets[k], loops_.items.data() + loops_.offsets[k + 1]};
  }

  /// Meshers write a wedge or a pyramid as a hexahedron with repeated points: drop the repeats.
  void add_loop(std::span<const vtkIdType> ids, bool is_pixel = false) {
    std::vector<Index>& points = loops_.items;
    const std::size_t first = points.size();
    for (std::size_t k = 0; k < ids.size(); ++k) {
      const Index id = ids[is_pixel && k >= 2 ? 5 - k : k];
      if (id < 0 || id >= std::ssize(mesh_.points)) fail(fmt::format("has no point {}", id));
      if (points.size() == first || points.back() != id) points.push_back(id);
    }
    if (points.size() > first && points.back() == points[first]) points.pop_back();
    loops_.close();
  }

  void join_parts() {
    const std::map<Index, Index>& counts = part_counts_[cell_];
    std::vector<Index>& places = whole_places_[cell_];
    detail::Rings whole;
    for (Index first = 0; first < face_count(); first = std::ssize(places)) {
      const auto found = counts.find(first);
      const Index count = found == counts.end() ? 1 : found->second;
      const bool fits = count > 0 && count <= face_count() - first;
      const std::vector<Index> ring = !fits ? std::vector<Index>()
                                      : count == 1
                                          ? std::vector(loop(first).begin(), loop(first).end())
                                          : detail::joined_parts(loops_, first, first + count);
      if (ring.size() < 3) fail("lacks the parts of a face that the field data name");
      if (baffles_.erase({cell_, first}) > 0) baffles_.emplace(cell_, whole.size());
      places.insert(places.end(), count, whole.size());
      whole.add(ring);
    }
    loops_ = std::move(whole);
  }

#if VOROTIDE_VTK_FACE_LISTS
  void read_listed_faces() {
    vtkCellArray* const faces = grid_.GetPolyhedronFaces();
    vtkCellArray* const cells = grid_.GetPolyhedronFaceLocations();
    if (faces == nullptr || cells == nullptr || cell_ >= cells->GetNumberOfCells()) {
      fail("is a polyhedron without faces");
    }
    const auto take = [&](vtkCellArray& lists, vtkIdType k, vtkIdList* list) {
      if (k < 0 || k >= lists.GetNumberOfCells() || lists.GetOffset(k) < 0 ||
          lists.GetCellSize(k) < 0 || lists.GetOffset(k + 1) > lists.GetNumberOfConnectivityIds()) {
        fail("has a broken list of faces");
      }
      lists.GetCellAtId(k, list);
      return std::span<const vtkIdType>(list->begin(), list->end());
    };
    for (const vtkIdType face : take(*cells, cell_, face_ids_))
      add_loop(take(*faces, face, point_ids_));
  }

  vtkNew<vtkIdList> face_ids_, point_ids_;
#else
  void read_listed_faces() {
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
#endif

  void read_fixed_faces(int type, const vtkIdType* ids) {
    shape_->SetCellType(type);
    for (vtkIdType k = 0; k < shape_->GetNumberOfPoints(); ++k) shape_->PointIds->SetId(k, ids[k]);
    for (int k = 0; k < shape_->GetNumberOfFaces(); ++k) {
      vtkCell& face = *shape_->GetFace(k);
      add_loop({face.PointIds->begin(), face.PointIds->end()}, face.GetCellType() == VTK_PIXEL);
    }
  }

  detail::FaceShape shape_of(Index k) {
    corners_.clear();
    for (const Index point : loop(k)) corners_.push_back(mesh_.points[point]);
    return detail::face_shape(corners_);
  }

  // VTK does not care how faces are wound. If a cell's faces are wound consistently (`rim` is 0),
  // they are reversed together, and only if the volume is clearly negative, since a sliver's sign
  // is unreliable. Otherwise each face is made to point away from the cell's centre.
  void add_polyhedron() {
    shapes_.clear();
    Point centre = Point::Zero();
    double surface = 0;
    std::uint64_t rim = 0;
    for (Index k = 0; k < face_count(); ++k) {
      const detail::FaceShape& shape = shapes_.emplace_back(shape_of(k));
      centre += shape.mean / static_cast<double>(face_count());
      surface += shape.area.norm();
      rim += detail::rim_checksum(loop(k));
    }
    const double rounding = 64 * std::numeric_limits<double>::epsilon() * centre.norm() * surface;
    const auto pyramid = [&](Index k) { return dot(shapes_[k].area, shapes_[k].mean - centre); };
    double volume = 0;
    for (Index k = 0; k < face_count(); ++k) volume += pyramid(k);
    volume_ += volume / 3;
    for (Index k = 0; k < face_count(); ++k) {
      if (rim == 0 ? turns_ && volume < -rounding : pyramid(k) < 0) std::ranges::reverse(loop(k));
      builder_.add_face(loop(k), baffles_.contains({cell_, k}));
    }
  }

  void add_polygon() {
    const detail::FaceShape shape = shape_of(0);
    if (cell_ == 0) is_level_ = detail::space_of(mesh_) == 2;
    const std::span<Index> points = loop(0);
    if (is_level_ && shape.area[2] < 0) std::ranges::reverse(points);
    for (std::size_t k = 0; k < points.size(); ++k) {
      builder_.add_face(std::array{points[k], points[(k + 1) % points.size()]},
                        baffles_.contains({cell_, k}));
    }
  }

  vtkUnstructuredGrid& grid_;
  Mesh& mesh_;
  detail::MeshBuilder builder_;
  bool turns_;
  std::set<std::pair<Index, Index>> baffles_;
  /// For each face that was written in parts, the number of parts. The keys are the cell and the
  /// index of the first part among the cell's faces.
  std::map<Index, std::map<Index, Index>> part_counts_;
  /// For the cells in `part_counts_`: maps the index of a face in the grid's cell to the index of
  /// the joined face.
  std::map<Index, std::vector<Index>> whole_places_;
  double volume_ = 0;
  vtkNew<vtkGenericCell> shape_;
  Index cell_ = 0;
  bool is_level_ = false;
  detail::Rings loops_;
  std::vector<Point> corners_;
  std::vector<detail::FaceShape> shapes_;
};

/// The arrays of the field data, or none if they are stale. A ParaView filter passes them on
/// unchanged, so they may describe a different mesh.
std::vector<DataArray> read_records(vtkUnstructuredGrid& grid) {
  std::vector<DataArray> records = read_arrays(*grid.GetFieldData());
  const auto format = record_of<std::int64_t>(records, "vorotide_format", 1);
  if (!format.empty() && format[0] > detail::mesh_format) {
    throw InputError(
        fmt::format("the mesh is in format {}, and this release reads up to format {}: it needs a "
                    "newer Vorotide",
                    format[0], detail::mesh_format));
  }
  const auto size = record_of<std::int64_t>(records, "mesh_size", 2);
  if (!std::ranges::equal(size, std::array{grid.GetNumberOfPoints(), grid.GetNumberOfCells()}))
    records.clear();
  return records;
}

/// Format 1 does not store the corner of a periodic box, so it is guessed. The box is centred on
/// the cells, and then snapped to start at the origin or be centred on it, if either is close.
Point likely_box_corner(const Mesh& mesh) {
  detail::Bounds box;
  const auto sites = record_of<double>(mesh.cell_arrays, "site", 3);
  for (std::size_t k = 0; k < sites.size(); k += 3) box.stretch(Point(&sites[k]));
  for (std::size_t k = 0; sites.empty() && k < mesh.points.size(); ++k) box.stretch(mesh.points[k]);
  const Point half = (mesh.periods[0] + mesh.periods[1] + mesh.periods[2]) / 2;
  Point corner = (box.low + box.high) / 2 - half;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double round : {0.0, -half[axis]}) {
      if (std::abs(corner[axis] - round) < 0.25 * std::abs(half[axis])) corner[axis] = round;
    }
  }
  return corner;
}

void apply_records(std::span<const DataArray> records, const CellImport& import, Mesh& mesh) {
  const auto small = [](std::int64_t value, std::int64_t least, std::int64_t most) {
    if (value < least || value > most) {
      throw InputError(fmt::format("the field data have a tag or shift of {}", value));
    }
    return static_cast<int>(value);
  };
  const auto tags = record_of<std::int64_t>(records, "face_tags", 3);
  for (std::size_t k = 0; k + 3 <= tags.size(); k += 3) {
    mesh.face_sides[import.face_at(tags[k], tags[k + 1])].tag =
        small(tags[k + 2], -1, std::numeric_limits<int>::max());
  }
  for (const auto& [name, list] : {std::pair("tag_names", &mesh.tag_names),
                                   {"tag_types", &mesh.tag_types},
                                   {"zone_names", &mesh.zone_names}}) {
    const auto names = record_of<std::string>(records, name, 1);
    list->assign(names.begin(), names.end());
  }
  const auto twins = record_of<std::int64_t>(records, "face_twins", 7);
  for (std::size_t k = 0; k + 7 <= twins.size(); k += 7) {
    Mesh::Sides& sides = mesh.face_sides[import.face_at(twins[k], twins[k + 1])];
    sides.twin = import.face_at(twins[k + 2], twins[k + 3]);
    for (int axis = 0; axis < 3; ++axis)
      sides.shift[axis] = small(twins[k + 4 + axis], -1000, 1000);
  }
  const auto periods = record_of<double>(records, "periods", 3);
  if (periods.size() != 9) return;
  for (int axis = 0; axis < 3; ++axis) mesh.periods[axis] = Point(&periods[3 * axis]);
  const auto corner = record_of<double>(records, "box_corner", 3);
  mesh.box_corner = corner.size() == 3 ? Point(corner.data()) : likely_box_corner(mesh);
}

/// Cells that Vorotide wrote are oriented consistently with their neighbours, even if one has a
/// negative volume. They are therefore reversed only if the whole mesh has been mirrored.
Mesh mesh_from_grid(vtkUnstructuredGrid& grid, bool is_mirrored = false) {
  const std::vector<DataArray> records = read_records(grid);
  if (!grid.GetCells()->IsValid()) throw InputError("the offsets of the cells are out of order");
  Mesh mesh;
  mesh.points.resize(grid.GetNumberOfPoints());
  for (Index k = 0; k < std::ssize(mesh.points); ++k) grid.GetPoint(k, mesh.points[k].data());
  mesh.cell_arrays = read_arrays(*grid.GetCellData());
  mesh.point_arrays = read_arrays(*grid.GetPointData());
  const bool turns = records.empty() || is_mirrored;
  const CellImport import(grid, mesh, records, turns);
  if (!turns && import.volume() < 0) return mesh_from_grid(grid, true);
  apply_records(records, import, mesh);
  detail::check_indices(mesh);
  detail::check_closed_cells(mesh, detail::all_indices(mesh.cell_count()));
  if (import.overlap() != Mesh::none && detail::space_of(mesh) == mesh.dimension) {
    throw InputError(detail::cell_name(mesh, mesh.face_sides[import.overlap()].owner) +
                     " has a face with two cells on one side: cells overlap");
  }
  return mesh;
}

}  // namespace

Mesh from_vtk(vtkUnstructuredGrid& grid) {
  return grid.GetNumberOfCells() == 0 ? Mesh() : mesh_from_grid(grid);
}

}  // namespace vorotide
