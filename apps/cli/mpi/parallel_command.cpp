#include <fmt/format.h>

#include <vorotide/apps/cli/mpi/parallel_command.hpp>
#include <vorotide/apps/cli/mpi/parallel_outputs.hpp>
#include <vorotide/apps/cli/tessellation/diagram_command.hpp>
#include <vorotide/lib/basics/careful_sum.hpp>

namespace vorotide::cli {

namespace {

class ParallelCommand : public Command {
 public:
  ParallelCommand(detail::Channel& channel, Frames frames)
      : channel_(channel), frames_(frames), dealer_(channel), outputs_(channel) {}

  void declare(Parser& parser) override {
    if (frames_ == Frames::first) {
      parser.text("SITES", "", files_.emplace_back(), "A file of sites in any --format").required();
      parser.footer(
          "Example:\n  mpirun -n 4 vorotide-mpi build sites.txt -o cells.pvtu -o cells.csv");
    } else {
      parser
          .files("TRAJECTORY", files_,
                 "One file, several in order, or a numbered series such as 'dump.*'")
          .required();
      parser.footer("Example:\n  mpirun -n 4 vorotide-mpi track melt.dump -o melt.pvd");
    }
    parser.tolerance(options_.cells.tolerance, "the local spacing");
    outputs_.declare(parser);
    domain_.declare(parser);
    input_.declare(parser);
  }

  Report run() override {
    open();
    advance();
    const auto read_next = [this] {
      bool more = false;
      channel_.together([&] { more = reader_->next().has_value(); });
      return more;
    };
    if (frames_ == Frames::first && starts_at_first_) note_further_frames(read_next, files_[0]);
    while (frames_ == Frames::all && follow()) continue;
    finish();
    return report();
  }

 private:
  void open() {
    ReadOptions options = input_.get(domain_.dimension(), domain_.periodic());
    dealer_.share_reading(options);
    starts_at_first_ = options.first == 0;
    std::vector<std::string> inputs = files_;
    if (!options.topology.empty()) inputs.push_back(options.topology);
    outputs_.check(inputs);
    for (const std::string& file : files_) {
      std::error_code error;
      if (channel_.size() > 1 && (file == "-" || std::filesystem::is_other(file, error)))
        throw UsageError(
            fmt::format("every rank reads its share of '{}', so that cannot be a pipe", file));
    }
    reader_ = open_trajectory(files_, options);
  }

  /// Reads, tessellates and writes one frame. Returns false if there is none left.
  bool advance() {
    std::optional<SiteFrame> share = (Timer(summary_.seconds.read), reader_->next());
    const bool ended = channel_.any(!share);
    if (ended && share)
      throw InputError("the ranks see different files; is the input still being written?");
    if (ended) return false;
    if (cells_ && share->dimension != hand_.rows.dimension) {
      throw InputError(
          fmt::format("the sites are in {}D, after {}D", share->dimension, hand_.rows.dimension));
    }
    {
      const Timer timer(cells_ ? summary_.seconds.update : summary_.seconds.build);
      const Bounds padded = dealer_.padded_bounds(*share);
      const std::optional<double> probe = outputs_.probe();
      const double reach = probe ? channel_.reduced(largest_radius(*share), MPI_MAX) + *probe : 0;
      const Domain domain = domain_.get(*share, padded.widened(reach));
      Hand hand = dealer_.deal(std::move(*share), domain,
                               files_.size() == 1 ? files_[0] : "the trajectory");
      const std::vector<double> radii = widened_radii(hand.rows, probe.value_or(0));
      const OwnedSites sites = {hand.ages, hand.rows.positions, radii};
      channel_.check();
      if (cells_) {
        cells_->update(sites, domain);
        work_ = {work_.kept + cells_->cost().kept, work_.repaired + cells_->cost().repaired,
                 work_.rebuilt + cells_->cost().rebuilt};
      } else {
        cells_.emplace(channel_.comm(), domain, sites, options_);
      }
      hand_ = std::move(hand);
      padded_ = padded;
      take_census();
    }
    const Timer timer(summary_.seconds.write);
    outputs_.add_frame(*cells_, hand_, padded_);
    channel_.check();
    summary_.add_frame(tally_);
    return true;
  }

  bool follow() {
    bool more = false;
    try {
      channel_.together([&] { more = advance(); });
    } catch (const InvariantError&) {
      throw;
    } catch (const Error& error) {
      const bool cut_off = channel_.any(reader_->is_cut_off());
      if (cut_off) channel_.together([&] { finish(); });
      const std::vector<std::string> only_series = {".pvd"};
      throw InputError(fmt::format("{}; {}", error.what(),
                                   summary_.what_is_kept(outputs_.paths(
                                       cut_off ? std::vector<std::string>() : only_series))));
    }
    return more;
  }

  void take_census() {
    struct Entry {
      double volume;
      std::uint32_t neighbors;
      Status status;
    };
    std::vector<Entry> entries(cells_->size());
    cells_->for_each([&](std::size_t row, const Cell& cell) {
      entries[row] = {cell.volume(), static_cast<std::uint32_t>(cell.neighbors().size()),
                      cell.status()};
    });
    tally_ = {};
    detail::CarefulSum volume;
    for (const Entry& entry : entries) {
      ++tally_.counts[static_cast<int>(entry.status)];
      tally_.neighbors += entry.neighbors;
      volume += entry.status == Status::ok ? entry.volume : 0;
    }
    channel_.reduce(tally_.counts, MPI_SUM);
    tally_.neighbors = channel_.reduced(tally_.neighbors, MPI_SUM);
    volume_ = channel_.reduced(static_cast<double>(volume), MPI_SUM);
  }

  void finish() {
    const Timer timer(summary_.seconds.write);
    outputs_.finish(*cells_, padded_);
    summary_.warn_of_missing();
  }

  Report report() {
    const auto over_ranks = [&](std::size_t count, MPI_Op operation) {
      return static_cast<std::size_t>(
          channel_.reduced(static_cast<std::int64_t>(count), operation));
    };
    const Diagram::Work work = {over_ranks(work_.kept, MPI_SUM),
                                over_ranks(work_.repaired, MPI_SUM),
                                over_ranks(work_.rebuilt, MPI_SUM)};
    Report report = summary_.report(volume_, hand_.rows.dimension, work, domain_, outputs_);
    const DistributedCells::Cost& cost = cells_->cost();
    const std::array<std::pair<const char*, std::size_t>, 5> counts = {
        {{"sites", cells_->size()},
         {"ghosts", cells_->ghost_count()},
         {"bytes", cost.bytes},
         {"peers", cost.peers},
         {"rounds", cost.rounds}}};
    Report most;
    std::string words;
    for (const auto& [name, own] : counts) {
      const std::size_t count = over_ranks(own, MPI_MAX);
      most.set(name, count);
      words += fmt::format("{}{} {}", words.empty() ? "" : ", ", name, count);
    }
    report.say(fmt::format("{}; the most on any{}: {}", counted(channel_.size(), "rank"),
                           summary_.frames() > 1 ? ", in the last frame" : "", words));
    report.set("ranks", channel_.size());
    report.set("most_on_a_rank", most);
    return report;
  }

  detail::Channel& channel_;
  Frames frames_;
  bool starts_at_first_ = true;
  std::vector<std::string> files_;
  InputOptions input_;
  DomainOptions domain_;
  /// Dealer checks for repeated ids already, and its message can name the rows of the file.
  DistributedOptions options_ = {.check_ids = false};

  std::optional<SiteReader> reader_;
  Dealer dealer_;
  ParallelOutputs outputs_;
  Summary summary_;
  Diagram::Work work_;

  /// These describe the frame that was read last.
  Hand hand_;
  Bounds padded_;
  std::optional<DistributedCells> cells_;
  Tally tally_;
  double volume_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_parallel_command(detail::Channel& channel, Frames frames) {
  return std::make_unique<ParallelCommand>(channel, frames);
}

}  // namespace vorotide::cli
