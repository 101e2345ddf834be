#include <fmt/core.h>

#include <chrono>
#include <limits>
#include <vorotide/apps/cli/interrupt.hpp>
#include <vorotide/apps/cli/progress.hpp>
#include <vorotide/apps/diagram/diagram_command.hpp>

namespace vorotide::cli {

namespace {

/// Adds the time until the end of its scope to a total.
class Timer {
 public:
  explicit Timer(double& total) : total_(total) {}
  ~Timer() { total_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double& total_;
  Clock::time_point start_ = Clock::now();
};

std::string describe_missing(const Census& census, std::size_t sites) {
  const std::size_t missing = sites - census.cells();
  std::string causes;
  const auto add = [&](Status status, std::string_view why) {
    if (census.count(status) == 0) return;
    causes += fmt::format("{}{} {}", causes.empty() ? "" : ", ", census.count(status), why);
  };
  add(Status::outside, "outside the domain");
  add(Status::duplicate, "duplicate");
  add(Status::empty, "empty (hidden by larger radii)");
  return fmt::format("{} of {} {} no cell: {}", missing, counted(sites, "site"),
                     missing == 1 ? "has" : "have", causes);
}

}  // namespace

SiteFrame read_one_frame(const std::string& file, const ReadOptions& options) {
  SiteReader reader(std::filesystem::path(file), options);
  SiteFrame frame = *reader.next();
  try {
    if (reader.next())
      note(fmt::format("using the first frame of {}; 'vorotide track' follows them all", file));
  } catch (const Error& error) {
    warn(fmt::format("after the first frame, which is the one used: {}", error.what()));
  }
  return frame;
}

void DiagramCommand::declare(Parser& parser) {
  declare_own(parser);
  parser.tolerance(cell_options_.tolerance, "the local spacing");
  outputs_.declare(parser);
  domain_.declare(parser);
  input_.declare(parser);
}

void DiagramCommand::add_frame(std::optional<double> time) {
  const std::size_t sites = diagram_->cells().size();
  const std::size_t missing = sites - diagram_->census().cells();
  if (missing > 0) ++frames_with_missing_;
  if (missing > most_missing_) {
    most_missing_ = missing;
    worst_frame_ = frames_;
    missing_ = describe_missing(diagram_->census(), sites);
  }
  const Timer timer(seconds_.write);
  outputs_.add_frame(*diagram_, time);
  ++frames_;
}

void DiagramCommand::finish() {
  if (!outputs_.paths().empty()) show_progress(1, "writing", true);
  {
    const Timer timer(seconds_.write);
    outputs_.finish(*diagram_);
  }
  clear_progress();
  if (most_missing_ == 0) return;
  warn(frames_ == 1 ? missing_
                    : fmt::format("{} (frame {}, the worst of {} with such sites)", missing_,
                                  worst_frame_, counted(frames_with_missing_, "frame")));
}

std::string DiagramCommand::what_is_kept(const std::vector<std::string>& extensions) const {
  std::string files;
  for (const std::filesystem::path& path : outputs_.paths(extensions)) {
    files += (files.empty() ? ", kept in " : ", ") + path.string();
  }
  return counted(frames_, "frame") + " finished" + files;
}

Report DiagramCommand::run() {
  const ReadOptions read_options = input_.get(domain_.dimension());
  outputs_.check(inputs());
  InterruptGuard guard([this] {
    if (frames_ == 0) return note("interrupted");
    try {
      finish();
    } catch (...) {
      outputs_.discard();
      throw;
    }
    note("interrupted; " + what_is_kept({}));
  });

  guard.idle([&] {
    show_progress(0, "reading", true);
    SiteFrame frame = (Timer(seconds_.read), read_first(read_options));
    const Domain domain = domain_of(frame);
    outputs_.check_dimension(domain.dimension());
    const Timer timer(seconds_.build);
    prepare(frame, domain);
    show_progress(progress().value_or(0.2), "building " + counted(frame.ids.size(), "cell"), true);
    diagram_.emplace(std::move(frame), domain, cell_options_);
  });
  add_frame(diagram_->rows().time);

  for (bool more = true; more;) {
    try {
      guard.idle([&] {
        const Timer timer(seconds_.read);
        more = read_next();
      });
      if (!more) break;
      const std::optional<double> time = (Timer(seconds_.update), update(*diagram_));
      add_frame(time);
      show_progress(progress(), fmt::format("frame {}", frames_));
    } catch (const InvariantError&) {
      throw;
    } catch (const Error& error) {
      if (is_cut_off()) finish();
      const std::vector<std::string> only_series = {".pvd"};
      throw InputError(
          fmt::format("{}; {}", error.what(),
                      what_is_kept(is_cut_off() ? std::vector<std::string>() : only_series)));
    }
  }
  finish();
  return report();
}

Report DiagramCommand::report() const {
  const Census& census = diagram_->census();
  const std::size_t unbounded = census.count(Status::unbounded);
  const double volume = census.volume();
  const double neighbors = census.cells() == 0 ? 0
                                               : static_cast<double>(census.neighbors()) /
                                                     static_cast<double>(census.cells());
  const char* const measure = diagram_->cells().domain().dimension() == 2 ? "area" : "volume";

  Report report;
  report.say(fmt::format("{}{}, {}, {}, {:.2f} neighbours a cell",
                         frames_ > 1 ? counted(frames_, "frame") + "; in the last " : "",
                         counted(diagram_->cells().size(), "site"), counted(census.cells(), "cell"),
                         unbounded > 0 ? fmt::format("{} unbounded, the others of {} {:.12g}",
                                                     unbounded, measure, volume)
                                       : fmt::format("{} {:.12g}", measure, volume),
                         neighbors));
  report.set("sites", diagram_->cells().size());
  report.set("cells", census.cells());
  report.set("volume", unbounded > 0 ? std::numeric_limits<double>::infinity() : volume);
  report.set("frames", frames_);
  report.set("mean_neighbors", neighbors);
  Report statuses;
  for (const Status status :
       {Status::ok, Status::empty, Status::outside, Status::duplicate, Status::unbounded}) {
    statuses.set(to_string(status), census.count(status));
  }
  report.set("status", statuses);
  add_to(report);

  if (const std::string patches = domain_.patches(); !patches.empty()) report.say(patches);
  if (const std::string walls = domain_.curved_walls(); !walls.empty()) {
    report.say(walls);
    report.set("chord_error", domain_.chord_error());
  }
  if (const std::optional<Bounds>& box = outputs_.view_box()) {
    report.say("files show the cells cut to the box " + box->text());
    report.set("view_box", box->numbers());
  }
  if (frames_ > 1) {
    const Diagram::Work& work = diagram_->work();
    report.say(fmt::format("updates kept {}, repaired {} and rebuilt {}",
                           counted(work.kept, "cell"), work.repaired, work.rebuilt));
    Report updates;
    updates.set("kept", work.kept);
    updates.set("repaired", work.repaired);
    updates.set("rebuilt", work.rebuilt);
    report.set("updates", updates);
  }

  if (outputs_.foam()) report_foam(*outputs_.foam(), report);

  report.say(fmt::format(
      "read {:.2f} s, build {:.2f} s, {}write {:.2f} s", seconds_.read, seconds_.build,
      frames_ > 1 ? fmt::format("update {:.2f} s, ", seconds_.update) : "", seconds_.write));
  Report seconds;
  seconds.set("read", seconds_.read);
  seconds.set("build", seconds_.build);
  seconds.set("update", seconds_.update);
  seconds.set("write", seconds_.write);
  report.set("seconds", seconds);
  for (const std::filesystem::path& path : outputs_.paths()) report.say("wrote " + path.string());
  return report;
}

}  // namespace vorotide::cli
