#pragma once

#include <cstddef>
#include <filesystem>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// What write_foam() wrote, measured as OpenFOAM's checkMesh does.
struct FoamSummary {
  std::size_t cells = 0;
  /// Repairs on a curved boundary change it slightly.
  double volume = 0;
  /// The repairs that it took.
  std::size_t collapsed_edges = 0;
  std::size_t joined_faces = 0;
  std::size_t split_cells = 0;
  std::size_t merged_cells = 0;
  /// The cells that checkMesh will still object to.
  std::size_t bad_cells = 0;
  /// The largest of any face. The angle is in degrees.
  double skewness = 0;
  double non_orthogonality = 0;
};

/// Writes an OpenFOAM case: the empty file `path`, such as "case/part.foam", and beside it
/// constant/polyMesh and those files of system/ that are needed and missing. Makes the folders.
///
/// Cells that checkMesh would reject are repaired first. Each tag on the boundary becomes a patch,
/// and each periodic shift a pair of cyclic ones. Throws InputError for a mesh that is empty,
/// broken or not in 3D and for a failed write, after which an old mesh is still whole.
FoamSummary write_foam(const std::filesystem::path& path, const Mesh& mesh);

}  // namespace vorotide
