#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {
namespace {

std::string default_patch_name(int tag) {
  constexpr std::array<const char*, 6> sides = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  if (tag < 0) return "walls";
  return tag < 6 ? sides[tag] : "wall" + std::to_string(tag);
}

const std::vector<std::int64_t>* whole_cell_array(const Mesh& mesh, std::string_view name) {
  const DataArray* array = find_array(mesh.cell_arrays, name);
  return array != nullptr && array->components == 1
             ? std::get_if<std::vector<std::int64_t>>(&array->values)
             : nullptr;
}

}  // namespace

std::string solver_word(std::string name, const std::string& prefix) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  name.resize(std::min<std::size_t>(name.size(), 100));
  for (char& c : name) {
    if (!is_letter(c) && !(c >= '0' && c <= '9') && c != '-' && c != '.') c = '_';
  }
  const bool starts_well = (is_letter(name[0]) || name[0] == '_') && !name.starts_with("periodic_");
  return starts_well ? name : prefix + name;
}

std::map<int, std::string> patch_names(const Mesh& mesh) {
  std::map<int, std::string> names;
  const auto add_tag = [&](std::size_t face, std::vector<int>& tags) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    const bool counts =
        sides.tag >= 0 || (sides.neighbor == Mesh::none && sides.twin == Mesh::none);
    if (counts && (tags.empty() || tags.back() != sides.tag)) tags.push_back(sides.tag);
  };
  for (const int tag : collect<int>(mesh.face_sides.size(), 1 << 14, add_tag))
    names.try_emplace(tag);
  std::set<std::string> taken;
  // The user's names are assigned first, so that a default name gives way if there is a clash.
  for (const bool own : {true, false}) {
    for (auto& [tag, name] : names) {
      const bool has_own =
          tag >= 0 && tag < std::ssize(mesh.tag_names) && !mesh.tag_names[tag].empty();
      if (has_own != own) continue;
      name = own ? solver_word(mesh.tag_names[tag], "patch_") : default_patch_name(tag);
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

void check_patch_type(std::string_view type) {
  constexpr std::array<std::string_view, 6> types = {"patch",         "wall",  "symmetry",
                                                     "symmetryPlane", "empty", "wedge"};
  if (std::ranges::contains(types, type)) return;
  throw InputError(
      fmt::format("the patch type {} is not one of {}", in_quotes(type), fmt::join(types, ", ")));
}

std::string patch_type(const Mesh& mesh, int tag) {
  if (tag < 0 || tag >= std::ssize(mesh.tag_types) || mesh.tag_types[tag].empty()) return "patch";
  check_patch_type(mesh.tag_types[tag]);
  return mesh.tag_types[tag];
}

std::vector<std::int64_t> cell_ids(const Mesh& mesh) {
  const auto* ids = whole_cell_array(mesh, "id");
  return ids != nullptr ? *ids : all_indices(mesh.cell_count());
}

CellZones cell_zones(const Mesh& mesh) {
  CellZones zones;
  if (const auto* numbers = whole_cell_array(mesh, "zone")) {
    std::map<std::int64_t, int> places;
    for (const std::int64_t number : *numbers) {
      if (number >= 0) places.try_emplace(number);
    }
    std::set<std::string> taken;
    for (auto& [number, place] : places) {
      const bool has_own = number < std::ssize(mesh.zone_names) && !mesh.zone_names[number].empty();
      std::string name =
          has_own ? solver_word(mesh.zone_names[number], "zone_") : "zone" + std::to_string(number);
      while (!taken.insert(name).second) name += "_" + std::to_string(number);
      place = static_cast<int>(zones.names.size());
      zones.names.push_back(std::move(name));
    }
    zones.of_cell.reserve(numbers->size());
    for (const std::int64_t number : *numbers)
      zones.of_cell.push_back(number < 0 ? -1 : places[number]);
  } else if (const auto* flags = whole_cell_array(mesh, "inside")) {
    const auto outer = std::ranges::count(*flags, 0);
    if (outer < std::ssize(*flags)) zones.names.emplace_back("inside");
    if (outer > 0) zones.names.emplace_back("outside");
    const int last = static_cast<int>(zones.names.size()) - 1;
    for (const std::int64_t flag : *flags) zones.of_cell.push_back(flag == 0 ? last : 0);
  }
  return zones;
}

std::vector<std::vector<Mesh::Index>> CellZones::cells() const {
  std::vector<std::vector<Mesh::Index>> lists(names.size());
  for (Mesh::Index cell = 0; cell < std::ssize(of_cell); ++cell) {
    if (of_cell[cell] >= 0) lists[of_cell[cell]].push_back(cell);
  }
  return lists;
}

}  // namespace vorotide::detail
