#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace vorotide::detail {

/// Positive volumes, with distinct ids or with none.
struct VolumeTable {
  std::vector<std::int64_t> ids;
  std::vector<double> volumes;
};

/// Reads lines of `VOLUME` or of `ID VOLUME`, with blanks or a comma between. `#` starts a comment,
/// and the header `volume` or `id volume` is skipped. Throws InputError with the line and the
/// cause.
VolumeTable read_volumes(const std::filesystem::path& file);

}  // namespace vorotide::detail
