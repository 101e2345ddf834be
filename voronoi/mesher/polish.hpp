#pragma once

#include <vector>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {

/// The limits that any mesh should meet.
QualityLimits required_limits();

/// A survey of a mesh, with the few faces that miss the stricter limits for smooth shapes. Any
/// question about looser limits needs to look only at those faces.
struct Inspection {
  explicit Inspection(const Mesh& mesh);

  std::size_t count_cells_past(const QualityLimits& limits) const {
    return survey.cells_past(limits, poor_faces).size();
  }
  /// The tightest limits that the mesh meets, kept between those for smooth shapes and
  /// required_limits().
  QualityLimits limits_kept() const;

  Survey survey;
  std::vector<Index> poor_faces;
};

/// Runs the local search of improve() on the few cells that are still poor after the walls are
/// finished. `cells` has the site of each cell, and is kept up to date. The mesh must have no
/// arrays. Returns an inspection of the result.
Inspection polish(const Request& request, std::vector<Site>& cells, Mesh& mesh);

}  // namespace vorotide::detail::mesher
