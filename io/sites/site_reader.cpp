#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/sites/file_series.hpp>
#include <vorotide/io/sites/selection.hpp>
#include <vorotide/io/sites/site_reader.hpp>

#include <vorotide/io/text/words.hpp>

namespace vorotide {
namespace {

void check_read_options(const ReadOptions& options) {
  if (options.dimension != 2 && options.dimension != 3) {
    throw InputError(fmt::format("sites have 2 or 3 dimensions, not {}", options.dimension));
  }
  if (options.part < 0 || options.part >= options.parts)
    throw InputError(fmt::format("there is no part {} of {}", options.part, options.parts));
  if (options.stride < 1)
    throw InputError(fmt::format("--stride is {}, not 1 or more", options.stride));
  for (const std::string& condition : options.select)
    static_cast<void>(detail::Condition(condition));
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
  void find_range() {
    const bool is_from_end = options.first < 0 || options.last < -1;
    const std::int64_t count = is_from_end ? series->count(notes) : 0;
    wanted = options.first < 0 ? count + options.first : options.first;
    last = options.last >= 0 ? options.last
           : is_from_end     ? count + options.last
                             : std::numeric_limits<std::int64_t>::max();
    if (wanted < 0) fail_no_frame(count);
    if (last < wanted)
      throw InputError(
          fmt::format("--last {} comes before --first {}", options.last, options.first));
  }

  [[noreturn]] void fail_no_frame(std::int64_t count) const {
    throw InputError(fmt::format("{}: there is no frame {}; the frames are 0 to {}", series->name(),
                                 options.first, count - 1));
  }

  std::optional<SiteFrame> read() {
    const bool is_first = number == 0;
    if (is_first) find_range();
    if (!is_first && last - wanted < options.stride) return std::nullopt;
    if (!is_first) wanted += options.stride;
    std::optional<detail::FileFrame> frame;
    for (; number <= wanted; ++number) {
      if (series->advance(number == wanted ? &frame : nullptr)) continue;
      if (is_first) fail_no_frame(number);
      return std::nullopt;
    }
    // Use the frame's number in the input as its time. Otherwise an animation would number the
    // selected frames consecutively.
    if (!frame->time && (options.first != 0 || options.stride > 1))
      frame->time = static_cast<double>(wanted);
    frame->notes.insert(frame->notes.end(), notes.begin(), notes.end());
    notes.clear();
    return detail::with_domain(std::move(*frame), options);
  }

  ReadOptions options;
  std::optional<detail::FileSeries> series;
  /// Notes to attach to the next frame that is returned.
  std::vector<ReadNote> notes;
  /// Frame numbers: the next in the series, the one to return, and the last that may be returned.
  std::int64_t number = 0;
  std::int64_t wanted = 0;
  std::int64_t last = 0;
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
  state_->series.emplace(files, state_->options, state_->notes);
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
    state.is_cut_off = state.series->is_cut_off();
    throw;
  }
}

bool SiteReader::is_cut_off() const { return state_->is_cut_off; }

std::optional<double> SiteReader::progress() const { return state_->series->progress(); }

SiteFrame read_sites(const std::filesystem::path& file, const ReadOptions& options) {
  return *SiteReader(file, options).next();
}

}  // namespace vorotide
