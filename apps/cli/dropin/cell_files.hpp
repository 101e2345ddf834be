#pragma once

#include <vorotide/apps/cli/dropin/particles.hpp>

namespace vorotide::cli {

enum class Fate : std::uint8_t { written, coincident, hidden, walled_off };

/// Both lists have an element for each particle.
struct WrittenCells {
  std::vector<Fate> fates;
  /// The volume is zero for a particle whose cell was not written.
  std::vector<double> volumes;
};

/// Computes the cells, and writes the .vol file in this format and the drawings that were asked
/// for. The files get their final names only when all are complete.
WrittenCells write_cell_files(const Request& request, const Particles& particles,
                              const std::string& format);

}  // namespace vorotide::cli
