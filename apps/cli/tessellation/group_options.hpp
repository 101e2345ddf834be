#pragma once

#include <list>
#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/apps/cli/frame/report.hpp>
#include <vorotide/io/sites/site_reader.hpp>
#include <vorotide/io/tables/group_sums.hpp>

namespace vorotide::cli {

/// The sums over groups of sites, and their files.
class GroupOptions {
 public:
  using Path = std::filesystem::path;

  void declare(Parser& parser);
  bool any() const { return !columns_.empty(); }
  std::vector<Path> paths() const;

  void add_frame(const detail::LabeledCells& diagram, const SiteFrame& rows);
  void commit();
  void discard() { tables_.clear(); }
  /// Reports the groups of the frame that was added last.
  void summarize(int dimension, Report& report) const;

 private:
  std::string columns_;
  std::vector<Path> groups_, contacts_;
  std::list<detail::GroupTable> tables_;
  std::optional<detail::GroupSums> sums_;
};

}  // namespace vorotide::cli
