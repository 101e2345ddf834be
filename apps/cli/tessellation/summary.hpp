#pragma once

#include <chrono>
#include <vorotide/apps/cli/frame/report.hpp>
#include <vorotide/apps/cli/tessellation/domain_options.hpp>
#include <vorotide/apps/cli/tessellation/outputs.hpp>

namespace vorotide::cli {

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

/// Collects what a tessellating command reports about its run.
class Summary {
 public:
  struct Seconds {
    double read = 0, build = 0, update = 0, write = 0;
  };

  void add_frame(const Tally& tally);
  std::size_t frames() const { return frames_; }

  /// Warns if any frame had sites without a cell.
  void warn_of_missing() const;
  /// Returns text such as "3 frames finished, kept in run.pvd".
  std::string what_is_kept(const std::vector<std::filesystem::path>& paths) const;
  /// Makes the report. `volume` is that of the last frame's bounded cells. `add` is called to add
  /// the command's own results.
  Report report(
      double volume, int dimension, const Diagram::Work& work, const DomainOptions& domain,
      const Outputs& outputs, const std::function<void(Report&)>& add = [](Report&) {}) const;

  Seconds seconds;

 private:
  Tally last_;
  std::size_t frames_ = 0;
  /// The frame with the most sites that have no cell, and how many frames have any.
  Tally worst_;
  std::size_t worst_frame_ = 0;
  std::size_t frames_with_missing_ = 0;
};

/// Adds the times of a command that reads, does one `job` and writes.
void report_seconds(double reading, const char* job, double working, double writing,
                    Report& report);

}  // namespace vorotide::cli
