#pragma once

#include <functional>
#include <vorotide/lib/solid_cut/mesh_cut.hpp>

namespace vorotide::detail {

/// The ratio of the deepest inset to the shallowest. The deepest is about 2e-7 of the solid's size.
inline constexpr double most_deepening = 0x1p20;

/// How many pieces of a cut mesh are at fault.
struct PieceFaults {
  std::size_t broken = 0;
  /// Pieces that are valid, but so thin that they may be artefacts of rounding.
  std::size_t thin = 0;
};

using FaultFinder = std::function<PieceFaults(const Mesh& cut, const InsetSurface& inset)>;

/// Runs cut_mesh() with ever deeper insets, for as long as it throws or `find_faults` finds faults.
/// Pieces that are only thin cause at most two more tries.
///
/// Sites may be meant to be mirror images in the surface, or to lie on a circle around one of its
/// edges. If they were typed with few digits, they leave slivers about as thick as the inset of
/// `surface`, which a deeper inset avoids. If every try has faults, the result is the first with
/// the fewest broken pieces. If no try gives a mesh, the first error is thrown.
Mesh cut_deepening(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options,
                   const FaultFinder& find_faults = {});

}  // namespace vorotide::detail
