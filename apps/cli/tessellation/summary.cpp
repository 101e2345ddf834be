#include <fmt/format.h>

#include <limits>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/apps/cli/tessellation/summary.hpp>

namespace vorotide::cli {

void Summary::add_frame(const Tally& tally) {
  if (tally.missing() > 0) ++frames_with_missing_;
  if (tally.missing() > worst_.missing()) {
    worst_ = tally;
    worst_frame_ = frames_;
  }
  last_ = tally;
  ++frames_;
}

void Summary::warn_of_missing() const {
  const std::size_t missing = worst_.missing();
  if (missing == 0) return;
  std::string causes;
  const auto add = [&](Status status, std::string_view why) {
    if (worst_.count(status) == 0) return;
    causes += fmt::format("{}{} {}", causes.empty() ? "" : ", ", worst_.count(status), why);
  };
  add(Status::outside, "outside the domain");
  add(Status::duplicate, "duplicate");
  add(Status::empty, "empty (hidden by larger radii)");
  const std::string text =
      fmt::format("{} of {} {} no cell: {}", missing, counted(worst_.sites(), "site"),
                  missing == 1 ? "has" : "have", causes);
  warn(frames_ == 1 ? text
                    : fmt::format("{} (frame {}, the worst of {} with such sites)", text,
                                  worst_frame_, counted(frames_with_missing_, "frame")));
}

std::string Summary::what_is_kept(const std::vector<std::filesystem::path>& paths) const {
  std::string files;
  for (const std::filesystem::path& path : paths) {
    files += (files.empty() ? ", kept in " : ", ") + path.string();
  }
  return counted(frames_, "frame") + " finished" + files;
}

Report Summary::report(double volume, int dimension, const Diagram::Work& work,
                       const DomainOptions& domain, const Outputs& outputs,
                       const std::function<void(Report&)>& add) const {
  const std::size_t unbounded = last_.count(Status::unbounded);
  const double neighbors = last_.cells() == 0 ? 0
                                              : static_cast<double>(last_.neighbors) /
                                                    static_cast<double>(last_.cells());
  const char* const measure = dimension == 2 ? "area" : "volume";

  Report report;
  report.say(fmt::format("{}{}, {}, {}, {:.2f} neighbours a cell",
                         frames_ > 1 ? counted(frames_, "frame") + "; in the last " : "",
                         counted(last_.sites(), "site"), counted(last_.cells(), "cell"),
                         unbounded > 0 ? fmt::format("{} unbounded, the others of {} {:.12g}",
                                                     unbounded, measure, volume)
                                       : fmt::format("{} {:.12g}", measure, volume),
                         neighbors));
  report.set("sites", last_.sites());
  report.set("cells", last_.cells());
  report.set("volume", unbounded > 0 ? std::numeric_limits<double>::infinity() : volume);
  report.set("frames", frames_);
  report.set("mean_neighbors", neighbors);
  Report statuses;
  for (const Status status :
       {Status::ok, Status::empty, Status::outside, Status::duplicate, Status::unbounded}) {
    statuses.set(to_string(status), last_.count(status));
  }
  report.set("status", statuses);
  add(report);
  outputs.summarize(report);

  if (const std::string patches = domain.patches(); !patches.empty()) report.say(patches);
  if (const std::string walls = domain.curved_walls(); !walls.empty()) {
    report.say(walls);
    report.set("chord_error", domain.chord_error());
  }
  if (const std::optional<Bounds>& box = outputs.view_box()) {
    report.say("files show the cells cut to the box " + box->text());
    report.set("view_box", box->numbers());
  }
  if (frames_ > 1) {
    report.say(fmt::format("updates kept {}, repaired {} and rebuilt {}",
                           counted(work.kept, "cell"), work.repaired, work.rebuilt));
    Report updates;
    updates.set("kept", work.kept);
    updates.set("repaired", work.repaired);
    updates.set("rebuilt", work.rebuilt);
    report.set("updates", updates);
  }

  if (outputs.foam()) report_foam(*outputs.foam(), report);

  report.say(fmt::format(
      "read {:.2f} s, build {:.2f} s, {}write {:.2f} s", seconds.read, seconds.build,
      frames_ > 1 ? fmt::format("update {:.2f} s, ", seconds.update) : "", seconds.write));
  Report times;
  times.set("read", seconds.read);
  times.set("build", seconds.build);
  times.set("update", seconds.update);
  times.set("write", seconds.write);
  report.set("seconds", times);
  for (const std::filesystem::path& path : outputs.paths()) {
    report.say("wrote " + path.string());
    note_old_results(path);
  }
  if (frames_ > 1 && outputs.paths({".pvd"}).empty()) {
    for (const std::filesystem::path& path : outputs.paths({".vtu"}))
      note(fmt::format("{} has only the last frame; a .pvd file gets all of them", path.string()));
  }
  return report;
}

void report_seconds(double reading, const char* job, double working, double writing,
                    Report& report) {
  report.say(
      fmt::format("read {:.2f} s, {} {:.2f} s, write {:.2f} s", reading, job, working, writing));
  Report seconds;
  seconds.set("read", reading);
  seconds.set(job, working);
  seconds.set("write", writing);
  report.set("seconds", seconds);
}

}  // namespace vorotide::cli
