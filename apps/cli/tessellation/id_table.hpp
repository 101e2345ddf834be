#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace vorotide::cli {

/// Maps the user's ids to rows. Ids are usually not much larger than the number of sites, and those
/// are looked up in an array. All others are in a tree, so no choice of ids makes a look-up slow.
class IdTable {
 public:
  static constexpr std::int64_t absent = -1;

  explicit IdTable(std::span<const std::int64_t> ids) : small_(4 * ids.size() + 1024, absent) {
    for (std::int64_t row = 0; row < std::ssize(ids); ++row) set(ids[row], row);
  }

  std::int64_t row(std::int64_t id) const {
    if (is_small(id)) return small_[id];
    const auto found = large_.find(id);
    return found == large_.end() ? absent : found->second;
  }

  void set(std::int64_t id, std::int64_t row) { (is_small(id) ? small_[id] : large_[id]) = row; }

 private:
  bool is_small(std::int64_t id) const { return static_cast<std::uint64_t>(id) < small_.size(); }

  std::vector<std::int64_t> small_;
  std::map<std::int64_t, std::int64_t> large_;
};

}  // namespace vorotide::cli
