#pragma once

#include <span>
#include <vorotide/io/solid/surface_reader.hpp>

namespace vorotide::detail {

/// The common part of read_surface() and read_solid(). With `for_solid`, a polygon that crosses
/// itself is an error, and a single file keeps its patch names, with "surface" for unnamed faces.
vorotide::Surface read_surface_files(std::span<const std::filesystem::path> files,
                                     const SurfaceOptions& options, bool for_solid);

}  // namespace vorotide::detail
