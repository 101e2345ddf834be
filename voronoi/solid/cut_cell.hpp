#pragma once

#include <memory>
#include <optional>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid_cut/inset_surface.hpp>
#include <vorotide/voronoi/cell/shape.hpp>

namespace vorotide::detail {

/// What a solid leaves of a cell that its surface cuts, or that lies outside it.
struct CutCell {
  /// Null if nothing is left.
  std::shared_ptr<const CellShape> shape;
  double volume = 0;
  double surface_area = 0;
  Point centroid = Point::Zero();

  std::span<const CellShape::Side> sides() const;
  std::vector<SiteId> neighbors() const;
};

/// Cuts the cell of a site that has one, independently of all other cells, and fills in `cut` if
/// the result is Overlap::cut.
///
/// Returns nothing if the cut is in doubt, which means that it has a feature too small to be sure
/// to survive merging, but too large to be a rounding error. The neighbouring cells and the mesh
/// might then treat that feature differently.
std::optional<Overlap> cut_alone(const CellSource& source, Slot slot, const InsetSurface& surface,
                                 CutCell& cut);

/// Assembles a cut cell from its pieces, which are the mesh's cells from `first` up to `end`.
/// `slot_of` gives the slot of each of the mesh's cells.
CutCell cut_in_mesh(const CellSource& source, const InsetSurface& surface, const Mesh& mesh,
                    std::span<const Slot> slot_of, Mesh::Index first, Mesh::Index end);

}  // namespace vorotide::detail
