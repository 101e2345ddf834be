#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::detail {
namespace {

std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93U;
  return bits ^ (bits >> 32);
}

void check_array_lengths(std::span<const DataArray> arrays, Mesh::Index rows) {
  for (const DataArray& array : arrays) {
    const auto size = std::visit([](const auto& all) { return std::ssize(all); }, array.values);
    if (array.components < 1 || size != rows * array.components) {
      throw InputError(fmt::format("array '{}' has {} values, not {} rows of {}", array.name, size,
                                   rows, array.components));
    }
  }
}

void check_face_sides(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  const auto size = std::ssize(mesh.points_of(face));
  if (mesh.dimension == 2 ? size != 2 : size < 3) {
    throw InputError(fmt::format("face {} has {} points", face, size));
  }
  if (sides.owner < 0 || sides.owner >= mesh.cell_count() || sides.neighbor < Mesh::none ||
      sides.neighbor >= mesh.cell_count() || sides.owner == sides.neighbor) {
    throw InputError(fmt::format("face {} lies between cells {} and {}, which cannot be", face,
                                 sides.owner, sides.neighbor));
  }
  if (sides.twin != Mesh::none && (sides.twin < 0 || sides.twin >= mesh.face_count() ||
                                   mesh.face_sides[sides.twin].twin != face ||
                                   std::ssize(mesh.points_of(sides.twin)) != size)) {
    throw InputError(fmt::format("face {} does not match its periodic twin", face));
  }
}

/// Finds what is wrong with one cell at a time, and keeps its buffers.
class CellInspector {
 public:
  explicit CellInspector(const Mesh& mesh) : mesh_(mesh) {
    if (const DataArray* array = find_array(mesh.cell_arrays, displacement_array)) {
      displacements_ = std::get_if<std::vector<double>>(&array->values);
    }
  }

  /// The end of a sentence about the cell, or null if it is sound.
  const char* fault(Mesh::Index cell) {
    if (const char* text = surface_fault(cell)) return text;
    if (displacements_ != nullptr && (*displacements_)[cell] > 0) return nullptr;
    gather_points();
    return mesh_.dimension == 3 ? polyhedron_fault(cell) : polygon_fault(cell);
  }

 private:
  /// Each edge of a polyhedron is run once in each direction; each corner of a polygon is entered
  /// once and left once.
  const char* surface_fault(Mesh::Index cell) {
    const auto faces = mesh_.faces_of(cell);
    std::size_t corner_count = 0;
    for (const Mesh::Index face : faces) corner_count += mesh_.points_of(face).size();
    seen_.assign(std::bit_ceil(corner_count + 1), Mesh::none);
    indices_.clear();
    std::uint64_t rim = 0;
    for (const Mesh::Index face : faces) {
      const Mesh::Sides& sides = mesh_.face_sides[face];
      if (sides.owner != cell && sides.neighbor != cell) return "lists a face of other cells";
      const auto points = mesh_.points_of(face);
      if (points.front() == points.back() || std::ranges::adjacent_find(points) != points.end()) {
        return "has a face that repeats a point";
      }
      rim += sides.owner == cell ? rim_checksum(points) : -rim_checksum(points);
      for (const Mesh::Index point : points) note_point(point);
    }
    if (rim != 0) return "is not closed";
    const bool is_sphere = mesh_.dimension == 2
                               ? indices_.size() == faces.size()
                               : indices_.size() + faces.size() == corner_count / 2 + 2;
    return is_sphere ? nullptr : "is not convex: it touches itself, or has a hole or several parts";
  }

  void note_point(Mesh::Index point) {
    const std::size_t mask = seen_.size() - 1;
    std::size_t slot = scramble(point) & mask;
    while (seen_[slot] != point && seen_[slot] != Mesh::none) slot = (slot + 1) & mask;
    if (seen_[slot] == Mesh::none) indices_.push_back(seen_[slot] = point);
  }

  void gather_points() {
    points_.clear();
    const Point& first = mesh_.points[indices_[0]];
    bool single = true;
    size_ = 0;
    for (const Mesh::Index index : indices_) {
      const Point& point = points_.emplace_back(mesh_.points[index]);
      size_ = std::max(size_, (point - first).norm());
      single = single && point.cast<float>().cast<double>() == point;
    }
    // Points that all fit a float were most likely rounded to one.
    const double reach = 8 * first.cwiseAbs().maxCoeff();
    slack_ = 1e-5 * size_ + reach * std::numeric_limits<double>::epsilon();
    if (single) slack_ += std::min(reach * std::numeric_limits<float>::epsilon(), 1e-2 * size_);
  }

  /// `normal` is weighted by its face's share of the cell, since a tiny face has no direction.
  bool has_point_beyond(const Point& normal, const Point& on) const {
    return std::ranges::any_of(
        points_, [&](const Point& point) { return dot(normal, point - on) > slack_; });
  }

  const char* polyhedron_fault(Mesh::Index cell) {
    for (const Mesh::Index face : mesh_.faces_of(cell)) {
      gather_corners(mesh_, face, cell, corners_);
      const FaceShape shape = face_shape(corners_);
      const Point normal = shape.area / (size_ * size_);
      if (!has_point_beyond(normal, shape.mean)) continue;
      points_ = corners_;
      return has_point_beyond(normal, shape.mean) ? "is not convex: one of its faces is not planar"
                                                  : "is not convex";
    }
    return nullptr;
  }

  const char* polygon_fault(Mesh::Index cell) {
    Point normal = Point::Zero();
    for (const Mesh::Index edge : mesh_.faces_of(cell)) {
      gather_corners(mesh_, edge, cell, corners_);
      normal += cross(corners_[0] - points_[0], corners_[1] - points_[0]);
    }
    const Point weighted = normal / (size_ * size_);
    if (has_point_beyond(weighted, points_[0]) || has_point_beyond(-weighted, points_[0])) {
      return "is not planar";
    }
    normal.normalize();
    for (const Mesh::Index edge : mesh_.faces_of(cell)) {
      gather_corners(mesh_, edge, cell, corners_);
      if (has_point_beyond(cross(corners_[1] - corners_[0], normal) / size_, corners_[0])) {
        return "is not convex";
      }
    }
    return nullptr;
  }

  const Mesh& mesh_;
  const std::vector<double>* displacements_ = nullptr;
  std::vector<Mesh::Index> seen_, indices_;
  std::vector<Point> points_, corners_;
  double size_ = 0;
  double slack_ = 0;
};

}  // namespace

void check_index_lists(std::span<const Mesh::Index> offsets, std::span<const Mesh::Index> indices,
                       Mesh::Index bound, std::string_view what) {
  if (offsets.empty() || offsets.front() != 0 || offsets.back() != std::ssize(indices) ||
      !std::ranges::is_sorted(offsets)) {
    throw InputError(fmt::format("the offsets of the {} do not fit their list", what));
  }
  for (const Mesh::Index index : indices) {
    if (index < 0 || index >= bound) {
      throw InputError(fmt::format("the {} name item {}, but there are {}", what, index, bound));
    }
  }
}

void check_indices(const Mesh& mesh) {
  if (mesh.dimension != 2 && mesh.dimension != 3) {
    throw InputError(fmt::format("a mesh has 2 or 3 dimensions, not {}", mesh.dimension));
  }
  check_index_lists(mesh.face_offsets, mesh.face_points, std::ssize(mesh.points), "faces");
  check_index_lists(mesh.cell_offsets, mesh.cell_faces, mesh.face_count(), "cells");
  if (std::ssize(mesh.face_sides) != mesh.face_count()) {
    throw InputError("a mesh needs one element of face_sides for each face");
  }
  for (std::size_t point = 0; point < mesh.points.size(); ++point) {
    if (!(mesh.points[point].array().abs() <= 1e60).all()) {
      throw InputError(fmt::format("point {} is not finite, or beyond 1e60", point));
    }
  }
  check_array_lengths(mesh.cell_arrays, mesh.cell_count());
  check_array_lengths(mesh.point_arrays, std::ssize(mesh.points));
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) check_face_sides(mesh, face);
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (std::ssize(mesh.faces_of(cell)) <= mesh.dimension) {
      throw InputError(cell_name(mesh, cell) + " has too few faces");
    }
  }
}

void check_convex_cells(const Mesh& mesh, std::span<const Mesh::Index> cells) {
  std::vector<const char*> faults(cells.size());
  using Range = tbb::blocked_range<std::size_t>;
  tbb::parallel_for(Range(0, cells.size(), 128), [&](Range range) {
    CellInspector inspector(mesh);
    for (std::size_t k = range.begin(); k < range.end(); ++k) faults[k] = inspector.fault(cells[k]);
  });
  std::size_t first = 0;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (faults[k] != nullptr && (faults[first] == nullptr || cells[k] < cells[first])) first = k;
  }
  if (!cells.empty() && faults[first] != nullptr) {
    throw InputError(cell_name(mesh, cells[first]) + " " + faults[first]);
  }
}

std::uint64_t rim_checksum(std::span<const Mesh::Index> points) {
  std::uint64_t a = scramble(points.back());
  if (points.size() == 2) return a - scramble(points[0]);
  std::uint64_t sum = 0;
  for (const Mesh::Index point : points) {
    const std::uint64_t b = scramble(point);
    sum += (a - b) * scramble(a + b);
    a = b;
  }
  return sum;
}

int space_of(const Mesh& mesh) {
  const auto is_level = [](const Point& point) { return point[2] == 0; };
  return mesh.dimension == 2 && std::ranges::all_of(mesh.points, is_level) ? 2 : 3;
}

std::string cell_name(const Mesh& mesh, Mesh::Index cell) {
  const DataArray* array = find_array(mesh.cell_arrays, "id");
  const auto* ids = array ? std::get_if<std::vector<std::int64_t>>(&array->values) : nullptr;
  if (ids == nullptr || cell >= std::ssize(*ids)) return fmt::format("cell {}", cell);
  return fmt::format("cell {} (id {})", cell, (*ids)[cell]);
}

}  // namespace vorotide::detail
