#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/solid_cut/deepening.hpp>
#include <vorotide/lib/solid_cut/solid_cut.hpp>

namespace vorotide {
namespace {

/// The solid with those of its periodic images that may reach the mesh.
Solid wrapped_solid(const Solid& solid, const Mesh& mesh) {
  const auto is_periodic = [](const Mesh::Sides& sides) { return sides.twin != Mesh::none; };
  if (std::ranges::none_of(mesh.face_sides, is_periodic)) return solid;
  detail::Bounds box;
  for (const Point& point : mesh.points) box.stretch(point);
  // The solid wraps only along axes on which it is shorter than the period, because its images must
  // not touch each other.
  const std::vector<Point> steps =
      detail::wrapping_steps(mesh.periods, solid.points(), box, 1 - 1e-9);
  if (steps.empty() || (steps.size() == 1 && steps[0].isZero(0))) return solid;
  std::vector<Point> points;
  std::vector<Solid::Triangle> triangles;
  std::vector<int> patches;
  for (const Point& step : steps) {
    const int first = static_cast<int>(points.size());
    for (const Point& point : solid.points()) points.emplace_back(point + step);
    for (const auto& [a, b, c] : solid.triangles())
      triangles.push_back({first + a, first + b, first + c});
    patches.insert(patches.end(), solid.patches().begin(), solid.patches().end());
  }
  return {points, triangles, patches, solid.patch_names()};
}

/// A copy of the mesh in which the warped faces near the surface are replaced by fans of triangles.
/// Returns nothing if there are no such faces.
std::optional<Mesh> with_planar_faces(const Mesh& mesh, const detail::InsetSurface& surface) {
  const auto warped =
      detail::collect<Mesh::Index>(mesh.face_count(), 4096, [&](Mesh::Index face, auto& out) {
        thread_local std::vector<Point> corners;
        detail::gather_corners(mesh, face, mesh.face_sides[face].owner, corners);
        if (!detail::needs_fan(corners, 0)) return;
        detail::Bounds box;
        for (const Point& corner : corners) box.stretch(corner);
        if (surface.overlap(box) == detail::Overlap::cut) out.push_back(face);
      });
  if (warped.empty()) return std::nullopt;
  std::vector<Mesh::Index> cells;
  for (const Mesh::Index face : warped) {
    cells.insert(cells.end(),
                 {mesh.face_sides[face].owner, detail::cell_across_or_owner(mesh, face)});
  }
  const std::vector<Mesh::Index> rest = detail::other_cells(mesh, cells);
  detail::IncidenceGraph graph =
      detail::graph_of(mesh, detail::other_cells(mesh, rest), detail::PointImages(mesh));
  for (const detail::NodeId polygon : graph.nodes(2)) {
    if (graph.alive(2, polygon) &&
        std::ranges::binary_search(warped, graph.label(2, polygon).origin)) {
      detail::fan_polygon(graph, polygon);
    }
  }
  return detail::mesh_of(graph, mesh, rest);
}

}  // namespace

Mesh cut(const Mesh& mesh, const Solid& solid, const CutOptions& options) {
  detail::check_options(options);
  detail::check_indices(mesh);
  if (mesh.dimension != 3) throw InputError("only a mesh of polyhedra can be cut by a solid");
  const int tag = options.tag < 0 ? detail::free_tag(mesh) : options.tag;
  if (tag > detail::largest_named_tag) {
    throw LimitError(fmt::format("the patches would get tags from {} on; the limit is {}", tag,
                                 detail::largest_named_tag));
  }
  const detail::InsetSurface surface(wrapped_solid(solid, mesh), options.keep);
  const std::optional<Mesh> fanned = with_planar_faces(mesh, surface);
  return detail::cut_deepening(
      fanned ? *fanned : mesh, surface,
      {.first_tag = tag, .tolerance = options.tolerance, .is_known_convex = false});
}

}  // namespace vorotide
