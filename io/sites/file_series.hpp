#pragma once

#include <set>
#include <vorotide/io/sites/dump_pieces.hpp>

namespace vorotide::detail {

/// The frames of one file after another, as SiteReader describes them.
class FileSeries {
 public:
  /// Keeps a reference to the options.
  FileSeries(const FileGroup& files, const ReadOptions& options, std::vector<ReadNote>& notes);

  /// Reads the next frame into `*frame`, or skips it if `frame` is null. Returns false at the end.
  bool advance(std::optional<FileFrame>* frame);
  /// Counts the complete frames in a separate pass over the files. Adds a note if the input is cut
  /// off after them.
  std::int64_t count(std::vector<ReadNote>& notes) const;

  bool is_cut_off() const;
  std::optional<double> progress() const;
  /// The name of the file that is being read.
  const std::string& name() const { return source_->bytes().name(); }

 private:
  FileSeries(std::vector<FileGroup> groups, const ReadOptions& options);
  [[noreturn]] void fail_empty() const;

  std::vector<FileGroup> groups_;
  const ReadOptions& options_;
  std::size_t index_ = 0;
  std::unique_ptr<FrameSource> source_;
  /// Files that have already been read as companions() of an earlier file, and are skipped.
  std::set<std::filesystem::path> done_;
  bool has_given_frame_ = false;
};

}  // namespace vorotide::detail
