#include <vorotide/apps/commands/mesh_command.hpp>
#include <vorotide/lib/cutting/regularize.hpp>

namespace vorotide::cli {
namespace {

class RegularizeCommand final : public MeshCommand {
 public:
  void declare(Parser& parser) override {
    declare_files(parser);
    parser.number("--min-edge", "LENGTH", min_edge_, "Collapse the edges shorter than this")
        .required();
    parser.number("--max-warp", "DEGREES", max_warp_,
                  "Refuse a collapse that would warp a face by more (default: 20)");
  }

  Report run() override {
    const RegularizeOptions options = {min_edge_.value_or(0),
                                       max_warp_.value_or(RegularizeOptions().max_warp)};
    if (options.min_edge < 0) throw UsageError("--min-edge: a length cannot be negative");
    if (options.max_warp < 0 || options.max_warp > 90) {
      throw UsageError("--max-warp: the angle must be from 0 to 90 degrees");
    }
    const Regularized result = regularize(read_input(), options);

    Report report;
    const double volume = total_volume(result.mesh);
    report.say(
        fmt::format("{}, volume {:.12g}", counted(result.mesh.cell_count(), "cell"), volume));
    report.say(fmt::format("{} shorter than {:g} before, {} left",
                           counted(result.short_edges_before, "edge"), options.min_edge,
                           result.short_edges_left));
    report.say(fmt::format("shortest edge {:.4g}, largest warp {:.3g} degrees",
                           result.shortest_edge, result.warp));
    report.set("cells", result.mesh.cell_count());
    report.set("volume", volume);
    report.set("short_edges_before", result.short_edges_before);
    report.set("short_edges_left", result.short_edges_left);
    report.set("shortest_edge", result.shortest_edge);
    report.set("warp", result.warp);
    write_outputs(result.mesh, report);
    return report;
  }

 private:
  std::optional<double> min_edge_;
  std::optional<double> max_warp_;
};

}  // namespace

std::unique_ptr<Command> make_regularize_command() { return std::make_unique<RegularizeCommand>(); }

}  // namespace vorotide::cli
