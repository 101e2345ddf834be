#include <algorithm>
#include <map>
#include <vorotide/io/diagram/solver_labels.hpp>
#include <vorotide/io/foam/face_order.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide::detail {

FoamFaces::FoamFaces(const Mesh& mesh) {
  std::map<int, std::vector<Mesh::Index>> by_tag;
  std::map<Shift, std::vector<Mesh::Index>> by_shift;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor != Mesh::none) {
      entries.push_back({face, 0, sides.owner > sides.neighbor});
    } else if (sides.twin == Mesh::none) {
      by_tag[sides.tag].push_back(face);
    } else if (sides.shift > Shift{0, 0, 0}) {
      by_shift[sides.shift].push_back(face);
    }
  }
  std::ranges::stable_sort(entries, {}, [&](const Entry& entry) {
    const Mesh::Sides& sides = mesh.face_sides[entry.face];
    return std::pair<Mesh::Index, Mesh::Index>(std::minmax(sides.owner, sides.neighbor));
  });
  inner_count = entries.size();

  const std::map<int, std::string> names = patch_names(mesh);
  for (const auto& [tag, faces] : by_tag) {
    patches.push_back({names.at(tag), entries.size(), faces.size()});
    for (const Mesh::Index face : faces) entries.push_back({face});
  }

  for (const auto& [shift, faces] : by_shift) {
    const std::string high = cyclic_name(shift);
    const std::string low = cyclic_name({-shift[0], -shift[1], -shift[2]});
    const Point step = translation(mesh.periods, shift);
    patches.push_back({low, entries.size(), faces.size(), high, step});
    for (const Mesh::Index face : faces) {
      entries.push_back({mesh.face_sides[face].twin, static_cast<int>(start_in_twin(mesh, face))});
    }
    patches.push_back({high, entries.size(), faces.size(), low, Point::Zero() - step});
    for (const Mesh::Index face : faces) entries.push_back({face});
  }
  if (std::ssize(entries) != mesh.face_count())
    throw InputError("the shifts of periodic faces and their twins are not opposite");
}

}  // namespace vorotide::detail
