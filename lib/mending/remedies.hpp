#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/lib/mending/quality.hpp>

namespace vorotide::detail {

/// An edit that may help a cell.
struct Remedy {
  enum class Kind : std::uint8_t { collapse, join, split, merge };
  Kind kind;
  /// The points, faces or cells that it takes. A split has only `kept`.
  Mesh::Index kept, gone;
  /// What it has to gain to be worth making, in faults.
  double cost;
  double slack = 0;
  Point origin = Point::Zero(), normal = Point::Zero();

  /// As the functions of edits.hpp.
  bool apply(EditableMesh& mesh) const;
};

/// Each allows what those before it do.
enum class Liberty : std::uint8_t {
  /// Collapse short edges, and join faces that are nearly in one plane.
  keep_cells,
  /// Split and merge cells.
  keep_features,
  /// Shave small features off the boundary, and try many planes.
  any
};

/// A few dozen remedies, aimed at the cell's worst faces.
std::vector<Remedy> remedies_for(const EditableMesh& mesh, const MeshQuality& quality,
                                 Mesh::Index cell, Liberty liberty);

}  // namespace vorotide::detail
