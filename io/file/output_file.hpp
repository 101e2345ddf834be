#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

namespace vorotide::detail {

/// A file that is replaced atomically. The bytes go to a hidden temporary file in the same folder,
/// which commit() renames. Otherwise the destructor removes it, so a failed write leaves the old
/// file as it was.
///
/// A symbolic link is followed, permissions are kept, and a pipe or device is written directly.
/// Every failure is an InputError that names the file and the cause.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// Writes the parts one after the other. Unless this is a pipe or a device, several threads write
  /// at once, each at its own offset.
  void write_parts(std::span<const std::string_view> parts);
  /// The path to write to instead of calling write(), for a library that opens the file itself.
  const std::filesystem::path& temporary() const { return temporary_; }
  /// Flushes the buffer. For files that are committed together, this reports a full disk before any
  /// of them is renamed.
  void flush();
  /// Records that the bytes written so far form a valid file, which abandon_outputs() will keep.
  void checkpoint();
  void commit();

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend std::vector<std::filesystem::path> abandon_outputs();
  void write_at(std::int64_t place, std::string_view bytes) const;

  std::filesystem::path path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::FILE* stream_ = nullptr;
  bool pending_ = false;
  std::int64_t whole_bytes_ = -1;
};

/// Blocks abandon_outputs() while the lock is held, so that it cannot run between the commits of
/// files that belong together.
[[nodiscard]] std::unique_lock<std::recursive_mutex> hold_outputs();

/// Cleans up for a program that is about to end, even while other threads are writing. Each
/// unfinished file that has a checkpoint is truncated to it and committed, and the paths of these
/// files are returned. The other unfinished files are removed, as are new folders that are empty.
/// Afterwards any thread that opens or commits a file blocks for ever.
std::vector<std::filesystem::path> abandon_outputs();

/// Replaces a file with these bytes atomically.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Makes a folder and those above it, unless they exist.
void make_folders(const std::filesystem::path& folder);

/// Makes folders. The destructor removes those that it made if they are still empty.
class NewFolders {
 public:
  NewFolders();
  NewFolders(const NewFolders&) = delete;
  NewFolders& operator=(const NewFolders&) = delete;
  ~NewFolders();

  void make(const std::filesystem::path& folder);

 private:
  friend std::vector<std::filesystem::path> abandon_outputs();
  void remove_empty() const;

  /// Parents come first.
  std::vector<std::filesystem::path> made_;
};

/// Throws if an OutputFile cannot be opened at `path`. Call it before a long computation to fail
/// early.
void check_writable(const std::filesystem::path& path);

}  // namespace vorotide::detail
