#include <fmt/format.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/mesh_output.hpp>
#include <vorotide/io/solid/solid_reader.hpp>
#include <vorotide/lib/decomposition/decomposition.hpp>

namespace vorotide::cli {
namespace {

class DecomposeCommand final : public Command {
 public:
  void declare(Parser& parser) override {
    parser.text("SOLID", "FILE", input_, "A closed surface: STL, OBJ, PLY, OFF or STEP").required();
    parser.outputs(outputs_, {".vtu", ".vtp"});
  }

  Report run() override {
    const Solid solid = read_solid(input_);
    const Decomposition result(solid);
    const auto pieces = result.pieces();
    const auto added = std::ranges::count(pieces, 1, &ConvexPiece::sign);
    int depth = 0;
    for (const ConvexPiece& piece : pieces) depth = std::max(depth, piece.depth);

    Report report;
    report.say(fmt::format("{} ({} added, {} taken away), depth {}, volume {:.12g}",
                           counted(pieces.size(), "convex piece"), added,
                           std::ssize(pieces) - added, depth, result.volume()));
    count_vertices(solid, report);
    explain(diagnose_series(solid), report);
    if (result.splits() > 0) report.say(counted(result.splits(), "split") + " by a plane");
    report.set("pieces", pieces.size());
    report.set("volume", result.volume());
    report.set("depth", depth);
    report.set("splits", result.splits());
    if (outputs_.empty()) return report;
    const Mesh mesh = result.mesh();
    for (const Parser::Path& path : outputs_) write_mesh(path, mesh, report);
    return report;
  }

 private:
  static void count_vertices(const Solid& solid, Report& report) {
    const std::vector<ClassifiedVertex> corners = classify_vertices(solid);
    const auto count = [&](VertexKind kind) {
      return std::ranges::count(corners, kind, &ClassifiedVertex::kind);
    };
    report.say(fmt::format("corners: {} weak and {} strong on the hull, {} internal",
                           count(VertexKind::weak), count(VertexKind::strong),
                           count(VertexKind::internal)));
    Report counts;
    counts.set("weak", count(VertexKind::weak));
    counts.set("strong", count(VertexKind::strong));
    counts.set("internal", count(VertexKind::internal));
    report.set("corners", counts);
  }

  static void explain(const SeriesVerdict& verdict, Report& report) {
    using Kind = SeriesVerdict::Kind;
    const Point& at = verdict.where;
    const std::string place = fmt::format("({:.9g}, {:.9g}, {:.9g})", at[0], at[1], at[2]);
    const std::string stalled = fmt::format(
        "{}, at {}, loses no vertex",
        verdict.depth == 0 ? "the solid" : fmt::format("deficiency {}", verdict.depth), place);
    report.set("converges", verdict.kind == Kind::converges);
    const auto fails = [&](std::string_view name, const std::string& why) {
      report.say("the plain series does not converge: " + why);
      report.set("cause", name);
      report.set("where", std::vector{at[0], at[1], at[2]});
    };
    switch (verdict.kind) {
      case Kind::converges:
        return report.say("the plain series converges, with " + counted(verdict.depth + 1, "hull"));
      case Kind::nonsupportable_vertex:
        return fails("nonsupportable_vertex",
                     "the vertex " + place + " lies inside the hull of its neighbours");
      case Kind::nonsupportable_edge:
        return fails("nonsupportable_edge", "no plane supports the edge at " + place);
      case Kind::weakly_nonconvergent:
        return fails("weakly_nonconvergent", stalled + ", but separation applies (weak)");
      case Kind::strongly_nonconvergent:
        return fails("strongly_nonconvergent", stalled + " and cannot be separated (strong)");
    }
  }

  std::string input_;
  std::vector<Parser::Path> outputs_;
};

}  // namespace

std::unique_ptr<Command> make_decompose_command() { return std::make_unique<DecomposeCommand>(); }

}  // namespace vorotide::cli
