#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/sites/file_series.hpp>
#include <vorotide/io/text/numbers.hpp>

namespace vorotide::detail {
namespace {

// Expands a name with a * to the files that have a number in its place, sorted by that number. A
// name that has no *, or that exists as it is, is returned unchanged.
std::vector<std::filesystem::path> expand_series(const std::filesystem::path& pattern) {
  const std::string name = pattern.filename().string();
  const std::size_t star = name.find('*');
  std::error_code error;
  if (star == std::string::npos || std::filesystem::exists(pattern, error)) return {pattern};

  const std::string_view prefix = std::string_view(name).substr(0, star);
  const std::string_view suffix = std::string_view(name).substr(star + 1);
  const std::filesystem::path folder = pattern.parent_path();
  std::vector<std::pair<std::int64_t, std::string>> members;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string member = entry->path().filename().string();
    if (member.size() < name.size() || !member.starts_with(prefix) || !member.ends_with(suffix)) {
      continue;
    }
    const std::string digits = member.substr(star, member.size() - name.size() + 1);
    const auto number = parse_integer(digits);
    if (number && digits[0] != '-' && digits[0] != '+') members.emplace_back(*number, member);
  }
  if (error || members.empty()) {
    throw InputError(
        fmt::format("{}: {}", pattern.string(),
                    error ? error.message() : "no file has a number in place of the *"));
  }
  std::sort(members.begin(), members.end());
  std::vector<std::filesystem::path> files;
  files.reserve(members.size());
  for (const auto& member : members) files.push_back(folder / member.second);
  return files;
}

FileGroup expand_all(const FileGroup& patterns) {
  FileGroup all;
  for (const std::filesystem::path& pattern : patterns) {
    const FileGroup series = expand_series(pattern);
    all.insert(all.end(), series.begin(), series.end());
  }
  return all;
}

}  // namespace

FileSeries::FileSeries(const FileGroup& files, const ReadOptions& options,
                       std::vector<ReadNote>& notes)
    : FileSeries(group_pieces(expand_all(files), options, notes), options) {}

FileSeries::FileSeries(std::vector<FileGroup> groups, const ReadOptions& options)
    : groups_(std::move(groups)), options_(options), source_(open_pieces(groups_[0], options)) {}

void FileSeries::fail_empty() const {
  throw InputError(name() + ": there are no sites in the file");
}

bool FileSeries::advance(std::optional<FileFrame>* frame) {
  const auto step = [&] {
    if (frame == nullptr) return source_->skip();
    *frame = source_->next();
    return frame->has_value();
  };
  while (!step()) {
    if (!has_given_frame_) fail_empty();
    for (const std::filesystem::path& file : source_->companions())
      done_.insert(file.lexically_normal());
    do {
      if (index_ + 1 == groups_.size()) return false;
    } while (done_.contains(groups_[++index_][0].lexically_normal()));
    source_ = open_pieces(groups_[index_], options_);
    has_given_frame_ = false;
  }
  if (frame != nullptr && groups_.size() == 1 && (*frame)->needs_rows && (*frame)->row_count == 0)
    fail_empty();
  return has_given_frame_ = true;
}

std::int64_t FileSeries::count(std::vector<ReadNote>& notes) const {
  for (const FileGroup& group : groups_) {
    std::error_code error;
    if (group[0] == "-" || std::filesystem::is_other(group[0], error))
      throw InputError("the frames of a pipe cannot be counted from its end");
  }
  FileSeries again(groups_, options_);
  std::int64_t frames = 0;
  try {
    while (again.advance(nullptr)) ++frames;
  } catch (const InputError&) {
    if (frames == 0 || !again.is_cut_off()) throw;
    notes.push_back({fmt::format(
        "the input is cut off after {} whole frames, from which the end is counted", frames)});
  }
  return frames;
}

// A run that is killed may leave the last file of its series empty.
bool FileSeries::is_cut_off() const {
  std::error_code error;
  return source_->is_cut_off() || (index_ > 0 && index_ + 1 == groups_.size() &&
                                   std::filesystem::file_size(groups_[index_].back(), error) == 0);
}

std::optional<double> FileSeries::progress() const {
  const std::optional<double> share = source_->progress();
  if (!share) return std::nullopt;
  return (static_cast<double>(index_) + *share) / static_cast<double>(groups_.size());
}

}  // namespace vorotide::detail
