#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vorotide/lib/convex/convex_body.hpp>

// The polyhedron files of cddlib and lrs: .ine lists inequalities, .ext points and rays.
namespace vorotide {

/// Reads either kind in any dimension, without the `omitted_rows`, which count from 1. Integers,
/// fractions and decimals are all taken exactly. A facet's `source` is its row, counted from 0.
///
/// Throws InputError, with file and line, for a malformed file or a row that it does not have.
ConvexBody read_cdd(const std::filesystem::path& path,
                    std::span<const std::int64_t> omitted_rows = {});

/// Write no redundant row. A body read from an integer or rational file is written exactly, unless
/// merging changed it; any other as doubles. Throw InputError if the file cannot be written, and an
/// old file then stays whole.
void write_ine(const std::filesystem::path& path, const ConvexBody& body);
void write_ext(const std::filesystem::path& path, const ConvexBody& body);

}  // namespace vorotide
