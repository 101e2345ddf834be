#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>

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

struct UnfinishedOutputs {
  std::recursive_mutex mutex;
  std::vector<OutputFile*> files;
  std::vector<const NewFolders*> folders;
};

/// Never destroyed, as a signal may come while the program exits.
UnfinishedOutputs& unfinished() {
  static auto* const outputs = new UnfinishedOutputs;
  return *outputs;
}

}  // namespace

std::unique_lock<std::recursive_mutex> hold_outputs() {
  return std::unique_lock(unfinished().mutex);
}

std::vector<fs::path> abandon_outputs() {
  hold_outputs().release();
  std::vector<fs::path> kept;
  for (const OutputFile* file : unfinished().files) {
    if (file->whole_bytes_ >= 0 && file->stream_ != nullptr) {
      // Like the mutex, this lock is never released, so no other thread can write to the stream.
      flockfile(file->stream_);
      if (std::fflush(file->stream_) == 0 &&
          ftruncate(fileno(file->stream_), static_cast<off_t>(file->whole_bytes_)) == 0 &&
          std::rename(file->temporary_.c_str(), file->target_.c_str()) == 0) {
        kept.push_back(file->path_);
        continue;
      }
    }
    std::remove(file->temporary_.c_str());
  }
  for (const NewFolders* folders : unfinished().folders) folders->remove_empty();
  return kept;
}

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
  const auto hold = hold_outputs();
  unfinished().files.reserve(unfinished().files.size() + 1);
  do {
    temporary_ = target_.parent_path() / fmt::format(".vorotide-{}-{}.tmp", getpid(), serial++);
    stream_ = std::fopen(temporary_.c_str(), "wbx");
  } while (stream_ == nullptr && errno == EEXIST);
  if (stream_ == nullptr) fail(errno == ENOENT ? "its folder does not exist" : last_system_error());
  pending_ = true;
  unfinished().files.push_back(this);
  if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), error);
}

OutputFile::~OutputFile() {
  if (pending_) {
    const auto hold = hold_outputs();
    std::remove(temporary_.c_str());
    std::erase(unfinished().files, this);
  }
  if (stream_ != nullptr) std::fclose(stream_);
}

void OutputFile::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) {
    fail(last_system_error());
  }
}

void OutputFile::write_at(std::int64_t place, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t done =
        pwrite(fileno(stream_), bytes.data(), bytes.size(), static_cast<off_t>(place));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) fail(done < 0 ? last_system_error() : "the disk may be full");
    place += done;
    bytes.remove_prefix(done);
  }
}

void OutputFile::write_parts(std::span<const std::string_view> parts) {
  if (!pending_) {
    for (const std::string_view part : parts) write(part);
    return;
  }
  flush();
  const std::int64_t base = ftello(stream_);
  std::vector<std::size_t> starts = {0};
  for (const std::string_view part : parts) starts.push_back(starts.back() + part.size());
  for_blocks(starts.back(), std::size_t{2} << 20, [&](std::size_t begin, std::size_t end) {
    std::size_t k = std::ranges::upper_bound(starts, begin) - starts.begin() - 1;
    for (std::size_t at = begin; at < end; at = starts[++k])
      write_at(base + static_cast<std::int64_t>(at), parts[k].substr(at - starts[k], end - at));
  });
  if (fseeko(stream_, 0, SEEK_END) != 0) fail(last_system_error());
}

void OutputFile::flush() {
  if (std::fflush(stream_) != 0) fail(last_system_error());
}

void OutputFile::checkpoint() {
  if (!pending_) return;
  const auto hold = hold_outputs();
  whole_bytes_ = ftello(stream_);
}

void OutputFile::commit() {
  // Flush before taking the lock, as writing to a pipe can block.
  flush();
  const auto hold = hold_outputs();
  if (std::fclose(std::exchange(stream_, nullptr)) != 0) fail(last_system_error());
  if (pending_ && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(last_system_error());
  pending_ = false;
  std::erase(unfinished().files, this);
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

NewFolders::NewFolders() {
  const auto hold = hold_outputs();
  unfinished().folders.push_back(this);
}

void NewFolders::make(const fs::path& folder) {
  const auto hold = hold_outputs();
  fs::path so_far;
  std::error_code error;
  for (const fs::path& part : folder) {
    so_far /= part;
    if (fs::create_directory(so_far, error)) made_.push_back(so_far);
  }
  make_folders(folder);
}

NewFolders::~NewFolders() {
  const auto hold = hold_outputs();
  remove_empty();
  std::erase(unfinished().folders, this);
}

void NewFolders::remove_empty() const {
  std::error_code error;
  for (auto folder = made_.rbegin(); folder != made_.rend(); ++folder) fs::remove(*folder, error);
}

void check_writable(const fs::path& path) {
  std::error_code error;
  // A pipe is not tried, since closing it would give its reader an end of file.
  if (!fs::is_fifo(path, error)) const OutputFile trial(path);
}

}  // namespace vorotide::detail
