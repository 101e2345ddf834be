#pragma once

#include <functional>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide {

/// How wide cells should be at a point, in any unit: only ratios matter. It must be positive and
/// finite throughout the domain's bounds, and may be called from several threads at once. An empty
/// one means the same size everywhere.
using SizeField = std::function<double(const Point&)>;

}  // namespace vorotide
