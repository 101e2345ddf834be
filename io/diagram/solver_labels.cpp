#include <array>
#include <set>
#include <vorotide/io/diagram/solver_labels.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {
namespace {

std::string as_solver_word(std::string name) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  name.resize(std::min<std::size_t>(name.size(), 100));
  for (char& c : name) {
    if (!is_letter(c) && !(c >= '0' && c <= '9') && c != '-' && c != '.') c = '_';
  }
  const bool starts_well = (is_letter(name[0]) || name[0] == '_') && !name.starts_with("periodic_");
  return starts_well ? name : "patch_" + name;
}

std::string default_patch_name(int tag) {
  constexpr std::array<const char*, 6> sides = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  if (tag < 0) return "walls";
  return tag < 6 ? sides[tag] : "wall" + std::to_string(tag);
}

}  // namespace

std::map<int, std::string> patch_names(const Mesh& mesh) {
  std::map<int, std::string> names;
  for (const Mesh::Sides& sides : mesh.face_sides) {
    if (sides.tag >= 0 || (sides.neighbor == Mesh::none && sides.twin == Mesh::none))
      names.try_emplace(sides.tag);
  }
  std::set<std::string> taken;
  // The user's names have the first choice.
  for (const bool own : {true, false}) {
    for (auto& [tag, name] : names) {
      const bool has_own =
          tag >= 0 && tag < std::ssize(mesh.tag_names) && !mesh.tag_names[tag].empty();
      if (has_own != own) continue;
      name = own ? as_solver_word(mesh.tag_names[tag]) : default_patch_name(tag);
      while (!taken.insert(name).second)
        name += (name == "periodic" ? "." : "_") + std::to_string(tag);
    }
  }
  return names;
}

std::string cyclic_name(const Shift& shift) {
  std::string name = "periodic";
  for (int axis = 0; axis < 3; ++axis) {
    if (shift[axis] == 0) continue;
    name += {'_', "xyz"[axis], shift[axis] > 0 ? 'p' : 'm'};
    if (std::abs(shift[axis]) > 1) name += std::to_string(std::abs(shift[axis]));
  }
  return name;
}

std::vector<std::int64_t> cell_ids(const Mesh& mesh) {
  const DataArray* array = find_array(mesh.cell_arrays, "id");
  const auto* ids = array != nullptr && array->components == 1
                        ? std::get_if<std::vector<std::int64_t>>(&array->values)
                        : nullptr;
  return ids != nullptr ? *ids : all_indices(mesh.cell_count());
}

}  // namespace vorotide::detail
