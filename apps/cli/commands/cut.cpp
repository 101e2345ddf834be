#include <optional>
#include <vorotide/apps/cli/commands/mesh_command.hpp>
#include <vorotide/io/polygons/polygon_reader.hpp>
#include <vorotide/io/solid/solid_reader.hpp>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/solid_cut/solid_cut.hpp>

namespace vorotide::cli {
namespace {

class CutCommand final : public MeshCommand {
 public:
  void declare(Parser& parser) override {
    declare_files(parser);
    const Option plane =
        parser.numbers("--plane", "A B C D", plane_, {4}, "Split along A x + B y + C z = D");
    const Option polygon =
        parser
            .text("--polygon", "FILE", polygons_,
                  "Split the cells that planar convex polygons meet: rows of x y z, and an empty "
                  "line between polygons")
            .excludes(plane);
    parser
        .texts("--solid", "FILE", solid_,
               "Split along a closed surface: STL, OBJ, PLY, OFF or STEP; repeatable")
        .excludes(plane)
        .excludes(polygon);
    parser.text("--keep", "SIDE", keep_, "Keep one side; a plane's inside is A x + B y + C z <= D")
        .one_of({"inside", "outside"})
        .excludes(polygon);
    parser
        .flag("--trim", options_.trim,
              "Divide new faces along the polygon's outline, and tag only the part inside")
        .needs(polygon);
    parser.integer("--tag", "N", tag_, 0, 1'000'000'000,
                   "The tag of the new faces (default: the next free one for each cut)");
    parser.tolerance(options_.tolerance, "a typical cell's radius");
  }

  Report run() override {
    if (plane_.empty() && polygons_.empty() && solid_.empty()) {
      throw UsageError("cut needs --plane, --polygon or --solid");
    }
    options_.tag = static_cast<int>(tag_);
    if (!keep_.empty()) options_.keep = keep_ == "inside" ? Keep::inside : Keep::outside;
    // The small inputs are read before the mesh, so that an error in them is reported at once.
    const Halfspace halfspace = plane_.empty() ? Halfspace() : halfspace_of(plane_);
    std::vector<std::vector<Point>> polygons;
    if (!polygons_.empty()) polygons = read_polygons(polygons_);
    std::optional<Solid> solid;
    if (!solid_.empty())
      solid = read_solid(std::vector<Parser::Path>(solid_.begin(), solid_.end()));
    const Mesh mesh = read_input();
    const Mesh result = solid            ? cut(mesh, *solid, options_)
                        : plane_.empty() ? cut(mesh, polygons, options_)
                                         : cut(mesh, halfspace, options_);
    if (result.cell_count() == 0) {
      warn("no cell lies on the side that is kept");
    } else if (keep_.empty() && result.cell_count() == mesh.cell_count()) {
      note("the cut passes through no cell");
    }

    Report report;
    const double volume = total_volume(result);
    report.say(fmt::format("{} from {}, volume {:.12g}", counted(result.cell_count(), "cell"),
                           mesh.cell_count(), volume));
    report.set("cells", result.cell_count());
    report.set("cells_before", mesh.cell_count());
    report.set("volume", volume);
    write_outputs(result, report);
    return report;
  }

 private:
  Parser::Numbers plane_;
  std::string polygons_;
  std::vector<std::string> solid_;
  std::string keep_;
  std::int64_t tag_ = -1;
  CutOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_cut_command() { return std::make_unique<CutCommand>(); }

}  // namespace vorotide::cli
