#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/patches/prism_layer.hpp>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>

namespace vorotide::detail {
namespace {

/// The total area of the polygons, which is negative if they face down.
double signed_mesh_area(const Mesh& mesh) {
  double twice = 0;
  for (Mesh::Index edge = 0; edge < mesh.face_count(); ++edge) {
    if (mesh.face_sides[edge].neighbor != Mesh::none) continue;
    const auto ends = mesh.points_of(edge);
    twice +=
        cross(mesh.points[ends[0]] - mesh.points[0], mesh.points[ends[1]] - mesh.points[0]).z();
  }
  return twice / 2;
}

/// Adds tags for the bottom and the top of the layer, and returns the bottom's. The top has the
/// next tag. They are 4 and 5, as in a box, unless an edge already uses one of those.
int add_end_tags(Mesh& mesh) {
  int highest = 5;
  bool are_free = true;
  for (const Mesh::Sides& sides : mesh.face_sides) {
    highest = std::max(highest, sides.tag);
    are_free = are_free && sides.tag != 4 && sides.tag != 5;
  }
  const int tag = are_free ? 4 : highest + 1;
  mesh.tag_types.resize(std::max<std::size_t>(mesh.tag_types.size(), tag + 2));
  mesh.tag_types[tag] = mesh.tag_types[tag + 1] = "empty";
  mesh.tag_names.resize(std::max<std::size_t>(mesh.tag_names.size(), tag + 2));
  mesh.tag_names[tag] = are_free ? "" : "back";
  mesh.tag_names[tag + 1] = are_free ? "" : "front";
  return tag;
}

}  // namespace

double default_thickness(const Mesh& polygons) {
  const double area =
      std::abs(signed_mesh_area(polygons)) / static_cast<double>(polygons.cell_count());
  return std::pow(10.0, std::round(std::log10(area) / 2));
}

Mesh facing_up(Mesh polygons) {
  check_indices(polygons);
  if (polygons.cell_count() == 0) throw InputError("the mesh has no cells");
  Bounds bounds;
  for (const Point& point : polygons.points) bounds.stretch(point);
  const Point extent = bounds.high - bounds.low;
  if (!(extent.z() <= 1e-9 * extent.norm())) {
    throw InputError("a solver takes polygons only if they lie in a plane of constant z");
  }
  for (Point& point : polygons.points) point.z() = bounds.low.z();
  if (signed_mesh_area(polygons) > 0) return polygons;
  for (std::size_t k = 0; k < polygons.face_points.size(); k += 2) {
    std::swap(polygons.face_points[k], polygons.face_points[k + 1]);
  }
  return polygons;
}

Mesh prism_layer(const Mesh& polygons, double thickness) {
  if (!(thickness >= 0 && std::isfinite(thickness))) {
    throw InputError(fmt::format("the thickness must be positive, not {}", thickness));
  }
  if (thickness == 0) thickness = default_thickness(polygons);

  Mesh mesh;
  mesh.periods = polygons.periods;
  mesh.tag_names = polygons.tag_names;
  mesh.tag_types = polygons.tag_types;
  mesh.zone_names = polygons.zone_names;
  mesh.cell_arrays = polygons.cell_arrays;
  mesh.face_sides = polygons.face_sides;
  for (const double side : {-0.5, 0.5}) {
    const double z = polygons.points[0].z() + side * thickness;
    for (const Point& point : polygons.points) mesh.points.emplace_back(point.x(), point.y(), z);
  }
  const Mesh::Index copy = std::ssize(polygons.points);
  for (Mesh::Index edge = 0; edge < polygons.face_count(); ++edge) {
    const auto ends = polygons.points_of(edge);
    mesh.face_points.insert(mesh.face_points.end(),
                            {ends[0], ends[1], ends[1] + copy, ends[0] + copy});
    mesh.face_offsets.push_back(std::ssize(mesh.face_points));
  }

  const int lower_tag = add_end_tags(mesh);
  const CellStreams rings = cell_streams(polygons);
  std::vector<Mesh::Index> ring;
  for (Mesh::Index cell = 0; cell < polygons.cell_count(); ++cell) {
    const auto edges = polygons.faces_of(cell);
    mesh.cell_faces.insert(mesh.cell_faces.end(), edges.begin(), edges.end());
    ring.assign(rings.points.begin() + rings.offsets[cell],
                rings.points.begin() + rings.offsets[cell + 1]);
    for (const bool is_upper : {true, false}) {
      mesh.cell_faces.push_back(mesh.face_count());
      for (const Mesh::Index point : ring)
        mesh.face_points.push_back(is_upper ? point + copy : point);
      mesh.face_offsets.push_back(std::ssize(mesh.face_points));
      mesh.face_sides.push_back({.owner = cell, .tag = lower_tag + (is_upper ? 1 : 0)});
      std::ranges::reverse(ring);
    }
    mesh.cell_offsets.push_back(std::ssize(mesh.cell_faces));
  }
  return mesh;
}

}  // namespace vorotide::detail
