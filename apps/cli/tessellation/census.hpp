#pragma once

#include <array>
#include <numeric>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::cli {

/// How many sites have each status, and how many neighbours they have in all.
struct Tally {
  std::size_t count(Status status) const { return counts[static_cast<int>(status)]; }
  std::size_t cells() const { return count(Status::ok) + count(Status::unbounded); }
  std::size_t sites() const {
    return static_cast<std::size_t>(std::reduce(counts.begin(), counts.end()));
  }
  std::size_t missing() const { return sites() - cells(); }

  std::array<std::int64_t, 5> counts = {};
  std::int64_t neighbors = 0;
};

/// Every site's status, volume and number of neighbours. An update takes time in proportion to the
/// number of sites that changed.
class Census {
 public:
  void take(const CellManager& cells);
  void update(const CellManager& cells, std::span<const SiteId> removed,
              std::span<const SiteId> changed);

  const Tally& tally() const { return tally_; }
  /// The total volume of the bounded cells. It takes linear time, and is the same for any number of
  /// threads.
  double volume() const;

 private:
  struct Entry {
    double volume = 0;
    std::uint32_t neighbors = 0;
    std::optional<Status> status;
  };

  static Entry entry_of(const Cell& cell);
  void enter(const Entry& entry, std::ptrdiff_t sign);

  std::vector<Entry> entries_;
  Tally tally_;
};

}  // namespace vorotide::cli
