#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/apps/cli/frame/output_paths.hpp>
#include <vorotide/apps/cli/frame/progress.hpp>
#include <vorotide/apps/cli/tessellation/summary.hpp>
#include <vorotide/io/grains/grain_readers.hpp>
#include <vorotide/io/grains/grain_writers.hpp>
#include <vorotide/io/grains/tess_domain.hpp>
#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/voronoi/grains/voxels.hpp>

namespace vorotide::cli {
namespace {

Report figures_report(const GrainStatistics::Figures& figures) {
  Report report;
  report.set("share", figures.share);
  report.set("diameter", figures.diameter);
  report.set("diameter_spread", figures.diameter_spread);
  report.set("sphericity", figures.sphericity > 0 ? figures.sphericity : NAN);
  return report;
}

void set_statistics(const GrainStatistics& statistics, Report& report) {
  report.set("cells", statistics.count);
  report.set("asked", figures_report(statistics.asked));
  report.set("reached", figures_report(statistics.reached));
  report.set("sphericity_deviation", statistics.sphericity_deviation);
  report.set("volume_error", statistics.volume_error);
}

void say_statistics(const GrainStatistics& statistics, bool is_only_phase, Report& report) {
  const auto row = [&](std::string_view name, double asked, double reached) {
    report.say(fmt::format("  {:<26}{:>10.4g}{:>10.4g}", name, asked, reached));
  };
  const auto& [name, count, asked, reached, deviation, error] = statistics;
  report.say(fmt::format("{:<28}{:>10}{:>10}",
                         is_only_phase ? "" : name + ", " + counted(count, "grain"), "asked",
                         "reached"));
  if (!is_only_phase) row("share of the volume", asked.share, reached.share);
  row("mean diameter", asked.diameter, reached.diameter);
  // Grains of equal size have a spread of about 1e-10 from rounding, which is shown as 0.
  row("deviation / mean", asked.diameter_spread, std::round(reached.diameter_spread * 1e6) / 1e6);
  report.say(fmt::format("  {:<26}{:>10}{:>10.4g}, deviation {:.2g}", "mean sphericity",
                         asked.sphericity > 0 ? fmt::format("{:.4g}", asked.sphericity) : "highest",
                         reached.sphericity, deviation));
}

class GrainsCommand final : public Command {
 public:
  void declare(Parser& parser) override {
    declare_grains(parser);
    parser.group("For meshing");
    parser.flag("--flat-sides", options_.flat_sides,
                "Cut periodic grains to the box; opposite sides match point for point");
    parser.number("--min-edge", "LENGTH", min_edge_, "Collapse the edges shorter than this");
    parser.number("--relative-edge", "SHARE", relative_edge_,
                  "Collapse the edges shorter than this share of the size of their smallest grain");
    parser.group("Output");
    parser.outputs(outputs_, {".vtu", ".vtp", ".csv", ".geo", ".tess", ".vti", ".yaml"});
    parser.numbers("--voxels", "NX NY [NZ]", voxels_, {2, 3},
                   "The number of voxels along each axis, for a .vti");
    parser.outputs("--sections", sections_, {".inp"},
                   "Write each grain's orientation and section for Abaqus");
    declare_vtk_flags(parser, vtk_);
    domain_.declare(parser);
    parser.footer(
        "A .vti and a .yaml are DAMASK's geometry and material file, and a .tess is Neper's.\n"
        "Orientations are Bunge's Euler angles in degrees, or quaternions w x y z. Both turn the\n"
        "sample's axes into the crystal's.\n\n"
        "Examples:\n"
        "  vorotide grains --count 500 --box 0 1 0 1 0 1 --periodic xyz --voxels 64 64 64 -o "
        "a.vti\n"
        "  vorotide grains --count 100 --box 0 1 0 1 0 1 --periodic xyz --flat-sides --min-edge "
        "0.02 -o a.geo\n"
        "  vorotide grains --count 2000 --solid part.stl --phase a 0.7 1 0.3 --phase b 0.3 0.5 0.2 "
        "-o a.vtu");
  }

  Report run() override {
    const int dimension = domain_.dimension();
    check_usage(dimension);
    double reading_time = 0;
    double building_time = 0;
    double writing_time = 0;
    const Domain domain = (Timer(reading_time), read_inputs(dimension));
    const Polycrystal polycrystal = (Timer(building_time), Polycrystal(domain, options_));
    Report report = report_of(polycrystal);
    show_progress(1, "writing", true);
    (Timer(writing_time), write(polycrystal, report));
    clear_progress();
    warn_of_misses(polycrystal);

    report_seconds(reading_time, "build", building_time, writing_time, report);
    return report;
  }

 private:
  void declare_grains(Parser& parser) {
    parser.integer("--count", "N", count_, 1, GrainOptions::most_grains,
                   "The number of grains (default: one for each size in a file)");
    const std::array sources = {
        parser.number("--diameter-spread", "S", spread_,
                      fmt::format("Log-normal diameters with a standard deviation of S times their "
                                  "mean (default: {})",
                                  Phase().diameter_spread)),
        parser.named_numbers(
            "--phase", "NAME SHARE DIAMETER SPREAD", phases_, 3,
            "A phase with its share of the volume, relative mean diameter and spread; repeatable"),
        parser.text("--diameters", "FILE", diameters_file_,
                    "Sizes from a table with the column diameter, and perhaps phase"),
        parser.text("--volumes", "FILE", volumes_file_,
                    "Sizes from a table with the column volume, and perhaps phase")};
    for (std::size_t k = 0; k < sources.size(); ++k) {
      for (std::size_t earlier = 0; earlier < k; ++earlier) sources[k].excludes(sources[earlier]);
    }
    parser.numbers("--stretch", "X Y [Z]", stretch_, {2, 3},
                   "Make the grains longer along the axes in these ratios");
    parser.number("--sphericity", "S", sphericity_,
                  "The mean sphericity to aim at (default: as round as the iterations make them)");
    parser.integer("--iterations", "K", iterations_, 0, 10'000,
                   fmt::format("Move the sites to their centroids at most K times (default: {})",
                               iterations_));
    const Option orientations =
        parser.text("--orientations", "FILE", orientations_file_,
                    "Rows of phi1 Phi phi2, or of qw qx qy qz (default: uniformly random)");
    parser.text("--angles", "UNIT", angles_, "The unit of --orientations: degrees or radians")
        .one_of({"degrees", "radians"})
        .needs(orientations);
    parser.integer("--seed", "S", seed_, 0, std::numeric_limits<std::int64_t>::max(),
                   "The same seed makes the same grains (default: 0)");
  }

  bool writes(std::string_view extension) const {
    return std::ranges::contains(outputs_, extension, extension_of);
  }

  void check_usage(int dimension) const {
    const auto require = [](bool holds, const char* message) {
      if (!holds) throw UsageError(message);
    };
    const auto within = [](std::optional<double> value, double low, double high) {
      return !value || (*value >= low && *value <= high);
    };
    require(count_ > 0 || !diameters_file_.empty() || !volumes_file_.empty(),
            "grains needs --count, --diameters or --volumes");
    require(!domain_.needs_sites(),
            "grains needs a domain: --box, --lattice, --solid, --sphere or --circle");
    require(within(spread_, 0, 2), "--diameter-spread must be from 0 to 2");
    for (const auto& [name, numbers] : phases_)
      require(numbers[0] > 0 && numbers[1] > 0 && within(numbers[2], 0, 2),
              "--phase: SHARE and DIAMETER must be positive, and SPREAD from 0 to 2");
    require(within(sphericity_, 1e-3, 1), "--sphericity must be from 0.001 to 1");
    require(within(min_edge_, 0, HUGE_VAL), "--min-edge: a length cannot be negative");
    require(within(relative_edge_, 0, 1), "--relative-edge: the share must be from 0 to 1");
    require(stretch_.empty() || std::ssize(stretch_) >= dimension,
            "in three dimensions --stretch takes X Y Z");
    require(std::ranges::all_of(stretch_, [](double ratio) { return ratio > 0; }),
            "--stretch: the ratios must be positive");
    require(!writes(".vti") || !voxels_.empty(), "a .vti needs --voxels NX NY NZ");
    require(voxels_.empty() || std::ssize(voxels_) >= dimension,
            "in three dimensions --voxels takes NX NY NZ");
    for (const double count : voxels_)
      require(count >= 1 && count <= 1e18 && count == std::floor(count),
              "--voxels takes positive whole numbers");
    std::vector<std::string> inputs = {diameters_file_, volumes_file_, orientations_file_};
    std::erase(inputs, "");
    require(std::ranges::count(inputs, "-") <= 1, "only one file can be standard input");
    check_vtk_flags(vtk_, outputs_);
    std::vector<Parser::Path> outputs = outputs_;
    outputs.insert(outputs.end(), sections_.begin(), sections_.end());
    check_no_overwriting(outputs, inputs);
  }

  std::array<std::int64_t, 3> voxel_counts() const {
    std::array<std::int64_t, 3> counts = {1, 1, 1};
    std::ranges::transform(voxels_, counts.begin(),
                           [](double count) { return static_cast<std::int64_t>(count); });
    return counts;
  }

  /// Reads the input files into `options_`, and returns the domain. An output that does not suit
  /// the domain is refused here, before the long computation.
  Domain read_inputs(int dimension) {
    Domain domain = domain_.get({.dimension = dimension});
    if (options_.flat_sides && domain.periodic_axes() == Axes::none)
      throw UsageError(
          "--flat-sides needs --periodic; the sides of any other box are flat already");
    if (writes(".vti")) detail::check_voxels(domain, voxel_counts());
    if (writes(".tess")) detail::check_tess_domain(domain);

    options_.count = count_;
    if (spread_) options_.phases[0].diameter_spread = *spread_;
    if (!phases_.empty()) options_.phases.clear();
    for (const auto& [name, numbers] : phases_)
      options_.phases.push_back({name, numbers[0], numbers[1], numbers[2]});
    if (!diameters_file_.empty())
      options_.sizes = read_grain_sizes(diameters_file_, GrainSizes::Measure::diameter);
    if (!volumes_file_.empty())
      options_.sizes = read_grain_sizes(volumes_file_, GrainSizes::Measure::volume);
    if (!orientations_file_.empty()) {
      const AngleUnit unit = angles_ == "radians" ? AngleUnit::radians : AngleUnit::degrees;
      options_.orientations =
          read_orientations(orientations_file_, angles_.empty() ? AngleUnit::unknown : unit);
    }
    std::ranges::copy(stretch_, options_.stretch.data());
    options_.sphericity = sphericity_.value_or(0);
    options_.iterations = static_cast<int>(iterations_);
    options_.seed = seed_;
    options_.min_edge = min_edge_.value_or(0);
    options_.relative_edge = relative_edge_.value_or(0);
    options_.progress = [](std::string_view stage, double share) {
      show_progress(share, stage, true);
    };
    return domain;
  }

  Report report_of(const Polycrystal& polycrystal) const {
    Report report;
    const std::size_t count = polycrystal.grains().size();
    const std::size_t pieces = polycrystal.mesh().cell_count();
    detail::CarefulSum sum;
    for (const Grain& grain : polycrystal.grains()) sum += grain.volume;
    const auto volume = static_cast<double>(sum);
    report.say(fmt::format("{}{}, {} {:.12g}", counted(count, "grain"),
                           pieces == count ? "" : " in " + counted(pieces, "piece"),
                           polycrystal.domain().dimension() == 2 ? "area" : "volume", volume));
    for (const std::string& line : {domain_.curved_walls(), domain_.patches()}) {
      if (!line.empty()) report.say(line);
    }
    set_statistics(polycrystal.statistics(), report);
    report.set("pieces", pieces);
    report.set("volume", volume);
    std::vector<Report> phases;
    for (const GrainStatistics& phase : polycrystal.phases()) {
      say_statistics(phase, polycrystal.phases().size() == 1, report);
      phases.emplace_back().set("name", phase.name);
      set_statistics(phase, phases.back());
    }
    if (!phases_.empty() || !options_.sizes.values.empty())
      report.say("the diameters asked for are those given, scaled to fill the domain");
    report.set("phases", phases);
    report.say(fmt::format("the largest error of a grain's volume is {:.3g}%",
                           100 * polycrystal.statistics().volume_error));
    const std::size_t sizes = options_.sizes.values.size();
    if (sizes > 0 && sizes != count)
      report.say(fmt::format("sizes: the distribution of the {} given", sizes));
    const std::size_t given = options_.orientations.size();
    report.say(
        fmt::format("orientations: {}; Bunge's convention, from the sample's axes to the crystal's",
                    given == 0       ? "uniformly random"
                    : given == count ? "as given"
                                     : fmt::format("dealt out from the {} given", given)));
    report.set("orientation_convention", "euler-bunge:passive");
    if (options_.min_edge > 0 || options_.relative_edge > 0) {
      const auto [before, left, shortest] = polycrystal.edges();
      report.say(fmt::format("{} before, {} left; the shortest edge is {:.4g}",
                             counted(before, "short edge"), left, shortest));
      report.set("short_edges_before", before);
      report.set("short_edges_left", left);
      report.set("shortest_edge", shortest);
    }
    return report;
  }

  void write(const Polycrystal& polycrystal, Report& report) const {
    for (const Parser::Path& path : outputs_) {
      const std::string extension = extension_of(path);
      if (extension == ".csv") {
        write_grain_table(path, polycrystal);
      } else if (extension == ".tess") {
        write_tess(path, polycrystal);
      } else if (extension == ".vti") {
        write_vti(path, polycrystal, voxel_counts());
      } else if (extension == ".yaml") {
        write_damask_material(path, polycrystal);
      } else {
        write_mesh(path, polycrystal.mesh(), report, vtk_);
        continue;
      }
      report.say("wrote " + path.string());
    }
    for (const Parser::Path& path : sections_) {
      write_abaqus_sections(path, polycrystal);
      report.say("wrote " + path.string());
    }
  }

  void warn_of_misses(const Polycrystal& polycrystal) const {
    if (outputs_.empty() && sections_.empty()) note("nothing is written without -o FILE");
    if (!voxels_.empty() && !writes(".vti")) note("--voxels has no effect without -o FILE.vti");
    const GrainStatistics& all = polycrystal.statistics();
    const double excess = all.reached.sphericity - all.asked.sphericity;
    if (sphericity_ && std::abs(excess) > 0.005) {
      warn(fmt::format("the mean sphericity is {:.3f} and not {}; {}", all.reached.sphericity,
                       *sphericity_,
                       excess > 0 ? "only --stretch makes grains less round than this"
                                  : "more --iterations may help a little, but flat faces, walls "
                                    "and a stretch set a limit"));
    }
    if (all.volume_error > 0.1) {
      warn(fmt::format("collapsing edges has changed the volume of a grain by {:.0f}%; {}",
                       100 * all.volume_error,
                       min_edge_ ? "--relative-edge in place of --min-edge spares small grains"
                                 : "a lower --relative-edge changes less"));
    }
  }

  GrainOptions options_;
  DomainOptions domain_;
  std::int64_t count_ = 0;
  std::int64_t seed_ = 0;
  std::int64_t iterations_ = GrainOptions().iterations;
  std::optional<double> spread_, sphericity_, min_edge_, relative_edge_;
  std::vector<Parser::NamedNumbers> phases_;
  std::string diameters_file_, volumes_file_, orientations_file_, angles_;
  Parser::Numbers stretch_, voxels_;
  std::vector<Parser::Path> outputs_, sections_;
  VtkOptions vtk_;
};

}  // namespace

std::unique_ptr<Command> make_grains_command() { return std::make_unique<GrainsCommand>(); }

}  // namespace vorotide::cli
