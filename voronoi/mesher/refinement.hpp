#pragma once

#include <memory>
#include <vorotide/voronoi/mesher/zones.hpp>

namespace vorotide::detail::mesher {

/// Lowers the sizes where a patch without a given size is strongly curved, borders on a narrow gap,
/// or has a step or a chamfer. The number of cells may grow only by a fixed factor. `zones` is
/// rebuilt for the new sizes.
void refine_sizes(const Request& request, Sizes& sizes, std::unique_ptr<Zones>& zones);

}  // namespace vorotide::detail::mesher
