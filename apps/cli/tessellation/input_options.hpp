#pragma once

#include <limits>
#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::cli {

/// How to read sites.
class InputOptions {
 public:
  void declare(Parser& parser);
  /// Returns the options for the reader. `dimension` and `periodic` come from DomainOptions. Throws
  /// UsageError for a bad value.
  ReadOptions get(int dimension, std::optional<Axes> periodic = {}) const;

 private:
  ReadOptions options_;
  std::string columns_, topology_;
  static constexpr std::int64_t no_frame = std::numeric_limits<std::int64_t>::min();
  std::int64_t frame_ = no_frame;
  std::vector<std::string> type_radii_;
};

}  // namespace vorotide::cli
