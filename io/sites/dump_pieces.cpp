#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <vorotide/io/sites/dump_pieces.hpp>

namespace vorotide::detail {
namespace {

bool is_same_moment(const FileFrame& a, const FileFrame& b) {
  return a.time == b.time && a.dimension == b.dimension && a.box.has_value() == b.box.has_value() &&
         (!a.box || (a.box->origin == b.box->origin && a.box->edges == b.box->edges));
}

class JoinedSource final : public FrameSource {
 public:
  JoinedSource(const FileGroup& files, const ReadOptions& options) : options_(options) {
    for (const std::filesystem::path& file : files)
      pieces_.push_back(open_frames(ByteSource(file), options));
  }

  const ByteSource& bytes() const override { return pieces_[0]->bytes(); }

  bool is_cut_off() const override {
    return FrameSource::is_cut_off() || std::ranges::any_of(pieces_, &FrameSource::is_cut_off);
  }

  bool skip() override {
    const bool has_frame = pieces_[0]->skip();
    for (std::size_t k = 1; k < pieces_.size(); ++k)
      check_in_step(k, pieces_[k]->skip(), has_frame);
    return has_frame;
  }

  std::optional<FileFrame> next() override {
    std::optional<FileFrame> frame = pieces_[0]->next();
    std::vector<std::size_t> ends;
    for (std::size_t k = 1; k < pieces_.size(); ++k) {
      std::optional<FileFrame> part = pieces_[k]->next();
      check_in_step(k, part.has_value(), frame.has_value());
      if (!frame) continue;
      ends.push_back(frame->ids.size());
      const bool has_same_radii =
          frame->radii.empty() == part->radii.empty() || frame->ids.empty() || part->ids.empty();
      if (!is_same_moment(*frame, *part) || !has_same_radii) {
        throw InputError(
            fmt::format("{}: this is a part of the same run as {}, but at step {} it has "
                        "another step, box or set of columns",
                        name(k), name(0), frame->time.value_or(0)));
      }
      frame->append(std::move(*part));
    }
    if (!frame) return frame;
    check_site_count(static_cast<std::int64_t>(*frame->row_count), name(0));
    if (options_.check_ids) {
      check_ids(frame->ids, {[&](std::size_t row) {
                  return name(std::ranges::upper_bound(ends, row) - ends.begin());
                }});
    }
    frame->notes.push_back({fmt::format(
        "joining {} dumps that hold different atoms at the same steps", pieces_.size())});
    return frame;
  }

 private:
  const std::string& name(std::size_t piece) const { return pieces_[piece]->bytes().name(); }

  void check_in_step(std::size_t piece, bool has_frame, bool first_has_frame) {
    if (has_frame == first_has_frame) return;
    fail_cut_off(name(has_frame ? 0 : piece),
                 fmt::format("before a step of which {} has a part", name(has_frame ? piece : 0)));
  }

  const ReadOptions& options_;
  std::vector<std::unique_ptr<FrameSource>> pieces_;
};

enum class Kinship : std::uint8_t { pieces, apart, no_ids, no_atoms };

// Decides whether the files are pieces of the same frames, by comparing the ids in the first two
// files that have atoms. While no file has atoms, later frames are tried.
Kinship kinship_of(const FileGroup& files, const ReadOptions& options) {
  const ReadOptions whole = {
      .columns = options.columns, .encoding = options.encoding, .check_ids = false};
  for (std::size_t step = 0;; step = 2 * step + 1) {
    std::optional<FileFrame> first;
    std::set<std::int64_t> ids;
    for (const std::filesystem::path& file : files) {
      const std::unique_ptr<FrameSource> source = open_frames(ByteSource(file), whole);
      for (std::size_t k = 0; k < step && source->skip(); ++k) continue;
      std::optional<FileFrame> frame = source->next();
      if (!frame) return Kinship::no_atoms;
      if (first && !is_same_moment(*first, *frame)) return Kinship::apart;
      if (!frame->has_ids) return Kinship::no_ids;
      if (!ids.empty() && !frame->ids.empty()) {
        const auto is_known = [&](std::int64_t id) { return ids.contains(id); };
        return std::ranges::any_of(frame->ids, is_known) ? Kinship::apart : Kinship::pieces;
      }
      ids.insert(frame->ids.begin(), frame->ids.end());
      if (!first) first = std::move(frame);
    }
    if (!ids.empty()) return Kinship::pieces;
  }
}

}  // namespace

std::vector<FileGroup> group_pieces(const FileGroup& files, const ReadOptions& options,
                                    std::vector<ReadNote>& notes) {
  std::vector<FileGroup> apart;
  for (const std::filesystem::path& file : files) apart.push_back({file});
  if (files.size() == 1) return apart;
  std::map<double, FileGroup> by_step;
  // A run that is killed may leave files too short to have a step. They go into the last group.
  FileGroup unfinished;
  for (const std::filesystem::path& file : files) {
    const std::optional<double> step = first_step_of_dump(file, options);
    if (!step && by_step.empty()) return apart;
    (step ? by_step[*step] : unfinished).push_back(file);
  }
  Kinship kinship = Kinship::no_atoms;
  try {
    for (const auto& [step, group] : by_step) {
      if (group.size() > 1 && kinship == Kinship::no_atoms) kinship = kinship_of(group, options);
    }
  } catch (const Error&) {
    // The same error will be reported later, when the frame is read.
    return apart;
  }
  if (kinship == Kinship::no_ids) {
    notes.push_back(
        {"some dumps start at the same step, but have no ids to tell whether they are "
         "parts of one frame; they are read one after another"});
  }
  if (kinship != Kinship::pieces) return apart;
  std::vector<FileGroup> groups;
  groups.reserve(by_step.size() + 1);
  for (auto& [step, group] : by_step) groups.push_back(std::move(group));
  if (groups.size() > 1 && groups.back().size() == groups[0].size() && !unfinished.empty())
    groups.emplace_back();
  groups.back().insert(groups.back().end(), unfinished.begin(), unfinished.end());
  return groups;
}

std::unique_ptr<FrameSource> open_pieces(const FileGroup& files, const ReadOptions& options) {
  if (files.size() == 1) return open_frames(ByteSource(files[0]), options);
  return std::make_unique<JoinedSource>(files, options);
}

}  // namespace vorotide::detail
