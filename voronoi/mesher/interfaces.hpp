#pragma once

#include <array>
#include <vector>
#include <vorotide/voronoi/mesher/request.hpp>

// Layers grow only from boundary faces. So an interface between two zones that is to have layers is
// opened into a wall for each side, and closed again afterwards.
namespace vorotide::detail::mesher {

/// Opens the interfaces whose patches were named for layers. Returns each opened face together with
/// its new back face, which has copies of the face's points in reverse order.
std::vector<std::array<Index, 2>> open_interfaces(const Request& request, Mesh& mesh);

/// Joins the opened faces again, which must be marked as twins of each other. The cell in the zone
/// with the lower number owns the joined face.
void close_interfaces(Mesh& mesh);

}  // namespace vorotide::detail::mesher
