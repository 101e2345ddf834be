#include <algorithm>
#include <limits>
#include <map>
#include <vorotide/io/foam/face_order.hpp>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide::detail {

FoamFaces::FoamFaces(const Mesh& mesh) {
  if (std::max(mesh.face_points.size(), mesh.points.size()) >=
      std::numeric_limits<std::int32_t>::max()) {
    throw LimitError("the faces of a mesh for a solver may have 2^31 - 2 corners in all");
  }
  add_inner_faces(mesh);
  add_patches(mesh);
  if (std::ssize(faces) != mesh.face_count())
    throw InputError("the shifts of periodic faces and their twins are not opposite");
}

std::size_t FoamFaces::first_of_cyclic(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  return sides.shift > Shift{0, 0, 0} ? 0 : start_in_twin(mesh, sides.twin);
}

// Each cell sorts its own faces towards cells with higher indices, which avoids a global sort.
void FoamFaces::add_inner_faces(const Mesh& mesh) {
  using Faces = std::vector<std::int32_t>;
  faces = collect_blocks<Faces>(
      mesh.cell_count(), 2048, [&](Mesh::Index begin, Mesh::Index end, Faces& part) {
        std::vector<std::pair<Mesh::Index, Mesh::Index>> onward;
        for (Mesh::Index cell = begin; cell < end; ++cell) {
          onward.clear();
          for (const Mesh::Index face : mesh.faces_of(cell)) {
            const Mesh::Sides& sides = mesh.face_sides[face];
            if (std::min(sides.owner, sides.neighbor) != cell) continue;
            onward.emplace_back(std::max(sides.owner, sides.neighbor), face);
          }
          std::ranges::sort(onward);
          for (const auto& [other, face] : onward) part.push_back(static_cast<std::int32_t>(face));
        }
      });
  faces.reserve(mesh.face_count());
  inner_count = faces.size();
}

void FoamFaces::add_patches(const Mesh& mesh) {
  const auto outer = collect<std::int32_t>(mesh.face_count(), 1 << 14,
                                           [&](std::size_t face, std::vector<std::int32_t>& found) {
                                             if (mesh.face_sides[face].neighbor == Mesh::none)
                                               found.push_back(static_cast<std::int32_t>(face));
                                           });
  if (inner_count + outer.size() != mesh.face_sides.size())
    throw InputError("the cells do not list the faces that lie between them");
  std::map<int, std::vector<std::int32_t>> by_tag;
  std::map<Shift, std::vector<std::int32_t>> by_shift;
  for (const std::int32_t face : outer) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.twin == Mesh::none) {
      by_tag[sides.tag].push_back(face);
    } else if (sides.shift > Shift{0, 0, 0}) {
      by_shift[sides.shift].push_back(face);
    }
  }

  const std::map<int, std::string> names = patch_names(mesh);
  for (const auto& [tag, list] : by_tag) {
    patches.push_back({names.at(tag), patch_type(mesh, tag), faces.size(), list.size()});
    faces.insert(faces.end(), list.begin(), list.end());
  }
  for (const auto& [shift, list] : by_shift) {
    const std::string high = cyclic_name(shift);
    const std::string low = cyclic_name({-shift[0], -shift[1], -shift[2]});
    const Point step = translation(mesh.periods, shift);
    patches.push_back({low, "cyclic", faces.size(), list.size(), high, step});
    for (const std::int32_t face : list)
      faces.push_back(static_cast<std::int32_t>(mesh.face_sides[face].twin));
    patches.push_back({high, "cyclic", faces.size(), list.size(), low, Point::Zero() - step});
    faces.insert(faces.end(), list.begin(), list.end());
  }
}

}  // namespace vorotide::detail
