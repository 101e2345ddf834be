#include <algorithm>
#include <cmath>
#include <vorotide/lib/mending/edits.hpp>

namespace vorotide::detail {
namespace {

/// Whether the polygon runs from `from` straight to `to`.
bool runs_along(std::span<const Mesh::Index> polygon, Mesh::Index from, Mesh::Index to) {
  const std::size_t at = std::ranges::find(polygon, from) - polygon.begin();
  return at < polygon.size() && polygon[(at + 1) % polygon.size()] == to;
}

bool is_pinned(const EditableMesh::Face& face) { return face.is_boundary() || face.sides.tag >= 0; }

}  // namespace

bool collapse_edge(EditableMesh& mesh, Mesh::Index gone, Mesh::Index kept, double slack) {
  const std::vector<Mesh::Index> faces = mesh.faces_at(gone);
  const Point step = mesh.point(kept) - mesh.point(gone);
  std::vector<Mesh::Index> tags_at_point, tags_at_edge;
  for (const Mesh::Index number : faces) {
    const EditableMesh::Face& face = mesh.face(number);
    const bool has_edge =
        runs_along(face.points, gone, kept) || runs_along(face.points, kept, gone);
    if (face.sides.twin != Mesh::none) return false;
    if (!has_edge && std::ranges::count(face.points, kept) > 0) return false;
    if (!is_pinned(face)) continue;
    tags_at_point.push_back(face.sides.tag);
    if (has_edge) {
      tags_at_edge.push_back(face.sides.tag);
    } else if (std::abs(dot(mesh.normal_of(face.points).normalized(), step)) > slack) {
      return false;
    }
  }
  make_distinct(tags_at_point);
  make_distinct(tags_at_edge);
  if (tags_at_point != tags_at_edge) return false;

  for (const Mesh::Index number : faces) {
    EditableMesh::Face face = mesh.face(number);
    const Point normal = mesh.normal_of(face.points).normalized();
    if (std::ranges::count(face.points, kept) > 0) std::erase(face.points, gone);
    std::ranges::replace(face.points, gone, kept);
    if (face.points.size() < 3) {
      face = {};
    } else if (is_pinned(face) &&
               dot(mesh.normal_of(face.points).normalized(), normal) < smooth_cosine) {
      return false;
    }
    mesh.set_face(number, std::move(face));
  }
  return true;
}

bool join_faces(EditableMesh& mesh, Mesh::Index kept, Mesh::Index gone) {
  const EditableMesh::Face& first = mesh.face(kept);
  EditableMesh::Face second = mesh.face(gone);
  if (second.sides.owner != first.sides.owner) {
    std::swap(second.sides.owner, second.sides.neighbor);
    std::ranges::reverse(second.points);
  }
  if (first.sides.owner != second.sides.owner || first.sides.neighbor != second.sides.neighbor ||
      first.sides.tag != second.sides.tag || first.sides.twin != Mesh::none ||
      second.sides.twin != Mesh::none) {
    return false;
  }
  EditableMesh::Face joined = {{}, first.sides};
  const auto add_outline = [&](std::span<const Mesh::Index> of,
                               std::span<const Mesh::Index> other) {
    const auto is_shared = [&](std::size_t k) {
      return runs_along(other, of[(k + 1) % of.size()], of[k % of.size()]);
    };
    int runs = 0;
    for (std::size_t start = 0; start < of.size(); ++start) {
      if (!is_shared(start) || is_shared(start + 1)) continue;
      ++runs;
      for (std::size_t k = start + 1; !is_shared(k); ++k)
        joined.points.push_back(of[k % of.size()]);
    }
    return runs == 1;
  };
  if (!add_outline(first.points, second.points) || !add_outline(second.points, first.points))
    return false;
  std::vector<Mesh::Index> distinct = joined.points;
  make_distinct(distinct);
  if (distinct.size() < 3 || distinct.size() < joined.points.size()) return false;
  mesh.set_face(gone, {});
  mesh.set_face(kept, std::move(joined));
  return true;
}

bool merge_cells(EditableMesh& mesh, Mesh::Index kept, Mesh::Index gone) {
  const std::vector<Mesh::Index> faces = mesh.faces_of(gone);
  for (const Mesh::Index face : faces) {
    if (mesh.face(face).beyond(gone) != kept) {
      mesh.move_face(face, gone, kept);
    } else if (mesh.face(face).sides.tag >= 0) {
      return false;
    } else {
      mesh.set_face(face, {});
    }
  }
  return true;
}

}  // namespace vorotide::detail
