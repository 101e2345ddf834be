#pragma once

#include <span>
#include <vector>
#include <vorotide/voronoi/mesher/sites.hpp>

// `cells` has the site of each cell of the mesh. A dropped cell is removed from it too.
namespace vorotide::detail::mesher {

/// Drops the cells that have no zone. Their faces with the others become walls.
void drop_cells(std::vector<Site>& cells, Mesh& mesh);

/// Keeps the cells of a Voronoi diagram that are in the zones. A face between two cells that a
/// sheet separates becomes two boundary faces. Walls and the faces between zones get the tag
/// `first_patch_tag` for now.
void keep_meshed_cells(const Request& request, std::vector<Site>& cells, Mesh& mesh);

/// The cells of a chamber can fall into unconnected pieces where the chamber is narrower than a
/// cell. This drops the small pieces, which are called crumbs.
void drop_crumbs(const Request& request, std::vector<Site>& cells, Mesh& mesh);

}  // namespace vorotide::detail::mesher
