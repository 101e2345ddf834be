#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {

namespace {

namespace fs = std::filesystem;

std::string last_system_error() { return std::generic_category().message(errno); }

/// Where a chain of links ends, whether or not a file is there.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int depth = 0; depth < 40 && fs::is_symlink(path, error); ++depth) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  const fs::file_status old = fs::status(path_, error);
  if (old.type() == fs::file_type::none) fail(error.message());
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    temporary_ = path_;
    stream_ = std::fopen(path_.c_str(), "wb");
    if (stream_ == nullptr) fail(last_system_error());
    return;
  }
  if (fs::exists(old) && access(path_.c_str(), W_OK) != 0) fail(last_system_error());

  static std::atomic<unsigned> serial = 0;
  target_ = follow_links(path_);
  do {
    temporary_ = target_.parent_path() / fmt::format(".vorotide-{}-{}.tmp", getpid(), serial++);
    stream_ = std::fopen(temporary_.c_str(), "wbx");
  } while (stream_ == nullptr && errno == EEXIST);
  if (stream_ == nullptr) fail(errno == ENOENT ? "its folder does not exist" : last_system_error());
  pending_ = true;
  if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), error);
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  if (pending_) std::remove(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) {
    fail(last_system_error());
  }
}

void OutputFile::flush() {
  if (std::fflush(stream_) != 0) fail(last_system_error());
}

void OutputFile::commit() {
  if (std::fclose(std::exchange(stream_, nullptr)) != 0) fail(last_system_error());
  if (pending_ && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(last_system_error());
  pending_ = false;
}

void OutputFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("cannot write {}: {}", path_.string(), cause));
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folders(const fs::path& folder) {
  std::error_code error;
  if (!folder.empty()) fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  }
}

void NewFolders::make(const fs::path& folder) {
  fs::path so_far;
  std::error_code error;
  for (const fs::path& part : folder) {
    so_far /= part;
    if (fs::create_directory(so_far, error)) made_.push_back(so_far);
  }
  make_folders(folder);
}

NewFolders::~NewFolders() {
  std::error_code error;
  for (auto folder = made_.rbegin(); folder != made_.rend(); ++folder) fs::remove(*folder, error);
}

void check_writable(const fs::path& path) {
  std::error_code error;
  // Opening and closing a pipe would end it for its reader.
  if (!fs::is_fifo(path, error)) const OutputFile trial(path);
}

}  // namespace vorotide::detail
