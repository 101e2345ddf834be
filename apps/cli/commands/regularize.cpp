#include <vorotide/apps/cli/commands/mesh_command.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::cli {
namespace {

class RegularizeCommand final : public MeshCommand {
 public:
  void declare(Parser& parser) override {
    declare_files(parser);
    parser.number("--min-edge", "LENGTH", min_edge_, "Collapse the edges shorter than this");
    parser.number("--relative-edge", "SHARE", relative_edge_,
                  "Collapse the edges shorter than this share of the size of their smallest cell");
    parser.number("--max-warp", "DEGREES", max_warp_,
                  "Refuse a collapse that would warp a face by more (default: 20)");
  }

  Report run() override {
    if (!min_edge_ && !relative_edge_)
      throw UsageError("regularize needs --min-edge or --relative-edge");
    const RegularizeOptions options = {min_edge_.value_or(0),
                                       max_warp_.value_or(RegularizeOptions().max_warp),
                                       relative_edge_.value_or(0)};
    if (options.relative_edge < 0 || options.relative_edge > 1)
      throw UsageError("--relative-edge: the share must be from 0 to 1");
    if (options.min_edge < 0) throw UsageError("--min-edge: a length cannot be negative");
    if (options.max_warp < 0 || options.max_warp > 90) {
      throw UsageError("--max-warp: the angle must be from 0 to 90 degrees");
    }
    const Regularized result = regularize(read_input(), options);

    Report report;
    const double volume = total_volume(result.mesh);
    report.say(
        fmt::format("{}, volume {:.12g}", counted(result.mesh.cell_count(), "cell"), volume));
    std::string limit = min_edge_ ? fmt::format("{:g}", options.min_edge) : "";
    if (relative_edge_)
      limit +=
          fmt::format("{}{:g} of a cell's size", min_edge_ ? " or " : "", options.relative_edge);
    report.say(fmt::format("{} shorter than {} before, {} left",
                           counted(result.short_edges_before, "edge"), limit,
                           result.short_edges_left));
    report.say(fmt::format("shortest edge {:.4g}, largest warp {:.3g} degrees",
                           result.shortest_edge, result.warp));
    const std::string change = fmt::format("{:+.3g}%", 100 * result.volume_change);
    const std::string cell = detail::cell_name(result.mesh, result.most_changed);
    report.say("largest change of a cell's volume " + change +
               (result.volume_change == 0 ? "" : ", in " + cell));
    if (std::abs(result.volume_change) > notable_change) {
      warn(fmt::format("the volume of {} changes by {}; {}", cell, change,
                       min_edge_ ? "--relative-edge in place of --min-edge spares small cells"
                                 : "a lower --relative-edge changes less"));
    }
    report.set("cells", result.mesh.cell_count());
    report.set("volume", volume);
    report.set("short_edges_before", result.short_edges_before);
    report.set("short_edges_left", result.short_edges_left);
    report.set("shortest_edge", result.shortest_edge);
    report.set("warp", result.warp);
    report.set("volume_change", result.volume_change);
    write_outputs(result.mesh, report);
    return report;
  }

 private:
  /// A cell that gains or loses more than this share of its volume causes a warning, since it no
  /// longer has the size that was asked for.
  static constexpr double notable_change = 0.1;

  std::optional<double> min_edge_;
  std::optional<double> relative_edge_;
  std::optional<double> max_warp_;
};

}  // namespace

std::unique_ptr<Command> make_regularize_command() { return std::make_unique<RegularizeCommand>(); }

}  // namespace vorotide::cli
