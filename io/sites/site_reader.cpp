#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/kept_rows.hpp>
#include <vorotide/io/sites/site_reader.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide {
namespace {

// The files that a name with a * stands for, or else that name alone.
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
    const auto number = detail::parse_integer(digits);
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

void check_read_options(const ReadOptions& options) {
  if (options.dimension != 2 && options.dimension != 3) {
    throw InputError(fmt::format("sites have 2 or 3 dimensions, not {}", options.dimension));
  }
  if (options.part < 0 || options.part >= options.parts)
    throw InputError(fmt::format("there is no part {} of {}", options.part, options.parts));
  if (!options.type_radii.empty() && !options.radius_column.empty()) {
    throw InputError("give --radius-column or --type-radius, not both");
  }
  for (const auto& [type, radius] : options.type_radii) {
    if (std::isfinite(radius) && radius >= 0) continue;
    throw InputError(fmt::format("the radius for type {} is {}, not a finite number from 0 up",
                                 detail::in_quotes(type), radius));
  }
}

}  // namespace

struct SiteReader::State {
  void open() {
    source = detail::open_frames(detail::ByteSource(files[index]), options, files[index]);
    has_given_frame = false;
  }

  std::optional<SiteFrame> read() {
    while (true) {
      if (std::optional<SiteFrame> frame = source->next()) {
        has_given_frame = true;
        if (options.part > 0 && !frame->ids.empty()) {
          std::vector<std::int64_t> rows(frame->ids.size() - 1);
          std::iota(rows.begin(), rows.end(), 1);
          detail::select_sites(*frame, rows);
        }
        return frame;
      }
      if (!has_given_frame) {
        throw InputError(fmt::format("{}: there are no sites in the file", source->bytes().name()));
      }
      if (index + 1 == files.size()) return std::nullopt;
      ++index;
      open();
    }
  }

  // A run that is killed may leave the last file of its series empty.
  bool stands_at_empty_last_file() const {
    std::error_code error;
    return index > 0 && index + 1 == files.size() &&
           std::filesystem::file_size(files[index], error) == 0;
  }

  ReadOptions options;
  std::vector<std::filesystem::path> files;
  std::size_t index = 0;
  std::unique_ptr<detail::FrameSource> source;
  bool has_given_frame = false;
  bool is_over = false;
  bool is_cut_off = false;
};

SiteReader::SiteReader(const std::filesystem::path& file, const ReadOptions& options)
    : SiteReader(std::vector{file}, options) {}

SiteReader::SiteReader(const std::vector<std::filesystem::path>& files, const ReadOptions& options)
    : state_(std::make_unique<State>()) {
  check_read_options(options);
  if (files.empty()) throw InputError("no file of sites is given");
  state_->options = options;
  for (const std::filesystem::path& file : files) {
    const std::vector<std::filesystem::path> series = expand_series(file);
    state_->files.insert(state_->files.end(), series.begin(), series.end());
  }
  state_->open();
}

SiteReader::SiteReader(SiteReader&& other) noexcept = default;
SiteReader& SiteReader::operator=(SiteReader&& other) noexcept = default;
SiteReader::~SiteReader() = default;

std::optional<SiteFrame> SiteReader::next() {
  State& state = *state_;
  if (state.is_over) return std::nullopt;
  state.is_over = true;
  try {
    std::optional<SiteFrame> frame = state.read();
    state.is_over = !frame;
    return frame;
  } catch (const InputError&) {
    state.is_cut_off = state.source->is_cut_off() || state.stands_at_empty_last_file();
    throw;
  }
}

bool SiteReader::is_cut_off() const { return state_->is_cut_off; }

std::optional<double> SiteReader::progress() const {
  const std::optional<double> share = state_->source->progress();
  if (!share) return std::nullopt;
  return (static_cast<double>(state_->index) + *share) / static_cast<double>(state_->files.size());
}

SiteFrame read_sites(const std::filesystem::path& file, const ReadOptions& options) {
  return *SiteReader(file, options).next();
}

}  // namespace vorotide
