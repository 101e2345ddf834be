#pragma once

#include <optional>
#include <vorotide/io/cdd/cdd_file.hpp>
#include <vorotide/lib/polytope/polytope.hpp>

namespace vorotide::detail {

struct RowRemoval {
  ConvexBody body;
  /// What Polytope::remove() reported. Empty if the body was computed from the remaining rows
  /// instead.
  std::optional<Polytope::Removal> vertices;
};

/// Like read_cdd(), but for inequalities in 3D it adds all rows to a Polytope and then removes
/// `rows` from it. A Polytope holds doubles, so the rows of a file of type real are rounded. If an
/// integer or rational file has a row that doubles cannot hold exactly, no Polytope is used.
RowRemoval remove_cdd_rows(const std::filesystem::path& path, std::span<const std::int64_t> rows);

}  // namespace vorotide::detail
