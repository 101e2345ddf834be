#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The faces and cells of a mesh in the order of a CGNS file, in which each section is contiguous.
struct CgnsLayout {
  struct Section {
    /// At most 32 characters, and unique among the sibling nodes in the file.
    std::string name;
    /// The section's range in `faces` or in `cells`.
    std::size_t start = 0, size = 0;
    /// OpenFOAM's name for the type of a patch, "zone" for a cell zone, and otherwise empty.
    std::string type;
    /// For a cyclic patch: where its partner starts in `faces`, and the translation to the partner.
    std::size_t partner_start = 0;
    Point separation = Point::Zero();
  };

  /// The mesh must be 3D and have passed check_indices(). Throws what FoamFaces throws.
  explicit CgnsLayout(const Mesh& mesh);

  /// Indices into the mesh.
  std::vector<std::int32_t> faces;
  std::vector<Mesh::Index> cells;
  std::vector<Section> face_sections, cell_sections;
  /// The numeric cell arrays, split into single components, with their rows in the order of
  /// `cells`.
  std::vector<DataArray> fields;
};

}  // namespace vorotide::detail
