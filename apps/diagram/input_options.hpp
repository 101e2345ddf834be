#pragma once

#include <vorotide/apps/cli/parser.hpp>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::cli {

/// How to read sites.
class InputOptions {
 public:
  void declare(Parser& parser);
  /// `dimension` is what the domain options ask for.
  ReadOptions get(int dimension) const;

 private:
  ReadOptions options_;
  std::string columns_;
  std::vector<std::string> type_radii_;
};

}  // namespace vorotide::cli
