#pragma once

#include <vorotide/voronoi/cell/builder.hpp>

namespace vorotide::detail {

/// The buffers with which one thread builds and measures cells. Code that is using them must not
/// start parallel work or call user code, as either could use the same buffers meanwhile.
struct Workbench {
  static Workbench& local() {
    thread_local Workbench bench;
    return bench;
  }

  /// The true cell of one site inside the domain. Returns no cell if the budget runs out.
  StoredCell build(const Sites& sites, Slot slot, Budget& budget) {
    candidates.gather_site(sites, slot);
    builder.build(sites, slot, candidates, budget);
    return budget.is_spent() ? StoredCell() : builder.finish();
  }
  StoredCell build(const Sites& sites, Slot slot) {
    Budget unlimited;
    return build(sites, slot, unlimited);
  }

  CellBuilder builder;
  Candidates candidates;
};

}  // namespace vorotide::detail
