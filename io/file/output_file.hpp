#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>
#include <vector>

namespace vorotide::detail {

/// A file that takes its name only once it is whole. Until commit() the bytes go to a hidden file
/// beside it, which the destructor removes; so a failed write leaves the old file as it was.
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
  /// In place of write(), for a library that wants to open the file itself.
  const std::filesystem::path& temporary() const { return temporary_; }
  /// Makes a full disk show now, for files that are committed together.
  void flush();
  void commit();

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::filesystem::path path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::FILE* stream_ = nullptr;
  bool pending_ = false;
};

/// Replaces a file with these bytes, all or nothing.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Makes a folder and those above it, unless they exist.
void make_folders(const std::filesystem::path& folder);

/// Makes folders, and takes away those that are still empty when it goes.
class NewFolders {
 public:
  NewFolders() = default;
  NewFolders(const NewFolders&) = delete;
  NewFolders& operator=(const NewFolders&) = delete;
  ~NewFolders();

  void make(const std::filesystem::path& folder);

 private:
  /// Parents come first.
  std::vector<std::filesystem::path> made_;
};

/// Throws now what opening an OutputFile would throw after a long computation.
void check_writable(const std::filesystem::path& path);

}  // namespace vorotide::detail
