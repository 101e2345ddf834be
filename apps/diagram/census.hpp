#pragma once

#include <array>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::cli {

/// Every site's status, volume and number of neighbours, kept up at the cost of what changes.
class Census {
 public:
  void take(const CellManager& cells);
  void update(const CellManager& cells, std::span<const SiteId> removed,
              std::span<const SiteId> changed);

  std::size_t count(Status status) const { return counts_[static_cast<int>(status)]; }
  std::size_t cells() const { return count(Status::ok) + count(Status::unbounded); }
  std::size_t neighbors() const { return neighbors_; }
  /// Of the bounded cells. Takes linear time, and is the same for any number of threads.
  double volume() const;

 private:
  struct Entry {
    double volume = 0;
    std::uint32_t neighbors = 0;
    std::optional<Status> status;
  };

  static Entry entry_of(const Cell& cell);
  void tally(const Entry& entry, std::ptrdiff_t sign);

  std::vector<Entry> entries_;
  std::array<std::ptrdiff_t, 5> counts_ = {};
  std::ptrdiff_t neighbors_ = 0;
};

}  // namespace vorotide::cli
