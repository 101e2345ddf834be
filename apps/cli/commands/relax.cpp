#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vorotide/apps/cli/frame/progress.hpp>
#include <vorotide/apps/cli/tessellation/diagram_command.hpp>
#include <vorotide/io/sites/volume_reader.hpp>
#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/relax/relax.hpp>
#include <vorotide/voronoi/relax/sampling.hpp>

namespace vorotide::cli {

namespace {

/// Returns the size field for --refine. Each ball is X Y Z R F. The size is F inside a ball, and
/// outside it grows in proportion to the distance from the centre, up to 1.
SizeField refined_sizes(const std::vector<Parser::Numbers>& balls) {
  if (balls.empty()) return {};
  return [balls](const Point& point) {
    double size = 1;
    for (const Parser::Numbers& ball : balls) {
      const double radii = (point - Point(ball.data())).norm() / ball[3];
      size = std::min(size, ball[4] * std::max(radii, 1.0));
    }
    return size;
  };
}

class RelaxCommand : public DiagramCommand {
  void declare_own(Parser& parser) override {
    constexpr std::int64_t most = std::numeric_limits<std::int32_t>::max();
    const Option sites = parser.text("SITES", "", sites_,
                                     "The sites to start from, in any format that 'build' reads");
    parser.integer("--count", "N", count_, 1, most, "Make N sites in the domain instead");
    parser
        .text("--sampling", "KIND", sampling_,
              "How to make the sites: poisson-disc (default) or uniform")
        .one_of({"poisson-disc", "uniform"})
        .excludes(sites);
    parser.integer("--seed", "S", seed_, 0, std::numeric_limits<std::int64_t>::max(),
                   "The same seed makes the same sites (default: 0)");
    parser.integer(
        "--iterations", "K", iterations_, 0, most,
        fmt::format("Move the sites to their centroids K times (default: {})", iterations_));
    const Option volumes = parser.text(
        "--volumes", "FILE", volumes_file_,
        "Give the cells these volumes, scaled to fill the domain: lines of [ID] VOLUME");
    parser
        .numbers("--refine", "X Y Z R F", balls_, {5},
                 "Make cells within R of a point F times as wide, F < 1; repeatable")
        .excludes(volumes);
    parser.text("--pin", "FILE", pinned_file_,
                "Move the nearest site to each of these points and keep it there, as for wells");
    parser.footer(
        "Examples:\n"
        "  vorotide relax --solid part.stl --count 50000 -o case/part.foam -o part.vtu\n"
        "  vorotide relax --box 0 1 0 1 0 1 --periodic xyz --volumes grains.txt -o grains.geo");
  }

  bool chooses_radii() const override { return true; }
  std::vector<std::string> inputs() const override {
    std::vector<std::string> files = {sites_, volumes_file_, pinned_file_};
    std::erase(files, "");
    return files;
  }

  SiteFrame read_first(const ReadOptions& options) override {
    check_usage();
    if (!volumes_file_.empty()) table_ = detail::read_volumes(volumes_file_);
    if (!pinned_file_.empty()) pins_ = read_sites(pinned_file_, {.dimension = options.dimension});
    if (!sites_.empty()) return read_one_frame(sites_, options);
    SiteFrame frame;
    frame.dimension = options.dimension;
    if (count_ == 0) count_ = std::ssize(table_.volumes);
    if (!volumes_file_.empty()) check_volume_count(count_);
    return frame;
  }

  void check_usage() const {
    if (sites_.empty() && count_ == 0 && volumes_file_.empty())
      throw UsageError("relax needs SITES, --count or --volumes");
    if (!sites_.empty() && count_ > 0)
      throw UsageError("give SITES or --count, not both; a part's surface goes after --solid");
    if (sites_.empty() && domain_options().needs_sites())
      throw UsageError(
          "to make sites, relax needs a domain: --box, --lattice, --solid or --sphere");
    if (std::ranges::count(inputs(), "-") > 1)
      throw UsageError("only one of SITES, --volumes and --pin can be standard input");
    for (const Parser::Numbers& ball : balls_) {
      if (!(ball[3] > 0 && ball[4] >= 1e-6 && ball[4] <= 1))
        throw UsageError("--refine: R must be positive, and F from 1e-6 to 1");
    }
  }

  void check_volume_count(std::int64_t sites) const {
    if (std::ssize(table_.volumes) == sites) return;
    throw InputError(fmt::format("{}: {} for {}", volumes_file_,
                                 counted(table_.volumes.size(), "volume"), counted(sites, "site")));
  }

  std::vector<double> volumes_by_row(const SiteFrame& frame) const {
    if (volumes_file_.empty()) return {};
    check_volume_count(std::ssize(frame.ids));
    if (table_.ids.empty()) return table_.volumes;
    const IdTable lines(table_.ids);
    std::vector<double> volumes;
    for (const std::int64_t id : frame.ids) {
      if (lines.row(id) == IdTable::absent)
        throw InputError(fmt::format("{}: there is no volume for id {}", volumes_file_, id));
      volumes.push_back(table_.volumes[lines.row(id)]);
    }
    return volumes;
  }

  /// Throws for a site that cannot be given a volume. fit_volumes() would refuse it too, but could
  /// not name it by the user's id.
  static void check_every_site_counts(const CellManager& cells, const SiteFrame& frame) {
    for (std::size_t row = 0; row < frame.ids.size(); ++row) {
      const Status status = cells[SiteId(row)].status();
      if (status == Status::ok || status == Status::empty) continue;
      throw InputError(
          fmt::format("the site with id {} cannot be given a volume: its status is '{}'",
                      frame.ids[row], to_string(status)));
    }
  }

  /// Warns of a --refine ball that holds no site, as happens when the part is in metres and the
  /// ball in millimetres.
  void warn_of_empty_balls(std::span<const Point> sites) const {
    for (const Parser::Numbers& ball : balls_) {
      const auto holds = [&](const Point& site) {
        return (site - Point(ball.data())).norm() <= ball[3];
      };
      if (std::ranges::any_of(sites, holds)) continue;
      warn(fmt::format("--refine {} {} {} {} holds no site; is it in the domain, and in its unit?",
                       ball[0], ball[1], ball[2], ball[3]));
    }
  }

  /// Returns the site whose cell holds the pin. If that site is pinned already, returns the nearest
  /// one that is not.
  std::size_t row_for_pin(const CellManager& cells, const SiteFrame& frame, std::size_t pin,
                          const std::vector<std::int64_t>& pin_of_row) const {
    const Point& point = pins_.positions[pin];
    const std::optional<SiteId> holder = cells.locate(point);
    if (!holder) {
      throw InputError(fmt::format("{}: the site with id {} is outside the domain", pinned_file_,
                                   pins_.ids[pin]));
    }
    if (pin_of_row[*holder] < 0) return *holder;
    const auto distance = [&](std::size_t row) {
      return pin_of_row[row] < 0 ? (frame.positions[row] - point).squaredNorm() : HUGE_VAL;
    };
    return std::ranges::min(detail::all_indices(std::ssize(pin_of_row)), {}, distance);
  }

  /// Moves a site to each pin, and marks them in the array `pinned`.
  std::vector<SiteId> pin_sites(CellManager& cells, SiteFrame& frame) const {
    if (pinned_file_.empty()) return {};
    if (pins_.dimension != frame.dimension || pins_.ids.size() > frame.ids.size()) {
      throw InputError(fmt::format("{}: {} in {}D cannot be pinned among {} in {}D", pinned_file_,
                                   counted(pins_.ids.size(), "site"), pins_.dimension,
                                   frame.ids.size(), frame.dimension));
    }
    std::vector<std::int64_t> pin_of_row(frame.ids.size(), -1);
    std::vector<SiteId> pinned;
    for (std::size_t pin = 0; pin < pins_.ids.size(); ++pin) {
      const std::size_t row = row_for_pin(cells, frame, pin, pin_of_row);
      pin_of_row[row] = static_cast<std::int64_t>(pin);
      frame.positions[row] = pins_.positions[pin];
      pinned.emplace_back(row);
    }
    cells.move_all(frame.positions);
    detail::set_array(frame.arrays, {"pinned", std::move(pin_of_row)});
    return pinned;
  }

  void prepare(SiteFrame& frame, const Domain& domain) override {
    const SizeField size = refined_sizes(balls_);
    if (sites_.empty()) {
      show_progress(0, "making " + counted(count_, "site"), true);
      const auto sample = sampling_ == "uniform" ? sample_uniform : sample_poisson_disc;
      frame.positions = sample(domain, count_, {static_cast<std::uint64_t>(seed_), size});
      frame.ids = table_.ids.empty() ? detail::all_indices(count_) : table_.ids;
    }
    warn_of_empty_balls(frame.positions);
    const std::vector<double> volumes = volumes_by_row(frame);
    CellManager cells(domain, frame.positions, frame.radii);
    const std::vector<SiteId> pinned = pin_sites(cells, frame);
    if (!volumes.empty()) check_every_site_counts(cells, frame);
    const auto show = [&](int made) {
      show_progress(made / static_cast<double>(iterations_), fmt::format("iteration {}", made));
    };
    result_ = relax(cells, {static_cast<int>(iterations_), size, volumes, show, pinned});

    if (!volumes.empty()) frame.radii.resize(volumes.size());
    detail::CarefulSum total;
    for (std::size_t row = 0; row < frame.ids.size(); ++row) {
      const Cell cell = cells[SiteId(row)];
      if (cell.status() != Status::outside) frame.positions[row] = cell.site();
      if (!volumes.empty()) frame.radii[row] = cell.radius();
      total += cell.volume();
    }
    if (volumes.empty()) return;
    detail::CarefulSum wanted;
    for (const double volume : volumes) wanted += volume;
    const auto scale = static_cast<double>(total) / static_cast<double>(wanted);
    if (std::abs(scale - 1) > 1e-6)
      note(fmt::format("the volumes are multiplied by {:.6g} to fill the domain", scale));
  }

  void add_to(Report& report) const override {
    const std::size_t made = result_.energies.size() - 1;
    report.say(fmt::format("{}, energy from {:.6g} to {:.6g}", counted(made, "iteration"),
                           result_.energies.front(), result_.energies.back()));
    report.set("iterations", made);
    report.set("energies", result_.energies);
    if (volumes_file_.empty()) return;
    report.say(fmt::format("volumes as prescribed, to {:.1g}", result_.volume_error));
    report.set("volume_error", result_.volume_error);
  }

  std::string sites_, sampling_, volumes_file_, pinned_file_;
  SiteFrame pins_;
  std::int64_t count_ = 0;
  std::int64_t seed_ = 0;
  std::int64_t iterations_ = RelaxOptions().iterations;
  std::vector<Parser::Numbers> balls_;
  detail::VolumeTable table_;
  Relaxation result_;
};

}  // namespace

std::unique_ptr<Command> make_relax_command() { return std::make_unique<RelaxCommand>(); }

}  // namespace vorotide::cli
