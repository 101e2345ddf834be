#pragma once

#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/tessellation/domain_options.hpp>
#include <vorotide/apps/cli/tessellation/input_options.hpp>
#include <vorotide/apps/cli/tessellation/summary.hpp>

namespace vorotide::cli {

/// What the tessellating commands share: their options, and a run that builds the first frame,
/// updates it to each later one, writes the files and reports.
class DiagramCommand : public Command {
 public:
  void declare(Parser& parser) final;
  Report run() final;

 protected:
  virtual void declare_own(Parser& parser) = 0;
  /// The names of all files read.
  virtual std::vector<std::string> inputs() const = 0;
  virtual SiteFrame read_first(const ReadOptions& options) = 0;
  /// May change the sites before the first frame is built. May be abandoned by Ctrl-C.
  virtual void prepare(SiteFrame& /*frame*/, const Domain& /*domain*/) {}
  /// Whether prepare() may set the radii. If so, the command has no --probe, which would change
  /// them afterwards.
  virtual bool chooses_radii() const { return false; }
  virtual void add_to(Report& /*report*/) const {}

  /// Reads what the next frame needs, and returns false at the end. May be abandoned by Ctrl-C.
  virtual bool read_next() { return false; }
  /// Brings the diagram to the frame just read, and returns its time if it has one.
  virtual std::optional<double> update(Diagram& /*diagram*/) { return {}; }
  /// Whether read_next() threw because the input stops inside a frame.
  virtual bool is_cut_off() const { return false; }
  /// The share of all frames that has been read, if it is known.
  virtual std::optional<double> progress() const { return {}; }

  Domain domain_of(const SiteFrame& frame);
  const DomainOptions& domain_options() const { return domain_; }

 private:
  void add_frame(std::optional<double> time);
  void finish();
  std::string what_is_kept(const std::vector<std::string>& extensions) const;

  InputOptions input_;
  DomainOptions domain_;
  CellOptions cell_options_;
  Outputs outputs_;

  std::optional<Diagram> diagram_;
  Summary summary_;
};

/// Prints a note if the file has more frames. Call it after the first frame has been read.
void note_further_frames(SiteReader& reader, const std::string& file);
/// The same with a function that reads the next frame, and tells whether there is one.
void note_further_frames(const std::function<bool()>& read_next, const std::string& file);
/// The first frame of a file, with a note if it has more.
SiteFrame read_one_frame(const std::string& file, const ReadOptions& options);

/// Opens files as one trajectory. If a shell has sorted numbered files alphabetically, they are put
/// in the order of their numbers.
SiteReader open_trajectory(std::vector<std::string> files, const ReadOptions& options);

}  // namespace vorotide::cli
