#include <algorithm>
#include <map>
#include <set>
#include <vorotide/io/cgns/cgns_layout.hpp>
#include <vorotide/io/foam/face_order.hpp>
#include <vorotide/io/patches/solver_labels.hpp>

namespace vorotide::detail {
namespace {

std::string free_cgns_name(const std::string& wanted, std::set<std::string>& taken) {
  constexpr std::size_t longest = 32;
  std::string name = wanted.substr(0, longest);
  for (int copy = 2; !taken.insert(name).second; ++copy) {
    const std::string suffix = "_" + std::to_string(copy);
    name = wanted.substr(0, longest - suffix.size()) + suffix;
  }
  return name;
}

/// Splits the numeric cell arrays into components. Those of a vector get CGNS's suffixes X, Y and
/// Z.
std::vector<DataArray> cgns_fields(const Mesh& mesh, const std::vector<Mesh::Index>& cells) {
  std::vector<DataArray> fields;
  std::set<std::string> taken = {"GridLocation"};
  for (const DataArray& array : mesh.cell_arrays) {
    if (std::holds_alternative<std::vector<std::string>>(array.values)) continue;
    for (int k = 0; k < array.components; ++k) {
      const std::string ending = array.components == 1   ? ""
                                 : array.components == 3 ? std::string(1, "XYZ"[k])
                                                         : "_" + std::to_string(k);
      const auto pick = [&]<class Value>(const std::vector<Value>& values) -> DataArray::Values {
        std::vector<Value> picked;
        picked.reserve(cells.size());
        for (const Mesh::Index cell : cells) picked.push_back(values[cell * array.components + k]);
        return picked;
      };
      const std::string stem = solver_word(array.name, "array_").substr(0, 32 - ending.size());
      fields.push_back({free_cgns_name(stem + ending, taken), std::visit(pick, array.values)});
    }
  }
  return fields;
}

}  // namespace

CgnsLayout::CgnsLayout(const Mesh& mesh) {
  FoamFaces order(mesh);
  faces = std::move(order.faces);
  const auto tag_of = [&](std::int32_t face) { return std::max(mesh.face_sides[face].tag, -1); };
  const auto inner_end = faces.begin() + static_cast<std::ptrdiff_t>(order.inner_count);
  const auto tagged = std::stable_partition(faces.begin(), inner_end,
                                            [&](std::int32_t face) { return tag_of(face) < 0; });
  std::ranges::stable_sort(tagged, inner_end, {}, tag_of);
  const std::map<int, std::string> names = patch_names(mesh);
  for (std::size_t k = 0; k < order.inner_count; ++k) {
    const int tag = tag_of(faces[k]);
    if (k == 0 || tag != tag_of(faces[k - 1])) {
      face_sections.push_back({tag < 0 ? "InnerFaces" : names.at(tag), k});
    }
    ++face_sections.back().size;
  }
  for (const FoamFaces::Patch& patch : order.patches) {
    const auto partner = std::ranges::find(order.patches, patch.partner, &FoamFaces::Patch::name);
    face_sections.push_back({patch.name, patch.start, patch.size, patch.type,
                             patch.partner.empty() ? 0 : partner->start, patch.separation});
  }

  const CellZones zones = cell_zones(mesh);
  const std::vector<std::vector<Mesh::Index>> members = zones.cells();
  for (std::size_t k = 0; k < members.size(); ++k) {
    cell_sections.push_back({zones.names[k], cells.size(), members[k].size(), "zone"});
    cells.insert(cells.end(), members[k].begin(), members[k].end());
  }
  const std::size_t zoned = cells.size();
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (zones.of_cell.empty() || zones.of_cell[cell] < 0) cells.push_back(cell);
  }
  if (cells.size() > zoned) cell_sections.push_back({"Cells", zoned, cells.size() - zoned});

  // Patches and zones are named first, so that they keep their names if there is a clash.
  std::set<std::string> taken = {"GridCoordinates", "ZoneType",  "ZoneBC", "ZoneGridConnectivity",
                                 "CellArrays",      "DataClass", "Mesh"};
  for (const bool has_type : {true, false}) {
    for (std::vector<Section>* sections : {&face_sections, &cell_sections}) {
      for (Section& section : *sections) {
        if (section.type.empty() != has_type) section.name = free_cgns_name(section.name, taken);
      }
    }
  }
  fields = cgns_fields(mesh, cells);
}

}  // namespace vorotide::detail
