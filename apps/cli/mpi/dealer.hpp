#pragma once

#include <vorotide/apps/cli/mpi/balancer.hpp>
#include <vorotide/apps/cli/tessellation/padded_bounds.hpp>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::cli {

/// The rows of a frame whose cells one rank computes.
struct Hand {
  SiteFrame rows;
  /// Whether the frame has radii. A rank without rows cannot tell that from `rows`.
  bool has_radii = false;
  /// Each row's number in the frame.
  std::vector<std::int64_t> numbers;
  /// For each row, a number that orders the sites by when they first appeared. These numbers serve
  /// as the ids of DistributedCells, so that ties and duplicates come out as in the serial program.
  std::vector<std::int64_t> ages;
};

/// Sends the rows of each frame from the ranks that read them to the ranks that own them. A rank's
/// share is the rows that it has read. All calls are collective.
class Dealer {
 public:
  explicit Dealer(detail::Channel& channel) : channel_(channel), balancer_(channel) {}

  /// Sets the options so that a reader returns this rank's share, and reads little more than that.
  void share_reading(ReadOptions& options);

  /// Returns the padded bounds of the sites of all ranks.
  Bounds padded_bounds(const SiteFrame& share);
  /// Sends this rank's share to its owners, and returns the rows that this rank owns. Throws
  /// InputError, naming `source`, for a repeated id.
  Hand deal(SiteFrame share, const Domain& domain, const std::string& source);

 private:
  void number_rows(const SiteFrame& share);
  void find_ages(const SiteFrame& share, const std::string& source);
  void agree_on_arrays(SiteFrame& share);

  detail::Channel& channel_;
  Balancer balancer_;
  /// The id, number and age of each row of the share that was dealt last.
  std::vector<std::int64_t> ids_, numbers_, ages_;
  /// The ids of the last frame that hash to this rank, rising, and their ages.
  std::vector<std::pair<std::int64_t, std::int64_t>> directory_;
  std::int64_t next_age_ = 0;
};

}  // namespace vorotide::cli
