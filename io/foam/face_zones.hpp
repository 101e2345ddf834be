#pragma once

#include <vorotide/io/foam/face_order.hpp>
#include <vorotide/io/patches/solver_labels.hpp>

namespace vorotide::detail {

/// The inner faces that share a tag.
struct FaceZone {
  std::string name;
  /// Indices into FoamFaces::faces, in ascending order.
  std::vector<Mesh::Index> faces;
  /// OpenFOAM's flipMap: 1 for each face that is written with the opposite orientation to the zone.
  std::vector<std::uint8_t> flips;
};

/// Returns the zones in ascending order of their tags. Each connected sheet of a zone is oriented
/// consistently. Between two cell zones, it points from the earlier zone into the later one.
std::vector<FaceZone> face_zones(const Mesh& mesh, const FoamFaces& order, const CellZones& zones);

}  // namespace vorotide::detail
