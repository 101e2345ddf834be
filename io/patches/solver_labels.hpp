#pragma once

#include <map>
#include <string>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Makes a name safe for a solver: cuts it to 100 characters, and replaces those that patch_names()
/// does not allow with "_". Adds `prefix` if the name starts with "periodic_", or with neither a
/// letter nor "_".
std::string solver_word(std::string name, const std::string& prefix);

/// A name for each tag of the mesh's faces, and for -1, which stands for the untagged boundary.
///
/// Tags without a name of their own are called xmin to zmax, then wall6 and so on. The names are
/// unique, do not start with a digit, and hold only ASCII letters, digits, "_", "-" and ".", so
/// that a solver cannot mistake them for syntax. None starts with "periodic_".
std::map<int, std::string> patch_names(const Mesh& mesh);

/// The name of the patch of periodic faces with this shift, such as periodic_xp_zm2 for (1, 0, -2).
std::string cyclic_name(const Shift& shift);

/// Throws InputError unless `type` is an OpenFOAM patch type that needs no further settings.
void check_patch_type(std::string_view type);

/// The tag's entry in `mesh.tag_types`, or "patch" if it has none. Throws as check_patch_type()
/// does.
std::string patch_type(const Mesh& mesh, int tag);

struct CellZones {
  /// The names of the zones that have cells. They are unique, and use the same characters as those
  /// of patch_names().
  std::vector<std::string> names;
  /// For each cell, an index into `names` or -1. Empty if the mesh has no zones.
  std::vector<int> of_cell;

  /// For each zone, its cells in rising order.
  std::vector<std::vector<Mesh::Index>> cells() const;
};

/// Finds the zones from the cell array `zone` and the mesh's `zone_names`. Zones without a name are
/// called zone0 and so on. Without that array, the array `inside` that a cut by a solid leaves
/// gives the zones "inside" and "outside".
CellZones cell_zones(const Mesh& mesh);

/// The array `id` if it has one whole number for each cell; otherwise the cells count from 0.
std::vector<std::int64_t> cell_ids(const Mesh& mesh);

}  // namespace vorotide::detail
