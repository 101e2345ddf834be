#include <algorithm>
#include <cmath>
#include <map>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/measures.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/splice.hpp>

namespace vorotide {
namespace {

/// Coordinates in periods from the corner of the box; 0 along an axis that does not wrap.
struct BoxCoordinates {
  explicit BoxCoordinates(const Mesh& mesh) : corner(mesh.box_corner) {
    for (int axis = 0; axis < 3; ++axis) {
      duals[axis] =
          mesh.periods[axis].isZero(0) ? Point::Zero() : detail::period_dual(mesh.periods, axis);
    }
  }
  double operator()(const Point& point, int axis) const { return dot(duals[axis], point - corner); }
  /// Whether the tag is that of a side along a periodic axis.
  bool has_side(int tag) const { return tag >= 0 && tag < 6 && !duals[tag / 2].isZero(0); }

  Point corner;
  std::array<Point, 3> duals;
};

/// Identifies a point by the lowest index among its periodic images, and its shift from that image.
/// Twin faces that are moved onto each other thus get the same points, and become one face.
using ImageName = std::pair<Mesh::Index, Shift>;

struct BoxedMesh {
  Mesh mesh;
  /// By point.
  std::vector<ImageName> names;
};

BoxedMesh move_into_box(const Mesh& mesh, const BoxCoordinates& coordinate) {
  const detail::PointImages images(mesh);
  const auto& centroids = detail::cell_values<double>(mesh, "centroid");
  Mesh result = detail::labels_of(mesh);
  std::map<ImageName, Mesh::Index> moved;
  std::vector<Mesh::Index> unmoved(mesh.points.size(), Mesh::none);
  std::vector<ImageName> names;
  std::vector<Mesh::Index> rows, corners;
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    Shift box;
    for (int axis = 0; axis < 3; ++axis)
      box[axis] = static_cast<int>(std::floor(coordinate(Point(&centroids[3 * cell]), axis)));
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      for (const Mesh::Index point : mesh.points_of(face)) {
        Mesh::Index first = point;
        for (Mesh::Index other = images.next(point); other != point; other = images.next(other))
          first = std::min(first, other);
        Shift shift = images.shift(first, point);
        for (int axis = 0; axis < 3; ++axis) shift[axis] -= box[axis];
        Mesh::Index& number = shift == Shift{0, 0, 0}
                                  ? unmoved[first]
                                  : moved.try_emplace({first, shift}, Mesh::none).first->second;
        if (number == Mesh::none) {
          number = std::ssize(rows);
          rows.push_back(point);
          names.emplace_back(first, shift);
          result.points.emplace_back(mesh.points[first] + detail::translation(mesh.periods, shift));
        }
        corners.push_back(number);
      }
    }
  }
  detail::MeshBuilder builder(result);
  auto next = corners.begin();
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      const std::span<Mesh::Index> ring(next, mesh.points_of(face).size());
      next += std::ssize(ring);
      if (sides.owner != cell) std::ranges::reverse(ring);
      const Mesh::Index made =
          builder.add_face(ring, sides.neighbor == Mesh::none && sides.twin == Mesh::none);
      result.face_sides[made].tag = sides.tag;
    }
    builder.end_cell();
  }
  result.cell_arrays = mesh.cell_arrays;
  for (const DataArray& array : mesh.point_arrays)
    result.point_arrays.push_back(select_rows(array, rows));
  return {std::move(result), std::move(names)};
}

/// The cuts have given all faces in the two sides of an axis the tag of the low side. This gives
/// those that now lie in the high side their own tag. If a side is perpendicular to a coordinate
/// axis, its points are also moved exactly onto it.
void settle_sides(Mesh& mesh, const BoxCoordinates& coordinate) {
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    int& tag = mesh.face_sides[face].tag;
    if (!coordinate.has_side(tag)) continue;
    const int axis = tag / 2;
    const int side = coordinate(mesh.points[mesh.points_of(face)[0]], axis) > 0.5 ? 1 : 0;
    tag = 2 * axis + side;
    const Point& dual = coordinate.duals[axis];
    if (dual[(axis + 1) % 3] != 0 || dual[(axis + 2) % 3] != 0) continue;
    for (const Mesh::Index point : mesh.points_of(face))
      mesh.points[point][axis] = mesh.box_corner[axis] + side * mesh.periods[axis][axis];
  }
}

BoxedMesh pieces_in_box(const Mesh& mesh, const BoxCoordinates& coordinate) {
  Mesh pieces = mesh;
  update_measures(pieces);
  for (int axis = 0; axis < 3 && !mesh.points.empty(); ++axis) {
    const Point& dual = coordinate.duals[axis];
    if (dual.isZero(0)) continue;
    const auto along = [&](const Point& point) { return coordinate(point, axis); };
    const double first = std::ceil(along(std::ranges::min(mesh.points, {}, along)) - 1e-9);
    const double count = along(std::ranges::max(mesh.points, {}, along)) + 1e-9 - first;
    if (!(std::abs(first) + count < 1000))
      throw LimitError("the cells lie over 1000 periods from their box");
    for (int side = 0; side <= count; ++side) {
      pieces = cut(pieces, {dual, first + side + dot(dual, mesh.box_corner)}, {.tag = 2 * axis});
    }
  }
  BoxedMesh boxed = move_into_box(pieces, coordinate);
  settle_sides(boxed.mesh, coordinate);
  update_measures(boxed.mesh);
  return boxed;
}

/// Makes twins of the faces in opposite sides of the box. Two faces match if their points have the
/// same ImageNames once the high side is shifted onto the low one.
void pair_sides(BoxedMesh& boxed, const BoxCoordinates& coordinate) {
  Mesh& mesh = boxed.mesh;
  std::map<std::vector<ImageName>, Mesh::Index> single;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    Mesh::Sides& sides = mesh.face_sides[face];
    if (!coordinate.has_side(sides.tag)) continue;
    const int axis = sides.tag / 2;
    std::vector<ImageName> key;
    for (const Mesh::Index point : mesh.points_of(face))
      key.emplace_back(boxed.names[point]).second[axis] -= sides.tag % 2;
    std::ranges::sort(key);
    const auto [other, is_first] = single.try_emplace(std::move(key), face);
    if (is_first) continue;
    sides.twin = other->second;
    sides.shift[axis] = sides.tag % 2 == 0 ? -1 : 1;
    mesh.face_sides[sides.twin].twin = face;
    mesh.face_sides[sides.twin].shift[axis] = -sides.shift[axis];
    single.erase(other);
  }
  if (!single.empty()) throw InvariantError("opposite sides of the periodic box do not match");
}

}  // namespace

Mesh cut_to_box(const Mesh& mesh) {
  Mesh result = pieces_in_box(mesh, BoxCoordinates(mesh)).mesh;
  result.periods.fill(Point::Zero());
  return result;
}

Mesh detail::with_flat_sides(const Mesh& mesh) {
  const BoxCoordinates coordinate(mesh);
  BoxedMesh boxed = pieces_in_box(mesh, coordinate);
  pair_sides(boxed, coordinate);
  return std::move(boxed.mesh);
}

std::vector<Mesh::Index> detail::largest_pieces(const Mesh& mesh) {
  const auto values = [&]<class Value>(std::string_view name, Value) -> const std::vector<Value>* {
    const DataArray* array = find_array(mesh.cell_arrays, name);
    if (array == nullptr || array->components != 1) return nullptr;
    return std::get_if<std::vector<Value>>(&array->values);
  };
  const auto* ids = values("id", std::int64_t{});
  const auto* volumes = values("volume", 0.0);
  if (!ids || !volumes || std::ranges::none_of(mesh.face_sides, is_flat_side)) return {};
  std::map<std::int64_t, Mesh::Index> by_id;
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    Mesh::Index& best = by_id.try_emplace((*ids)[cell], cell).first->second;
    if ((*volumes)[cell] > (*volumes)[best]) best = cell;
  }
  std::vector<Mesh::Index> largest;
  largest.reserve(ids->size());
  for (const std::int64_t id : *ids) largest.push_back(by_id.at(id));
  return largest;
}

}  // namespace vorotide
