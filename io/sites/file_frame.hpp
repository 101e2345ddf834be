#pragma once

#include <vorotide/io/sites/file_box.hpp>
#include <vorotide/io/sites/kept_rows.hpp>

namespace vorotide::detail {

/// A frame as a format gives it, before its box has become a domain.
struct FileFrame : SiteFrame {
  /// Records that the frame has `count` rows in the file, and that its sites are the `kept` ones.
  void set_share(const KeptRows& kept, std::size_t count);
  /// Keeps only the sites with these indices, in this order.
  void keep(std::span<const std::int64_t> sites);
  /// Adds the sites of another part of the same frame. Only arrays that both have remain.
  void append(FileFrame part);

  std::optional<FileBox> box;
  /// The number of rows that the frame has in the file, including those of other processes and
  /// those that --select drops. Empty until set_share() is called.
  std::optional<std::size_t> row_count;
  /// False if the file has no ids, so that the row numbers are used instead.
  bool has_ids = true;
  /// Whether a frame without rows is an error, unless the file is one of a series.
  bool needs_rows = false;
};

/// A complete frame without rows.
FileFrame no_sites(const ReadOptions& options);

/// Turns the frame's box into its domain. Adds notes about the box, and one if all sites have the
/// same z. Processes that read together base all this on the sites of all of them.
SiteFrame with_domain(FileFrame frame, const ReadOptions& options);

}  // namespace vorotide::detail
