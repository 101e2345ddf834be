#include <algorithm>
#include <vorotide/apps/diagram/diagram_command.hpp>

namespace vorotide::cli {

namespace {

/// A shell expands dump.* to dump.10 dump.100 dump.20. Names that differ only in a number, and go
/// neither up nor down by it, are put in rising order. Returns whether that happened.
bool undo_alphabetical_order(std::vector<std::string>& names) {
  constexpr std::string_view digits = "0123456789";
  const std::string& first = names[0];
  std::size_t start = first.size();
  for (const std::string& name : names) {
    start = std::min<std::size_t>(start, std::ranges::mismatch(first, name).in1 - first.begin());
  }
  while (start > 0 && digits.find(first[start - 1]) != std::string_view::npos) --start;
  const auto end_in = [&](const std::string& name) {
    return std::min(name.find_first_not_of(digits, start), name.size());
  };
  for (const std::string& name : names) {
    if (end_in(name) == start || name.substr(end_in(name)) != first.substr(end_in(first)))
      return false;
  }
  const auto number = [&](const std::string& name) {
    return to_number(name.substr(start, end_in(name) - start));
  };
  const bool one_width =
      std::ranges::count(names, first.size(), &std::string::size) == std::ssize(names);
  if (one_width || std::ranges::is_sorted(names, {}, number) ||
      std::ranges::is_sorted(names, std::greater(), number))
    return false;
  std::ranges::stable_sort(names, {}, number);
  return true;
}

class TrackCommand : public DiagramCommand {
  void declare_own(Parser& parser) override {
    parser
        .files("TRAJECTORY", files_,
               "One file, several in order, or a numbered series such as 'dump.*'")
        .required();
    parser.footer(
        "Sites are matched from frame to frame by id; they may come and go, and the box may "
        "change.\n"
        "A .pvd or .csv holds every frame, a .vtu or .vtp the last. Ctrl-C keeps the finished "
        "frames.\n\n"
        "Example:\n"
        "  vorotide track melt.dump -o melt.pvd");
  }

  std::vector<std::string> inputs() const override { return files_; }

  SiteFrame read_first(const ReadOptions& options) override {
    if (files_.size() == 1) {
      reader_.emplace(std::filesystem::path(files_[0]), options);
    } else {
      if (undo_alphabetical_order(files_)) note("taking the files in the order of their numbers");
      reader_.emplace(std::vector<std::filesystem::path>(files_.begin(), files_.end()), options);
    }
    return *reader_->next();
  }

  bool read_next() override { return (frame_ = reader_->next()).has_value(); }

  std::optional<double> update(Diagram& diagram) override {
    const Domain domain = domain_of(*frame_);
    diagram.follow(std::move(*frame_), domain);
    return diagram.rows().time;
  }

  bool is_cut_off() const override { return reader_->is_cut_off(); }
  std::optional<double> progress() const override { return reader_->progress(); }

  std::vector<std::string> files_;
  std::optional<SiteReader> reader_;
  std::optional<SiteFrame> frame_;
};

}  // namespace

std::unique_ptr<Command> make_track_command() { return std::make_unique<TrackCommand>(); }

}  // namespace vorotide::cli
